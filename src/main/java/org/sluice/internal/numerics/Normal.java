package org.sluice.internal.numerics;

import org.hipparchus.special.Erf;

/** The standard normal distribution, from a table, for inner loops. */
public final class Normal {
  /** Beyond this many standard deviations a probability is 0 or 1. */
  public static final double SURE = 6.5;

  private static final int PER_UNIT = 16;
  private static final double[] BELOW = new double[(int) (2 * SURE * PER_UNIT) + 2];
  private static final double[] STEPS = new double[BELOW.length];

  static {
    for (int k = 0; k < BELOW.length; k++) {
      double z = (double) k / PER_UNIT - SURE;
      BELOW[k] = Erf.erfc(-z / Math.sqrt(2)) / 2;
      STEPS[k] = density(z) / PER_UNIT;
    }
  }

  private Normal() {}

  /**
   * The probability that {@code max(X, 0)} is 0 for a normal X, given the squared mean of {@code
   * max(X, 0)} over its variance. It is a fit, good to about 0.02.
   */
  public static double censored(double x) {
    return Math.exp(-x * (0.5 + 1.3 / (1 + 0.56 * x)));
  }

  public static double density(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  /** The distribution function, by Hermite's cubic, which is good to about 1e-8. */
  public static double below(double z) {
    if (!(Math.abs(z) < SURE)) {
      return z > 0 ? 1 : 0;
    }
    double place = (z + SURE) * PER_UNIT;
    int k = (int) place;
    double s = place - k;
    double rise = BELOW[k + 1] - BELOW[k];
    return BELOW[k]
        + s * (rise + (1 - s) * ((1 - s) * (STEPS[k] - rise) - s * (STEPS[k + 1] - rise)));
  }
}
