package org.sluice.internal.numerics;

import java.util.Arrays;
import java.util.function.DoublePredicate;

/**
 * Finds where a step's dense output first leaves the region in which a margin is not negative.
 *
 * <p>Hipparchus's event search looks for a change of sign, and hangs on a function that starts at
 * zero and stays there, as the length of an empty queue does. Here only the sign is used, so a
 * margin may be flat or jump.
 */
public final class EventLocator {

  /** Equally spaced times at which every step is examined. A shorter excursion can be missed. */
  private static final int PROBES = 6;

  /** A switching function, negative once the event has happened. It must not keep the array. */
  public interface Margin {
    double at(double time, double[] state);
  }

  private EventLocator() {}

  /**
   * The first time after the step's start at which the margin is negative, to rounding; or NaN.
   *
   * @param extraProbes more times within the step to examine, such as the margin's corners
   */
  public static double first(Step step, double[] extraProbes, Margin margin) {
    double[] probes = Arrays.copyOf(extraProbes, extraProbes.length + PROBES);
    for (int k = 0; k < PROBES; k++) {
      probes[extraProbes.length + k] = Math.max(step.from(), step.to() - step.span() * k / PROBES);
    }
    Arrays.sort(probes);
    double[] state = new double[step.start().length];
    DoublePredicate happened =
        time -> {
          step.values(time, state);
          return !(margin.at(time, state) >= 0);
        };
    double before = step.from();
    for (double probe : probes) {
      if (probe > before) {
        if (happened.test(probe)) {
          return Roots.firstTrue(happened, before, probe, 0);
        }
        before = probe;
      }
    }
    return Double.NaN;
  }
}
