package org.sluice.internal.numerics;

import org.sluice.internal.util.Doubles;

/** Chooses the steps of one Dormand-Prince integration. Errors are in units of the tolerance. */
final class StepControl {
  /** No smaller error is remembered (Hairer and Wanner, DOPRI5). */
  private static final double LOG_LEAST_ERROR = Math.log(1e-4);

  private static final double MAX_GROWTH = 10;

  /** The share of the state by which the first step moves it. */
  private static final double FIRST_MOVE = 1e-4;

  private double logLastError = LOG_LEAST_ERROR;
  private double growth = MAX_GROWTH;

  static double first(double[] state, double[] derivatives) {
    double size = 1;
    double derivative = 0;
    for (int i = 0; i < state.length; i++) {
      size = Math.max(size, Math.abs(state[i]));
      derivative = Math.max(derivative, Math.abs(derivatives[i]));
    }
    return FIRST_MOVE * size / Math.max(derivative, Doubles.TINY);
  }

  /** Where a step of any method ends. It is stretched rather than leave a sliver. */
  static double end(double time, double span, double to) {
    return time + 1.0001 * span >= to ? to : time + span;
  }

  /** The length of a step, which must move the time on. */
  static double span(double time, double end) {
    if (!(end > time)) {
      throw stalled();
    }
    return end - time;
  }

  static ArithmeticException stalled() {
    return new ArithmeticException("the step size fell to nothing");
  }

  /** The span after a rejected one. A share of a few ulps would round back to the same step. */
  static double retry(double span, double end, double factor) {
    return Math.min(span - 2 * Math.ulp(end), span * factor);
  }

  double afterFailure(double span, double end, double error) {
    growth = 1;
    return retry(span, end, error < 1e10 ? Math.max(0.2, 0.9 * Math.pow(error, -0.2)) : 0.1);
  }

  /** The last error damps the step's swing at the stability limit ("Solving ODEs II", IV.2). */
  double afterSuccess(double span, double logError) {
    double factor = Math.min(growth, 0.9 * Math.exp(-0.17 * logError + 0.04 * logLastError));
    logLastError = Math.max(logError, LOG_LEAST_ERROR);
    growth = MAX_GROWTH;
    return span * factor;
  }
}
