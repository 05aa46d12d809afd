package org.sluice.internal.longrun;

import java.util.Arrays;
import org.sluice.internal.util.Doubles;

/**
 * A value that is read from a run.
 *
 * @param deviations those of a simulation's batches, scaled so that their norm is the standard
 *     error; an ODE has none
 */
public record Estimate(double value, double... deviations) {
  double error() {
    return Math.sqrt(Doubles.dot(deviations, deviations));
  }

  Estimate plus(Estimate other) {
    double[] together = deviations.clone();
    Doubles.addMultiple(together, 1, other.deviations);
    return new Estimate(value + other.value, together);
  }

  /** A multiple of the difference from another estimate by the same runs. */
  Estimate minus(Estimate other, double factor) {
    double[] apart = new double[deviations.length];
    Arrays.setAll(apart, b -> factor * (deviations[b] - other.deviations[b]));
    return new Estimate(factor * (value - other.value), apart);
  }
}
