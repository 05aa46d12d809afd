package org.sluice.internal.numerics;

import org.sluice.internal.util.Doubles;

/**
 * The step-size controller of every stepper, for one integration (Hairer and Wanner, "Solving ODEs
 * II", IV.2). Errors are in units of the tolerance. After an accepted step,
 *
 * <pre>h' = h * safety * error^-(exponent - 0.75 memory) * previous error^memory</pre>
 */
final class StepControl {
  /**
   * @param exponent 1 / k, where the error estimate shrinks as h^k
   * @param memory damps the oscillation of the step at the stability limit; 0 for none
   */
  record Gains(double exponent, double safety, double memory, double maxGrowth) {}

  /** No smaller error is remembered, as in Hairer and Wanner's DOPRI5. */
  private static final double LOG_MIN_ERROR = Math.log(1e-4);

  /** An error beyond this, or NaN, shows instability, and says nothing about the right step. */
  static final double UNSTABLE = 1e10;

  private static final double MIN_FACTOR = 0.2;
  private static final double LN_2 = Math.log(2);

  /** The fraction of the state by which the first step moves it. */
  private static final double FIRST_MOVE = 1e-4;

  private final Gains gains;
  private double logPreviousError = LOG_MIN_ERROR;
  private double growth;

  StepControl(Gains gains) {
    this.gains = gains;
    growth = gains.maxGrowth;
  }

  static double first(double[] state, double[] derivatives) {
    double size = 1;
    double derivative = 0;
    for (int i = 0; i < state.length; i++) {
      size = Math.max(size, Math.abs(state[i]));
      derivative = Math.max(derivative, Math.abs(derivatives[i]));
    }
    return FIRST_MOVE * size / Math.max(derivative, Doubles.TINY);
  }

  /** Where a step ends. It is stretched rather than leave a sliver. */
  static double end(double time, double span, double to) {
    return time + 1.0001 * span >= to ? to : time + span;
  }

  static ArithmeticException stalled() {
    return new ArithmeticException("the step size fell to nothing");
  }

  /** The step to try after a rejected one, which would have ended at {@code end}. */
  double afterFailure(double span, double end, double error) {
    growth = 1;
    double factor =
        error < UNSTABLE
            ? Math.max(MIN_FACTOR, gains.safety * Math.pow(error, -gains.exponent))
            : MIN_FACTOR / 2;
    // A fraction of a few ulps would round back to the same step.
    return Math.min(span - 2 * Math.ulp(end), span * factor);
  }

  double afterSuccess(double span, double error) {
    return span * capped(Math.exp(logFactor(Math.log(error))));
  }

  /**
   * As {@link #afterSuccess} to within 1%, for sweeps, where the exact logarithm and exponential
   * would add a tenth to the time. A double's bits are its logarithm to base 2, joined by straight
   * lines between the powers of 2; a constant and a parabola correct most of that.
   */
  double afterSuccessRoughly(double span, double error) {
    double log2 = Double.doubleToRawLongBits(error) * 0x1p-52 - (Double.MAX_EXPONENT - 0.043);
    double biased = logFactor(log2 * LN_2) * (1 / LN_2) + Double.MAX_EXPONENT;
    double fraction = biased - (int) biased;
    long bits = (long) ((biased - 0.34 * fraction * (1 - fraction)) * 0x1p52);
    return span * capped(Double.longBitsToDouble(bits));
  }

  private double logFactor(double logError) {
    double log =
        (0.75 * gains.memory - gains.exponent) * logError + gains.memory * logPreviousError;
    logPreviousError = logError > LOG_MIN_ERROR ? logError : LOG_MIN_ERROR;
    return log;
  }

  private double capped(double factor) {
    double capped = gains.safety * factor < growth ? gains.safety * factor : growth;
    growth = gains.maxGrowth;
    return capped;
  }
}
