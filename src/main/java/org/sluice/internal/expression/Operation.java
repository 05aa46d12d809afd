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
  STEP(1),
  PULSE(2);

  /** How many arguments it takes when called by name; 0 for an operator. */
  final int arguments;

  Operation(int arguments) {
    this.arguments = arguments;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean jumps() {
    return this == STEP || this == PULSE;
  }

  /** The value; {@code within} is the time at which steps and pulses are read. */
  double apply(double a, double b, double within) {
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
      case STEP -> within >= a ? 1 : 0;
      case PULSE -> within >= a && within < b ? 1 : 0;
    };
  }

  /** Bounds on the value and, by the chain rule, on the slope. */
  Enclosure enclose(Enclosure left, Enclosure right, double within) {
    Interval a = left.value();
    Interval da = left.slope();
    Interval b = right.value();
    Interval db = right.slope();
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
      case STEP, PULSE -> Enclosure.constant(apply(a.low(), b.low(), within));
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
            left.slope().hull(right.slope()));
  }
}
