package org.sluice.internal.methods;

import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * The constant matrix Q of forward equations {@code dp/dt = Q p}, whose columns add up to 0. Most
 * jumps are to a neighbouring state, and those are kept as diagonals.
 */
public final class Generator {
  private final double[] diagonal;
  private final double[] fromBelow;
  private final double[] fromAbove;
  private final int[] rows;
  private final int[] columns;
  private final double[] values;
  private final double fastest;

  public Generator(int size, SparseMatrix.Source source) {
    diagonal = new double[size];
    fromBelow = new double[size];
    fromAbove = new double[size];
    Ints farRows = new Ints();
    Ints farColumns = new Ints();
    Doubles farValues = new Doubles();
    source.visit(
        (row, column, value) -> {
          if (Math.abs(row - column) <= 1) {
            (row == column ? diagonal : row > column ? fromBelow : fromAbove)[row] += value;
          } else {
            farRows.add(row);
            farColumns.add(column);
            farValues.add(value);
          }
        });
    rows = farRows.toArray();
    columns = farColumns.toArray();
    values = farValues.toArray();
    double most = Doubles.TINY;
    for (double entry : diagonal) {
      most = Math.max(most, -entry);
    }
    fastest = most;
  }

  /** The greatest rate at which any state is left. */
  double fastest() {
    return fastest;
  }

  int entries() {
    return 3 * diagonal.length + values.length;
  }

  /** Writes {@code keep * vector + factor * Q vector}. */
  void apply(double keep, double factor, double[] vector, double[] out) {
    int last = diagonal.length - 1;
    double below = 0;
    double here = vector[0];
    for (int i = 0; i < last; i++) {
      double above = vector[i + 1];
      out[i] =
          keep * here + factor * (fromBelow[i] * below + diagonal[i] * here + fromAbove[i] * above);
      below = here;
      here = above;
    }
    out[last] = keep * here + factor * (fromBelow[last] * below + diagonal[last] * here);
    for (int k = 0; k < values.length; k++) {
      out[rows[k]] += factor * values[k] * vector[columns[k]];
    }
  }
}
