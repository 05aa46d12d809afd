package org.sluice.internal.study.bounds;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Enclosure;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.study.symbolic.Symbol;
import org.sluice.internal.util.Work;

/**
 * A formula in the uncertain parameters, the time, the tables and the state, ready to be bounded.
 *
 * @param affine whether it reads no state and is affine in each parameter, so that its extremes are
 *     at corners
 * @param moves whether it depends on more than the parameters
 */
record Coefficient(Expression formula, Map<String, Symbol> symbols, boolean affine, boolean moves) {
  /** The time at which steps are read. */
  static final Expression WITHIN = Symbol.of(Symbol.Kind.TIME, 1);

  static Coefficient of(Expression formula) {
    Map<String, Symbol> symbols =
        formula.names().stream().distinct().collect(Collectors.toMap(name -> name, Symbol::parse));
    return new Coefficient(
        formula,
        symbols,
        symbols.entrySet().stream()
            .allMatch(
                name ->
                    name.getValue().kind() == Symbol.Kind.PARAMETER
                        ? Algebra.degree(formula, name.getKey()) <= 1
                        : name.getValue().kind() != Symbol.Kind.STATE),
        symbols.values().stream().anyMatch(symbol -> symbol.kind() != Symbol.Kind.PARAMETER));
  }

  Interval over(Function<Symbol, Interval> values) {
    Work.spend(100.0 * (1 + symbols.size()));
    return formula
        .over(
            name ->
                new Enclosure(
                    values.apply(requireNonNull(symbols.get(name.name()))), Interval.ZERO),
            0)
        .value();
  }
}
