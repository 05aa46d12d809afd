package org.sluice.internal.expression;

import java.util.function.Function;

/** Builds and takes apart expressions, leaving out what is plainly 0 or 1. */
public final class Algebra {
  public static final Expression ZERO = of(0);
  public static final Expression ONE = of(1);

  private Algebra() {}

  public static Expression of(double value) {
    return new Expression.Literal(value + 0.0);
  }

  public static Expression call(Operation operation, Expression a, Expression b) {
    if (a instanceof Expression.Literal left
        && b instanceof Expression.Literal right
        && !operation.jumps()) {
      return of(operation.apply(left.value(), right.value(), 0));
    }
    Expression simpler =
        switch (operation) {
          case ADD -> a.equals(ZERO) ? b : b.equals(ZERO) ? a : null;
          case SUBTRACT -> b.equals(ZERO) ? a : null;
          case MULTIPLY ->
              a.equals(ZERO) || b.equals(ONE) ? a : b.equals(ZERO) || a.equals(ONE) ? b : null;
          case DIVIDE, POWER -> b.equals(ONE) ? a : null;
          default -> null;
        };
    return simpler == null ? new Expression.Call(operation, a, b) : simpler;
  }

  public static Expression plus(Expression a, Expression b) {
    return b instanceof Expression.Literal number && number.value() < 0
        ? minus(a, of(-number.value()))
        : call(Operation.ADD, a, b);
  }

  public static Expression minus(Expression a, Expression b) {
    return call(Operation.SUBTRACT, a, b);
  }

  public static Expression times(Expression a, Expression b) {
    return call(Operation.MULTIPLY, a, b);
  }

  /** Replaces names and, unlike {@link Expression#bind}, works nothing out. */
  public static Expression substitute(
      Expression expression, Function<Expression.Name, Expression> lookup) {
    if (expression instanceof Expression.Call call) {
      return new Expression.Call(
          call.operation(), substitute(call.left(), lookup), substitute(call.right(), lookup));
    }
    return expression instanceof Expression.Name name ? lookup.apply(name) : expression;
  }

  /** Its degree as a polynomial in one name, where 2 stands for anything that is not affine. */
  public static int degree(Expression expression, String name) {
    if (!(expression instanceof Expression.Call call)) {
      return expression instanceof Expression.Name own && own.name().equals(name) ? 1 : 0;
    }
    int left = degree(call.left(), name);
    int right = degree(call.right(), name);
    return Math.min(
        2,
        switch (call.operation()) {
          case ADD, SUBTRACT -> Math.max(left, right);
          case MULTIPLY -> left + right;
          case DIVIDE -> left + 2 * right;
          case WHEN, UNLESS -> 2 * left + right;
          default -> 2 * (left + right);
        });
  }

  /** The same with each step and pulse as comparisons of this time. */
  public static Expression withComparisons(Expression expression, Expression time) {
    if (!(expression instanceof Expression.Call call)) {
      return expression;
    }
    Expression begun = new Expression.Call(Operation.AT_MOST, call.left(), time);
    return switch (call.operation()) {
      case STEP -> begun;
      case PULSE -> times(begun, new Expression.Call(Operation.BELOW, time, call.right()));
      default ->
          new Expression.Call(
              call.operation(),
              withComparisons(call.left(), time),
              withComparisons(call.right(), time));
    };
  }

  /** Rebuilds an expression from its leaves up, with a change to each operation. */
  public static Expression rewrite(
      Expression expression, Function<Expression.Call, Expression> change) {
    return expression instanceof Expression.Call call
        ? change.apply(
            new Expression.Call(
                call.operation(), rewrite(call.left(), change), rewrite(call.right(), change)))
        : expression;
  }

  /** The same with each rounding as the straight line through the middles of its steps. */
  public static Expression unrounded(Expression expression) {
    return rewrite(
        expression,
        call ->
            switch (call.operation()) {
              case FLOOR -> minus(call.left(), of(0.5));
              case CEIL -> plus(call.left(), of(0.5));
              case ROUND -> call.left();
              default -> call;
            });
  }
}
