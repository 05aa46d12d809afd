package org.sluice.internal.numerics.linear;

import java.util.Arrays;
import org.sluice.internal.util.Work;

/**
 * What an incomplete factorisation of A left out: the matrix R = L U - A, while it is short enough
 * to list. If L U x = b, the residual b - A x is R x, which is then cheaper than a product with A.
 */
final class Dropped {
  private final int[] rows;
  private final int[] columns;
  private final double[] values;
  private int count;
  private boolean listed;

  Dropped(int most) {
    rows = new int[most];
    columns = new int[most];
    values = new double[most];
  }

  void clear() {
    count = 0;
    listed = true;
  }

  void add(int row, int column, double value) {
    if (count == values.length) {
      listed = false;
      return;
    }
    rows[count] = row;
    columns[count] = column;
    values[count++] = value;
  }

  /** Notes that something was left out which is not in the list. */
  void addUnlisted() {
    listed = false;
  }

  boolean listed() {
    return listed;
  }

  boolean nothing() {
    return listed && count == 0;
  }

  void times(double[] vector, double[] out) {
    // This stands for the preconditioning that follows, as in SparseMatrix.times.
    Work.spend(200 + 30.0 * out.length);
    Arrays.fill(out, 0);
    for (int k = 0; k < count; k++) {
      out[rows[k]] += values[k] * vector[columns[k]];
    }
  }
}
