package org.sluice.internal.model;

import java.util.Arrays;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.util.Words;

/** A factor on the service rate that depends on a length. */
public final class Speed {
  /** Lengths up to this are tabulated and checked when the model is read. */
  public static final int TABULATED = 16_384;

  public static final Speed STEADY =
      new Speed(new Expression.Literal(1), new Expression.Literal(1), "speed", 1);

  private final Expression expression;
  private final Expression written;
  private final String place;
  private final double[] table;
  private final int flatFrom;
  private final boolean rising;
  private final double least;
  private final double greatest;

  /** {@code place} begins any message: the file, line, column and key. */
  public Speed(Expression expression, Expression written, String place, int capacity) {
    this.expression = expression;
    this.written = written;
    this.place = place;
    int last = expression.names().isEmpty() ? 1 : Math.min(capacity, TABULATED);
    table = new double[1 + Math.max(1, last)];
    int flat = 1;
    boolean falls = false;
    for (int n = 1; n < table.length; n++) {
      table[n] = at((double) n);
      flat = table[n] == table[n - 1] ? flat : n;
      falls |= table[n] < table[n - 1];
    }
    flatFrom = flat;
    rising = !falls;
    least = Arrays.stream(table).skip(1).min().orElseThrow();
    greatest = Arrays.stream(table).max().orElseThrow();
  }

  public double at(int length) {
    return length < table.length ? table[length] : at((double) length);
  }

  public double at(double length) {
    double value = expression.at(length, 0);
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new InputException(
          Words.fill("%s is %s at n = %s; it must be finite and 0 or more", place, value, length));
    }
    return value;
  }

  /** The length from which it is constant, or the end of the table if it never is. */
  public int flatFrom() {
    return flatFrom;
  }

  public boolean constant() {
    return flatFrom == 1;
  }

  public boolean rising() {
    return rising;
  }

  public double least() {
    return least;
  }

  public double greatest() {
    return greatest;
  }

  /** Whether it is still clearly falling at the end of the table. */
  public boolean fades() {
    return table.length > TABULATED && table[TABULATED] <= 0.9 * table[TABULATED / 2];
  }

  /** Whether it is still clearly rising at the end of the table. */
  public boolean unbounded() {
    return table.length > TABULATED && table[TABULATED] > 1.01 * table[TABULATED / 2];
  }

  /** The expression in n and the parameters. */
  public Expression formula() {
    return written;
  }
}
