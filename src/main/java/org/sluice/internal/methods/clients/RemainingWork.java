package org.sluice.internal.methods.clients;

import org.sluice.internal.util.Doubles;

/**
 * The work until a stage ends: with this probability {@code shift} plus an exponential amount of
 * mean {@code scale}, and else none.
 */
record RemainingWork(double probability, double shift, double scale) {
  static final RemainingWork NONE = new RemainingWork(0, 0, 1);

  /** The work with this mean and variance when it is not 0. It is exact for the wait in M/M/c. */
  static RemainingWork of(double probability, double mean, double variance) {
    double deviation = Math.sqrt(Math.max(variance, Doubles.TINY));
    double kept = 2 / (1 + variance / (mean * mean));
    return deviation <= mean
        ? new RemainingWork(probability, mean - deviation, deviation)
        : new RemainingWork(probability * kept, 0, mean / kept);
  }

  double mean() {
    return shift + scale;
  }

  /**
   * The probability that it exceeds the work done, which is spread evenly between these amounts.
   */
  double beyond(double least, double most) {
    double from = Math.max(least, shift);
    if (most <= from) {
      return probability * Math.exp(-(from - shift) / scale);
    }
    return probability
        * (from
            - least
            - scale * Math.exp(-(from - shift) / scale) * Math.expm1(-(most - from) / scale))
        / (most - least);
  }
}
