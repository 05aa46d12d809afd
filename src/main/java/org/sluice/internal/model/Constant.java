package org.sluice.internal.model;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;

/**
 * A schedule that never changes. Two are equal if their values are.
 *
 * @param symbolic its formula, or null if no parameter has a part in it
 */
public record Constant(double value, @Nullable Expression symbolic) implements Schedule {
  public static final Schedule ZERO = new Constant(0);
  public static final Schedule ONE = new Constant(1);

  public Constant(double value) {
    this(value, null);
  }

  public Constant(Quantity number) {
    this(number.value(), number.symbolic());
  }

  @Override
  public Optional<Expression> formula() {
    return Optional.of(new Quantity(value, symbolic).formula());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Constant that && Double.compare(value, that.value) == 0;
  }

  @Override
  public int hashCode() {
    return Double.hashCode(value);
  }

  @Override
  public double at(double time, double within) {
    return value;
  }

  @Override
  public double[] edges(double until) {
    return new double[0];
  }

  @Override
  public double span() {
    return 0;
  }

  @Override
  public boolean ends() {
    return true;
  }
}
