package org.sluice.internal.numerics;

import java.util.function.DoublePredicate;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BisectionSolver;
import org.hipparchus.analysis.solvers.BrentSolver;

/** Root finding on an interval, by Hipparchus's solvers. Accuracies are absolute. */
public final class Roots {
  private static final int MAX_EVALUATIONS = 10_000;

  private Roots() {}

  /** A root by Brent's method; without a change of sign, the end at which the value is nearer 0. */
  public static double between(UnivariateFunction f, double low, double high, double accuracy) {
    double atLow = f.value(low);
    double atHigh = f.value(high);
    // Brent's method starts from a number between the ends, and neighbours have none.
    if (!(atLow * atHigh < 0) || Math.nextUp(low) == high) {
      return Math.abs(atLow) < Math.abs(atHigh) ? low : high;
    }
    return new BrentSolver(Math.ulp(1.0), accuracy, 0).solve(MAX_EVALUATIONS, f, low, high);
  }

  /**
   * Where a condition becomes true, by bisection. It is taken to be false at {@code low} and true
   * at {@code high}, and is not tested there. The result is on the true side. An accuracy of 0 asks
   * for the last bit of the larger end.
   */
  public static double firstTrue(DoublePredicate test, double low, double high, double accuracy) {
    if (!(low < high)) {
      return high;
    }
    // The solver returns a midpoint, and evaluates its lower end again and again.
    double[] bracket = {low, high};
    UnivariateFunction sign =
        x -> {
          if (x > bracket[0] && x < bracket[1]) {
            bracket[test.test(x) ? 1 : 0] = x;
          }
          return x < bracket[1] ? -1 : 1;
        };
    double lastBit = Math.ulp(Math.max(-low, high));
    new BisectionSolver(Math.max(accuracy, lastBit)).solve(MAX_EVALUATIONS, sign, low, high);
    return bracket[1];
  }
}
