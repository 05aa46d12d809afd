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

  /** Stability may come and go as a delay passes from one sample to the next. */
  private static final int STEPS_A_SAMPLE = 12;

  private static final int FINE_STEPS = 8 * STEPS_A_SAMPLE;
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
                every / STEPS_A_SAMPLE,
                value -> changed.test(near.withDelay(Math.max(0, value - offset))))
            - offset;
    double gain =
        change(
            1,
            stable ? REACH : 1 / REACH,
            Double.POSITIVE_INFINITY,
            value -> changed.test(near.withGain(value)));
    return new StabilityMargins(stable, delay, critical, longest, gain);
  }

  /**
   * The first value from one to the other at which a test holds; NaN if there is none. The first
   * steps are no longer than {@code fine}.
   */
  private static double change(double from, double to, double fine, DoublePredicate test) {
    double here = from;
    for (int step = 0; here != to && here > 0 && Double.isFinite(to); step++) {
      double most = step < FINE_STEPS ? fine : Double.POSITIVE_INFINITY;
      double before = here;
      double next =
          to > from
              ? Math.min(to, Math.min(here * STRIDE, here + most))
              : Math.max(to, Math.max(here / STRIDE, here - most));
      if (test.test(next)) {
        DoubleUnaryOperator value = along -> before + along * (next - before);
        return value.applyAsDouble(
            Roots.firstTrue(along -> test.test(value.applyAsDouble(along)), 0, 1, ACCURACY));
      }
      here = next;
    }
    return Double.NaN;
  }
}
