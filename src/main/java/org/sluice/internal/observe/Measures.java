package org.sluice.internal.observe;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The measures of each reported queue, as users see them. One that does not exist is NaN. */
public record Measures(
    double[] peak,
    double[] peakTime,
    double[] first,
    double[] last,
    double[] steady,
    double[] settlingTime,
    @Nullable Cycle[] cycles) {
  /**
   * A persistent oscillation: peak-to-trough height, period, and when each curve measured last
   * peaked.
   */
  public record Cycle(double amplitude, double period, double[] lastPeaks) {
    /**
     * Whether the two share a period and, on nearly every curve, peak together, to within 3% of it.
     */
    public boolean inStepWith(Cycle other) {
      long together =
          IntStream.range(0, lastPeaks.length)
              .filter(
                  k ->
                      Math.abs(Math.IEEEremainder(lastPeaks[k] - other.lastPeaks[k], period))
                          < 0.03 * period)
              .count();
      return Math.abs(period - other.period) < 0.03 * period && together >= 0.75 * lastPeaks.length;
    }
  }

  public double overshoot(int queue) {
    double excess = (peak[queue] - Math.max(steady[queue], first[queue])) / steady[queue];
    // An excess within the default tolerance is the solver's error.
    return steady[queue] > 0 ? (excess < 1e-6 ? 0 : excess) : Double.NaN;
  }
}
