package org.sluice.internal.methods.clients;

import org.sluice.internal.util.Doubles;

/**
 * The work until a stage ends: with this probability {@code shift} plus an exponential amount of
 * mean {@code spread}, and else none.
 */
record Need(double probability, double shift, double spread) {
  static final Need NONE = new Need(0, 0, 1);

  /** One that has this mean and variance when it is not 0. It is exact for the wait in M/M/c. */
  static Need of(double probability, double mean, double variance) {
    double deviation = Math.sqrt(Math.max(variance, Doubles.TINY));
    double kept = 2 / (1 + variance / (mean * mean));
    return deviation <= mean
        ? new Need(probability, mean - deviation, deviation)
        : new Need(probability * kept, 0, mean / kept);
  }

  double mean() {
    return shift + spread;
  }

  /**
   * The probability that it exceeds the work done, which is spread evenly between these amounts.
   */
  double beyond(double least, double most) {
    double from = Math.max(least, shift);
    if (most <= from) {
      return probability * Math.exp(-(from - shift) / spread);
    }
    return probability
        * (from
            - least
            - spread * Math.exp(-(from - shift) / spread) * Math.expm1(-(most - from) / spread))
        / (most - least);
  }
}
