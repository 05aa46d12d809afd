package org.sluice.internal.numerics;

import java.util.function.DoubleUnaryOperator;

/**
 * One component over one step: {@code y0 + s (d + (1 - s) (b + s (c + (1 - s) e)))}, s from 0 to 1.
 */
public record Quartic(double from, double to, double y0, double d, double b, double c, double e) {
  private static final double LOCATED = 1e-9;

  public double at(double time) {
    double s = (time - from) / (to - from);
    return y0 + s * (d + (1 - s) * (b + s * (c + (1 - s) * e)));
  }

  public double derivative(double time) {
    double s = (time - from) / (to - from);
    return (d + b * (1 - 2 * s) + c * s * (2 - 3 * s) + 2 * e * s * (1 - s) * (1 - 2 * s))
        / (to - from);
  }

  /** A time at which the derivative changes sign. */
  public double turn() {
    return Roots.between(this::derivative, from, to, LOCATED * (to - from));
  }

  /** A time after {@code after} at which it crosses the level. */
  public double crossing(double level, double after) {
    return Roots.between(time -> at(time) - level, after, to, LOCATED * (to - from));
  }

  /** The integral from the start of the step to a time. */
  public double area(double time) {
    double s = (time - from) / (to - from);
    return (to - from)
        * s
        * (y0 + s * ((d + b) / 2 + s * ((c + e - b) / 3 + s * (-(c + 2 * e) / 4 + s * e / 5))));
  }

  /** The one that agrees with a function at five even times. */
  public static Quartic through(double from, double to, DoubleUnaryOperator function) {
    double y0 = function.applyAsDouble(from);
    double d = function.applyAsDouble(to) - y0;
    // What the chord leaves, over s (1 - s), is b + s (c + (1 - s) e).
    DoubleUnaryOperator left =
        s -> (function.applyAsDouble(from + s * (to - from)) - y0 - s * d) / (s * (1 - s));
    double early = left.applyAsDouble(0.25);
    double middle = left.applyAsDouble(0.5);
    double late = left.applyAsDouble(0.75);
    double c = 2 * (late - early);
    double e = 16 * middle - 8 * (early + late);
    return new Quartic(from, to, y0, d, middle - c / 2 - e / 4, c, e);
  }
}
