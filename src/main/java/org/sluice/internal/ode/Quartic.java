package org.sluice.internal.ode;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * One component over one step: {@code y0 + s (d + (1 - s) (b + s (c + (1 - s) e)))}, s from 0 to 1.
 */
public record Quartic(double from, double to, double y0, double d, double b, double c, double e) {
  public double at(double time) {
    double s = (time - from) / (to - from);
    return y0 + s * (d + (1 - s) * (b + s * (c + (1 - s) * e)));
  }

  public double slope(double time) {
    double s = (time - from) / (to - from);
    return (d + b * (1 - 2 * s) + c * s * (2 - 3 * s) + 2 * e * s * (1 - s) * (1 - 2 * s))
        / (to - from);
  }

  /** A time at which the slope changes sign. */
  public double turn() {
    return root(this::slope, from);
  }

  /** A time after {@code after} at which it crosses the level. */
  public double crossing(double level, double after) {
    return root(time -> at(time) - level, after);
  }

  private double root(DoubleUnaryOperator function, double after) {
    double left = function.applyAsDouble(after);
    double right = function.applyAsDouble(to);
    if (!(after < to && (left < 0 ? right > 0 : left > 0 && right < 0))) {
      return Math.abs(left) < Math.abs(right) ? after : to;
    }
    return new BrentSolver(1e-15, 1e-10 * (to - from), 0)
        .solve(1000, function::applyAsDouble, after, to);
  }
}
