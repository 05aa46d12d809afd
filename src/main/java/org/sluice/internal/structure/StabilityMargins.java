package org.sluice.internal.structure;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.sluice.internal.numerics.Roots;

/**
 * How far an equilibrium is from changing its stability, by the linearised delay equations.
 *
 * @param delay the longest that the model has
 * @param criticalDelay the nearest longest delay at which stability is lost or, if the equilibrium
 *     is unstable, gained; NaN if none was found
 * @param tried the longest delay that was tried
 * @param gain the same as a factor on the response to delayed information
 */
public record StabilityMargins(
    boolean stable, double delay, double criticalDelay, double tried, double gain) {
  private static final double STRIDE = 1.25;
  private static final double ACCURACY = 1e-5;

  /** The search goes this many times farther up, or down, than where it starts. */
  public static final double REACH = 1000;

  /** The eigenvalues of a larger system take too long to find so often. */
  private static final int MAX_PENDING = 100;

  static StabilityMargins of(DelayedJacobian near) {
    Spectrum own = near.spectrum();
    int neutral =
        (int)
            own.eigenvalues().stream().filter(value -> own.neutral(value) && value[1] == 0).count();
    boolean stable = own.without(neutral).unstable() == 0;
    Predicate<DelayedJacobian> changed =
        other -> {
          Spectrum spectrum = other.spectrum().without(neutral);
          return spectrum.resolved() && (spectrum.unstable() == 0) != stable;
        };
    double delay = near.longestDelay();
    double every =
        near.samplers().stream()
            .mapToDouble(DelayedJacobian.Sampler::every)
            .reduce(Double.POSITIVE_INFINITY, Math::min);
    double slowest =
        own.without(neutral).eigenvalues().stream()
            .findFirst()
            .map(value -> 1 / Math.hypot(value[0], value[1]))
            .orElse(0.0);
    double longest =
        Math.max(
            delay,
            Math.min(
                MAX_PENDING * every,
                Math.max(
                    10 * slowest, REACH * Math.max(delay, every < Double.MAX_VALUE ? every : 0))));
    // A delay of 0 cannot be scaled, so the search runs over the delay plus a part of a sample.
    double offset = every < Double.MAX_VALUE ? every / 2 : 0;
    double end = stable ? longest + offset : Math.max(offset, delay / REACH);
    double critical =
        change(
                delay + offset,
                end,
                value -> changed.test(near.withDelay(Math.max(0, value - offset))))
            - offset;
    double gain =
        change(1, stable ? REACH : 1 / REACH, value -> changed.test(near.withGain(value)));
    return new StabilityMargins(stable, delay, critical, longest, gain);
  }

  /** The first value from one to the other at which a test holds; NaN if there is none. */
  private static double change(double from, double to, DoublePredicate test) {
    double span = Math.log(to / from);
    int steps = (int) Math.ceil(Math.abs(span) / Math.log(STRIDE));
    DoubleUnaryOperator value = step -> from * Math.exp(span * step / steps);
    for (int step = 1; step <= steps; step++) {
      if (test.test(value.applyAsDouble(step))) {
        return value.applyAsDouble(
            Roots.firstTrue(at -> test.test(value.applyAsDouble(at)), step - 1, step, ACCURACY));
      }
    }
    return Double.NaN;
  }
}
