package org.sluice.internal.study.symbolic;

import org.sluice.internal.expression.Expression;

/**
 * What a name in the equations stands for. Users' names never stand there themselves, so none can
 * clash.
 */
public record Symbol(Kind kind, int index) {
  public enum Kind {
    PARAMETER,
    /** A queue's mean, or a variable. */
    STATE,
    /** The probability that a single server is busy. */
    BUSY,
    AVERAGE,
    /** One of the {@link Auxiliary} quantities. */
    AUXILIARY,
    TABLE,
    TIME,
    LENGTH
  }

  public static final Expression TIME = of(Kind.TIME, 0);
  public static final Expression LENGTH = of(Kind.LENGTH, 0);

  public static Expression of(Kind kind, int index) {
    return new Expression.Name(kind.name() + "#" + index);
  }

  public static Symbol parse(String name) {
    return new Symbol(
        Kind.valueOf(name.substring(0, name.indexOf('#'))),
        Integer.parseInt(name.substring(name.indexOf('#') + 1)));
  }
}
