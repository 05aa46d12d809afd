package org.sluice.internal.numerics;

/**
 * {@link StepControl} for a lane, with its two powers read from tables: a logarithm and an
 * exponential would take a fifth of the step of a small system. The spans agree to 0.2%.
 */
final class LaneControl {
  /** The tables go by a double's exponent and this many bits after it. */
  private static final int BITS = 5;

  private static final int SHIFT = 52 - BITS;

  /** After any smaller square of the error, the step grows by the most that it may. */
  private static final long FIRST = Double.doubleToRawLongBits(0x1p-52) >> SHIFT;

  private static final int SIZE = (52 << BITS) + 1;
  private static final double MAX_GROWTH = 10;

  /** The factors on the next span from this step's error, and from that of the one before. */
  private static final double[] PRESENT = new double[SIZE];

  private static final double[] PAST = new double[SIZE];

  static {
    for (int k = 0; k < SIZE; k++) {
      double error = Math.sqrt(Double.longBitsToDouble((2 * (FIRST + k) + 1) << (SHIFT - 1)));
      PRESENT[k] = 0.9 * Math.pow(error, -0.17);
      PAST[k] = Math.pow(Math.max(error, 1e-4), 0.04);
    }
  }

  private double past = PAST[0];
  private double growth = MAX_GROWTH;

  double afterFailure(double span, double end, double squaredError) {
    growth = 1;
    return new StepControl().afterFailure(span, end, Math.sqrt(squaredError));
  }

  /** The square of the error is at most 1. */
  double afterSuccess(double span, double squaredError) {
    int k = Math.max(0, (int) ((Double.doubleToRawLongBits(squaredError) >> SHIFT) - FIRST));
    double factor = PRESENT[k] * past;
    double next = span * (factor < growth ? factor : growth);
    past = PAST[k];
    growth = MAX_GROWTH;
    return next;
  }
}
