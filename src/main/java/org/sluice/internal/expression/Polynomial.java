package org.sluice.internal.expression;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A sum of products of expressions that are not looked into. In it the fractions p and 1 - p of one
 * rate add up.
 *
 * @param terms the number in front of each product, whose factors are in the order in which they
 *     first came
 */
public record Polynomial(Map<List<Expression>, Double> terms) {
  public static final Polynomial ZERO = new Polynomial(Map.of());
  public static final Polynomial ONE = whole(Algebra.ONE);

  private static final double ROUNDING = 1e-13;

  /** Past this many terms, a product is left as it is. */
  private static final int MAX_TERMS = 64;

  /** The expression as one factor. */
  public static Polynomial whole(Expression expression) {
    if (expression instanceof Expression.Literal number) {
      return number.value() == 0
          ? new Polynomial(Map.of())
          : new Polynomial(Map.of(List.of(), number.value()));
    }
    return new Polynomial(Map.of(List.of(expression), 1.0));
  }

  /** The expression with its sums and products multiplied out. */
  public static Polynomial of(Expression expression) {
    if (!(expression instanceof Expression.Call call) || !call.choice().isEmpty()) {
      return whole(expression);
    }
    return switch (call.operation()) {
      case ADD -> of(call.left()).plus(of(call.right()));
      case SUBTRACT -> of(call.left()).plus(of(call.right()).times(-1));
      case MULTIPLY -> {
        Polynomial left = of(call.left());
        Polynomial right = of(call.right());
        yield left.terms.size() * right.terms.size() > MAX_TERMS
            ? whole(expression)
            : left.times(right);
      }
      case DIVIDE ->
          call.right() instanceof Expression.Literal number
              ? of(call.left()).times(1 / number.value())
              : whole(expression);
      default -> whole(expression);
    };
  }

  public Polynomial plus(Polynomial other) {
    return sum(List.of(this, other));
  }

  public static Polynomial sum(Collection<Polynomial> parts) {
    Map<Map<Expression, Long>, List<Expression>> orders = new HashMap<>();
    Map<List<Expression>, Double> sum = new LinkedHashMap<>();
    for (Polynomial part : parts) {
      for (Map.Entry<List<Expression>, Double> term : part.terms.entrySet()) {
        sum.merge(
            orders.computeIfAbsent(powers(term.getKey()), powers -> term.getKey()),
            term.getValue(),
            (a, b) -> Math.abs(a + b) <= ROUNDING * Math.abs(a) ? null : a + b);
      }
    }
    return new Polynomial(sum);
  }

  private static Map<Expression, Long> powers(List<Expression> factors) {
    return factors.stream()
        .collect(
            Collectors.groupingBy(factor -> factor, LinkedHashMap::new, Collectors.counting()));
  }

  public Polynomial times(double number) {
    return times(whole(Algebra.of(number)));
  }

  public Polynomial times(Polynomial other) {
    List<Polynomial> products = new ArrayList<>();
    terms.forEach(
        (a, x) ->
            other.terms.forEach(
                (b, y) ->
                    products.add(
                        new Polynomial(
                            Map.of(Stream.concat(a.stream(), b.stream()).toList(), x * y)))));
    return sum(products);
  }

  /** One term without its sign. The number is rounded to hide the error of summing it. */
  public static Expression size(List<Expression> factors, double number) {
    Expression product =
        Algebra.of(new BigDecimal(Math.abs(number)).round(new MathContext(14)).doubleValue());
    for (Map.Entry<Expression, Long> power : powers(factors).entrySet()) {
      product =
          Algebra.times(
              product,
              Algebra.call(Operation.POWER, power.getKey(), Algebra.of((double) power.getValue())));
    }
    return product;
  }

  /** As one expression, with the terms that are taken away last. */
  public Expression expression() {
    Expression sum = Algebra.ZERO;
    for (boolean negative : new boolean[] {false, true}) {
      for (Map.Entry<List<Expression>, Double> term : terms.entrySet()) {
        if ((term.getValue() < 0) == negative) {
          sum =
              Algebra.call(
                  negative ? Operation.SUBTRACT : Operation.ADD,
                  sum,
                  size(term.getKey(), term.getValue()));
        }
      }
    }
    return sum;
  }
}
