package org.sluice.internal.expression;

import java.util.Locale;

/** The operators and functions, each with its value and its bounds over an interval. */
public enum Operation {
  ADD(0),
  SUBTRACT(0),
  MULTIPLY(0),
  DIVIDE(0),
  POWER(0),
  MIN(2),
  MAX(2),
  ABS(1),
  SQRT(1),
  EXP(1),
  LOG(1),
  SIN(1),
  COS(1),
  TANH(1),
  ATAN(1),
  STEP(1),
  PULSE(2),
  FLOOR(1),
  CEIL(1),
  ROUND(1),
  BELOW(0),
  AT_MOST(0),
  EQUAL(0),
  /** The right value where the left is not 0, and else 0. With the next it makes up an `if`. */
  WHEN(0),
  UNLESS(0),
  /** The reading on the left, as it was the time on the right ago. A constant is as it was. */
  AGO(0);

  /** Keeps 0.1 * 30 from rounding up to 4. */
  private static final double WHOLE = 1e-12;

  /**
   * The width of the ramp that stands for a jump: in a rounding, and as a fraction of what is
   * compared with.
   */
  private static final double RAMP = 1e-3;

  /** How many arguments it takes when called by name; 0 for an operator. */
  final int arguments;

  Operation(int arguments) {
    this.arguments = arguments;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean jumps() {
    return this == STEP || this == PULSE;
  }

  /** Whether its value is a whole number, which jumps as its arguments move. */
  public boolean discrete() {
    return compareTo(FLOOR) >= 0 && compareTo(EQUAL) <= 0;
  }

  boolean chooses() {
    return this == WHEN || this == UNLESS;
  }

  /**
   * The value with each jump made a short ramp, along which a fluid can slide. At the jump's own
   * argument it is unchanged.
   */
  public double soften(double a, double b, double within) {
    return switch (this) {
      case FLOOR -> Math.floor(a) + ramp((a - Math.floor(a) - 1) / RAMP + 1);
      case CEIL -> -FLOOR.soften(-a, b, within);
      case ROUND -> FLOOR.soften(a + 0.5, b, within);
      case BELOW -> ramp((b - a) / (RAMP * Math.max(1, Math.abs(b))));
      case AT_MOST -> 1 - BELOW.soften(b, a, within);
      case EQUAL -> 1 - BELOW.soften(a, b, within) - BELOW.soften(b, a, within);
      case WHEN -> MULTIPLY.apply(Math.min(1, Math.abs(a)), b, within);
      case UNLESS -> MULTIPLY.apply(1 - Math.min(1, Math.abs(a)), b, within);
      default -> apply(a, b, within);
    };
  }

  private static double ramp(double along) {
    double s = Math.max(0, Math.min(1, along));
    return s * s * (3 - 2 * s);
  }

  /** A staircase that rises with something of this derivative. */
  private static Enclosure stairs(double low, double high, Interval derivative) {
    return low == high
        ? Enclosure.constant(low)
        : new Enclosure(new Interval(low, high), derivative.times(Interval.RISING));
  }

  /** 1 where the interval is not 0, and else 0. */
  static Enclosure truth(Enclosure condition) {
    Interval c = condition.value();
    Interval direction =
        c.low() >= 0
            ? condition.derivative()
            : condition.derivative().hull(condition.derivative().negated());
    return stairs(c.low() > 0 || c.high() < 0 ? 1 : 0, c.magnitude() > 0 ? 1 : 0, direction);
  }

  /** The value; {@code within} is the time at which steps and pulses are read. */
  public double apply(double a, double b, double within) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      // A step that is off silences its factor, even one that overflows before its time.
      case MULTIPLY -> a == 0 || b == 0 ? 0 : a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ABS -> Math.abs(a);
      case SQRT -> Math.sqrt(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TANH -> Math.tanh(a);
      case ATAN -> Math.atan(a);
      case AGO -> a;
      case STEP -> within >= a ? 1 : 0;
      case PULSE -> within >= a && within < b ? 1 : 0;
      case FLOOR -> Math.floor(a + WHOLE * Math.min(Math.abs(a), 1e6));
      case CEIL -> 0.0 - FLOOR.apply(-a, b, within);
      case ROUND -> FLOOR.apply(a + 0.5, b, within);
      case BELOW -> a < b ? 1 : 0;
      case AT_MOST -> a <= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case WHEN -> a != 0 ? b : 0;
      case UNLESS -> a == 0 ? b : 0;
    };
  }

  /** Bounds on the value and, by the chain rule, on the derivative. */
  Enclosure enclose(Enclosure left, Enclosure right, double within) {
    Interval a = left.value();
    Interval da = left.derivative();
    Interval b = right.value();
    Interval db = right.derivative();
    return switch (this) {
      case ADD -> new Enclosure(a.plus(b), da.plus(db));
      case SUBTRACT -> new Enclosure(a.plus(b.negated()), da.plus(db.negated()));
      case MULTIPLY -> new Enclosure(a.times(b), da.times(b).plus(a.times(db)));
      case DIVIDE -> MULTIPLY.enclose(left, right.power(-1), within);
      case POWER ->
          right.fixed()
              ? left.power(b.low())
              : EXP.enclose(
                  MULTIPLY.enclose(LOG.enclose(left, left, within), right, within), right, within);
      case MIN -> MAX.enclose(left.negated(), right.negated(), within).negated();
      case MAX -> greater(left, right);
      case ABS -> MAX.enclose(left, left.negated(), within);
      case SQRT -> left.power(0.5);
      case EXP -> new Enclosure(a.exp(), a.exp().times(da));
      case LOG -> new Enclosure(a.log(), a.power(-1).times(da));
      case SIN -> new Enclosure(a.sin(0), a.sin(Math.PI / 2).times(da));
      case COS -> new Enclosure(a.sin(Math.PI / 2), a.sin(0).negated().times(da));
      case TANH, ATAN -> {
        Interval value = new Interval(apply(a.low(), 0, within), apply(a.high(), 0, within));
        Interval slope =
            this == TANH
                ? Interval.ONE.plus(value.power(2).negated())
                : Interval.ONE.plus(a.power(2)).power(-1);
        yield new Enclosure(value, slope.times(da));
      }
      case AGO -> left;
      case STEP, PULSE -> Enclosure.constant(apply(a.low(), b.low(), within));
      case FLOOR, CEIL, ROUND -> stairs(apply(a.low(), 0, within), apply(a.high(), 0, within), da);
      case BELOW, AT_MOST ->
          stairs(
              apply(a.high(), b.low(), within),
              apply(a.low(), b.high(), within),
              db.plus(da.negated()));
      case EQUAL ->
          MULTIPLY.enclose(
              AT_MOST.enclose(left, right, within), AT_MOST.enclose(right, left, within), within);
      case WHEN -> MULTIPLY.enclose(truth(left), right, within);
      case UNLESS ->
          MULTIPLY.enclose(
              SUBTRACT.enclose(Enclosure.constant(1), truth(left), within), right, within);
    };
  }

  private static Enclosure greater(Enclosure left, Enclosure right) {
    Interval a = left.value();
    Interval b = right.value();
    if (a.low() >= b.high()) {
      return left;
    }
    return b.low() >= a.high()
        ? right
        : new Enclosure(
            new Interval(Math.max(a.low(), b.low()), Math.max(a.high(), b.high())),
            left.derivative().hull(right.derivative()));
  }
}
