package org.sluice.internal.study.dynamics;

import java.util.stream.IntStream;

/**
 * A solution that repeats. Its values are as users see them, by queue and then by variable.
 *
 * @param regular whether it repeats exactly; if not, the period is that of its swings
 */
public record Cycle(double period, double[] low, double[] high, boolean stable, boolean regular) {
  public double amplitude(int node) {
    return high[node] - low[node];
  }

  /** Whether the two may be one cycle that was found twice. */
  boolean resembles(Cycle other) {
    double largest =
        IntStream.range(0, low.length)
            .mapToDouble(this::amplitude)
            .filter(Double::isFinite)
            .reduce(0, Math::max);
    boolean both = regular && other.regular;
    return (!both || Math.abs(period - other.period) < 0.05 * period)
        && IntStream.range(0, low.length)
            .noneMatch(
                node ->
                    Math.abs(amplitude(node) - other.amplitude(node))
                        > (both ? 0.15 : 0.4) * largest);
  }
}
