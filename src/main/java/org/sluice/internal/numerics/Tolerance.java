package org.sluice.internal.numerics;

/** The error allowed in one step: {@code absolute + relative * |y|}. */
public record Tolerance(double relative, double absolute) {
  public static final Tolerance DEFAULT = new Tolerance(1e-6, 1e-9);

  /** The relative tolerance of equations whose closure loses far more than the integration does. */
  public double ofApproximation() {
    return 100 * Math.min(relative, DEFAULT.relative);
  }

  public double at(double value) {
    return absolute + relative * Math.abs(value);
  }

  /** Puts the errors of a step from one state to the next into units of the tolerance. */
  void scale(double[] errors, double[] state, double[] next, int from, int to) {
    double floor = absolute;
    double half = relative / 2;
    for (int i = from; i < to; i++) {
      errors[i] /= floor + half * (Math.abs(state[i]) + Math.abs(next[i]));
    }
  }

  /** The same, and returns the sum of their squares. */
  double squares(double[] errors, double[] state, double[] next, int from, int to) {
    scale(errors, state, next, from, to);
    // Two sums do not wait for each other.
    double even = (to - from) % 2 == 0 ? 0 : errors[to - 1] * errors[to - 1];
    double odd = 0;
    for (int i = from; i < to - 1; i += 2) {
      even += errors[i] * errors[i];
      odd += errors[i + 1] * errors[i + 1];
    }
    return even + odd;
  }
}
