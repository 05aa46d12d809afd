package org.sluice.internal.expression;

/** Bounds on a function and on its derivative over a stretch of its variable. */
public record Enclosure(Interval value, Interval derivative) {
  static Enclosure constant(double value) {
    return new Enclosure(Interval.of(value), Interval.ZERO);
  }

  boolean fixed() {
    return value.low() == value.high() && derivative.magnitude() == 0;
  }

  Enclosure negated() {
    return new Enclosure(value.negated(), derivative.negated());
  }

  Enclosure power(double exponent) {
    return new Enclosure(
        value.power(exponent), value.power(exponent - 1).times(exponent).times(derivative));
  }
}
