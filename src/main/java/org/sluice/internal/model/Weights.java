package org.sluice.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;

/**
 * A list of numbers, such as probabilities, each with its formula. A large network has millions, so
 * they stand in a flat array, and the formulas are kept only if one names a parameter.
 */
public record Weights(double[] values, Expression @Nullable [] formulas) {
  public static final Weights NONE = new Weights(new double[0], null);

  public static Weights of(List<Quantity> quantities) {
    double[] values = new double[quantities.size()];
    boolean symbolic = false;
    for (int k = 0; k < values.length; k++) {
      values[k] = quantities.get(k).value();
      symbolic |= quantities.get(k).symbolic() != null;
    }
    return new Weights(
        values,
        symbolic ? quantities.stream().map(Quantity::formula).toArray(Expression[]::new) : null);
  }

  public Quantity get(int k) {
    boolean numeric = formulas == null || formulas[k] instanceof Expression.Literal;
    return new Quantity(values[k], numeric ? null : requireNonNull(formulas)[k]);
  }
}
