package org.sluice.internal.expression;

/** Bounds on a function and on its slope over a stretch of its variable. */
public record Enclosure(Interval value, Interval slope) {
  static Enclosure constant(double value) {
    return new Enclosure(Interval.of(value), Interval.ZERO);
  }

  boolean fixed() {
    return value.low() == value.high() && slope.magnitude() == 0;
  }

  Enclosure negated() {
    return new Enclosure(value.negated(), slope.negated());
  }

  Enclosure power(double exponent) {
    return new Enclosure(
        value.power(exponent), value.power(exponent - 1).times(exponent).times(slope));
  }
}
