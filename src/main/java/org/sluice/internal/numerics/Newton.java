package org.sluice.internal.numerics;

import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.sluice.internal.util.Doubles;

/**
 * Newton's method. Each system finds its own step, since only it knows whether its Jacobian is
 * dense, sparse or a covariance; the iteration and its safeguards are here.
 */
public final class Newton {
  /** A line search gives up at this fraction of the step. */
  private static final double SHORTEST = 1e-10;

  private static final int MAX_SCALAR_ITERATIONS = 400;
  private static final double MAX_SCALAR_STEP = 2;

  /** A bracket of this relative width holds nothing but rounding. */
  private static final double SPENT = 1e-14;

  /** Equations F(x) = 0. */
  public interface Equations {
    /** Evaluates at x, and returns the error that {@link Convergence} judges. */
    double error(double[] x);

    /** The step from the x last evaluated: {@code -F / F'}, or a shortened form of that. */
    double[] step(double[] x);

    /** Whether the x last evaluated, at this fraction of the step, is enough of an improvement. */
    default boolean improved(double fraction) {
      return true;
    }
  }

  private Newton() {}

  /**
   * Moves x to a root, halving each step until it is an improvement, and says whether it converged.
   * The equations are last evaluated at the final x.
   */
  public static boolean solve(Equations equations, double[] x, Convergence convergence) {
    double error = equations.error(x);
    double fraction = 1;
    while (convergence.continues(error) && fraction > SHORTEST) {
      double[] step = equations.step(x);
      Doubles.addMultiple(x, 1, step);
      error = equations.error(x);
      for (fraction = 1; fraction > SHORTEST && !equations.improved(fraction); ) {
        fraction /= 2;
        Doubles.addMultiple(x, -fraction, step);
        error = equations.error(x);
      }
    }
    return convergence.converged();
  }

  /**
   * Finds where a rising function of one variable is 0, and says whether it did. Steps are at most
   * 2, which suits a logarithm or a logit, and stay within the bracket found so far. The function
   * is last evaluated at the root.
   *
   * @param derivative at the point last evaluated
   * @param accuracy of the function's value
   */
  public static boolean solveRising(
      DoubleUnaryOperator function, DoubleSupplier derivative, double start, double accuracy) {
    double below = Double.NEGATIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    double x = start;
    for (int iteration = 0; iteration < MAX_SCALAR_ITERATIONS; iteration++) {
      double value = function.applyAsDouble(x);
      below = value < 0 ? x : below;
      above = value < 0 ? above : x;
      double step = value / derivative.getAsDouble();
      boolean sound = step * value > 0 && Math.abs(step) < MAX_SCALAR_STEP;
      double next = x - (sound ? step : Math.copySign(MAX_SCALAR_STEP, value));
      if (Math.abs(value) < accuracy
          || next == x
          || above - below < SPENT * Math.max(1, Math.abs(x))) {
        return true;
      }
      x = next > below && next < above ? next : (below + above) / 2;
    }
    return false;
  }
}
