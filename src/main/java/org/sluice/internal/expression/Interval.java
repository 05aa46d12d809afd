package org.sluice.internal.expression;

/** A range of real numbers, with arithmetic that keeps every possible result inside. */
public record Interval(double low, double high) {
  public static final Interval ZERO = of(0);
  public static final Interval ONE = of(1);
  public static final Interval RISING = new Interval(0, Double.POSITIVE_INFINITY);
  public static final Interval ALL =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public Interval {
    low = Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low;
    high = Double.isNaN(high) ? Double.POSITIVE_INFINITY : high;
  }

  public static Interval of(double value) {
    return new Interval(value, value);
  }

  public Interval plus(Interval other) {
    return new Interval(low + other.low, high + other.high);
  }

  public Interval negated() {
    return new Interval(-high, -low);
  }

  public Interval times(double factor) {
    return times(of(factor));
  }

  public Interval times(Interval other) {
    double a = product(low, other.low);
    double b = product(low, other.high);
    double c = product(high, other.low);
    double d = product(high, other.high);
    return new Interval(
        Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
  }

  private static double product(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }

  public Interval hull(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  public double magnitude() {
    return Math.max(-low, high);
  }

  Interval power(double exponent) {
    boolean whole = exponent == Math.rint(exponent);
    double from = whole ? low : Math.max(low, 0);
    Interval ends = of(Math.pow(from + 0.0, exponent)).hull(of(Math.pow(high, exponent)));
    if (from < 0 && high >= 0 && exponent != 0) {
      return exponent < 0 ? ALL : ends.hull(ZERO);
    }
    return ends;
  }

  Interval exp() {
    return new Interval(Math.exp(low), Math.exp(high));
  }

  Interval log() {
    return new Interval(Math.log(low), Math.log(high));
  }

  /** The sine of the interval moved by {@code phase}. */
  Interval sin(double phase) {
    if (!(high - low < 2 * Math.PI)) {
      return new Interval(-1, 1);
    }
    double a = Math.sin(low + phase);
    double b = Math.sin(high + phase);
    return new Interval(
        holdsAngle(-Math.PI / 2 - phase) ? -1 : Math.min(a, b),
        holdsAngle(Math.PI / 2 - phase) ? 1 : Math.max(a, b));
  }

  private boolean holdsAngle(double angle) {
    return Math.ceil((low - angle) / (2 * Math.PI)) <= (high - angle) / (2 * Math.PI);
  }
}
