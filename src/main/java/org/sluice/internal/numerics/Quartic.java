package org.sluice.internal.numerics;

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
    return root(true, 0, from);
  }

  /** A time after {@code after} at which it crosses the level. */
  public double crossing(double level, double after) {
    return root(false, level, after);
  }

  /**
   * The Illinois form of false position. A large run finds a million roots, so it allocates
   * nothing.
   */
  private double root(boolean ofDerivative, double level, double after) {
    double older = after;
    double newer = to;
    double atOlder = ofDerivative ? derivative(older) : at(older) - level;
    double atNewer = ofDerivative ? derivative(newer) : at(newer) - level;
    if (!(atOlder * atNewer < 0)) {
      return Math.abs(atOlder) < Math.abs(atNewer) ? older : newer;
    }
    for (int iteration = 0;
        iteration < 60 && atNewer != 0 && Math.abs(newer - older) > LOCATED * (to - from);
        iteration++) {
      double next = newer - atNewer * (newer - older) / (atNewer - atOlder);
      double atNext = ofDerivative ? derivative(next) : at(next) - level;
      if (atNext * atNewer < 0) {
        older = newer;
        atOlder = atNewer;
      } else {
        atOlder /= 2;
      }
      newer = next;
      atNewer = atNext;
    }
    return newer;
  }

  /** The integral from the start of the step to a time. */
  public double area(double time) {
    double s = (time - from) / (to - from);
    return (to - from)
        * s
        * (y0 + s * ((d + b) / 2 + s * ((c + e - b) / 3 + s * (-(c + 2 * e) / 4 + s * e / 5))));
  }
}
