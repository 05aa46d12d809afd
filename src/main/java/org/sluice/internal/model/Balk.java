package org.sluice.internal.model;

import org.sluice.error.InputException;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** The probability that an arrival does not join, as a function of the length that it finds. */
public final class Balk {
  public static final Balk NEVER =
      new Balk(new Expression.Literal(0), new Expression.Literal(0), "balk", 0, 1);

  private static final double ROUNDING = 1e-12;

  private final Expression expression;
  private final Expression written;
  private final String place;
  private final int floor;
  private final double[] table;
  private final boolean complete;
  private final int flatFrom;
  private final boolean rising;

  /**
   * {@code place} begins any message. Nobody joins at the first length at which it is 1, so the
   * expression is not read past that, nor past the capacity.
   */
  public Balk(Expression expression, Expression written, String place, int floor, int capacity) {
    this.expression = expression;
    this.written = written;
    this.place = place;
    this.floor = floor;
    int last = expression.names().isEmpty() ? 0 : Math.min(capacity - 1, Speed.TABULATED);
    Doubles values = new Doubles();
    values.add(evaluate(0));
    int flat = 0;
    boolean falls = false;
    for (int n = 1; n <= last && values.last() < 1; n++) {
      values.add(evaluate(n));
      flat = values.get(n) == values.get(n - 1) ? flat : n;
      falls |= values.get(n) < values.get(n - 1);
    }
    table = values.toArray();
    complete = table.length <= Speed.TABULATED;
    flatFrom = flat;
    rising = !falls;
  }

  private double evaluate(int length) {
    double value = expression.at(length + floor, 0);
    if (!(value > -ROUNDING && value < 1 + ROUNDING)) {
      String remedy = "it must be from 0 to 1, which min(1, max(0, ...)) ensures";
      throw new InputException(
          Words.fill("%s is %s at n = %s; %s", place, value, length + floor, remedy));
    }
    return value > 1 - ROUNDING ? 1 : Math.max(0, value);
  }

  /** The probability at a length that is counted from the floor. */
  public double at(int length) {
    return length < table.length || complete
        ? table[Math.min(length, table.length - 1)]
        : evaluate(length);
  }

  public boolean ever() {
    return flatFrom > 0 || table[0] > 0;
  }

  /** The length from which it is constant, or the end of its table if it never is. */
  public int flatFrom() {
    return flatFrom;
  }

  public boolean rising() {
    return rising;
  }

  /** The expression in n and the parameters. */
  public Expression formula() {
    return written;
  }
}
