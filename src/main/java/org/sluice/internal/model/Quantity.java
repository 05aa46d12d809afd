package org.sluice.internal.model;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;

/**
 * A number, and the formula in the parameters that gave it.
 *
 * @param symbolic null if no parameter has a part in it
 */
public record Quantity(double value, @Nullable Expression symbolic) {
  public static final Quantity ZERO = of(0);
  public static final Quantity ONE = of(1);

  public static Quantity of(double value) {
    return new Quantity(value, null);
  }

  /** The number as its author wrote it, with parameters by name. */
  public Expression formula() {
    return symbolic == null ? new Expression.Literal(value) : symbolic;
  }

  /** The same formula, where checking has rounded or clamped its value. */
  public Quantity valued(double newValue) {
    return Double.compare(newValue, value) == 0 ? this : new Quantity(newValue, symbolic);
  }

  public Quantity plus(Quantity other) {
    return nothing() ? other : combine(Operation.ADD, other, value + other.value);
  }

  public Quantity minus(Quantity other) {
    return other.nothing() ? this : combine(Operation.SUBTRACT, other, value - other.value);
  }

  public Quantity times(Quantity other) {
    return combine(Operation.MULTIPLY, other, value * other.value);
  }

  public Quantity over(Quantity other) {
    return combine(Operation.DIVIDE, other, value / other.value);
  }

  private boolean nothing() {
    return value == 0 && symbolic == null;
  }

  private Quantity combine(Operation operation, Quantity other, double result) {
    boolean numeric = symbolic == null && other.symbolic == null;
    return new Quantity(
        result, numeric ? null : new Expression.Call(operation, formula(), other.formula()));
  }
}
