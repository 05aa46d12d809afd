package org.sluice.internal.numerics.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Work;

/**
 * The ILU(0) factors of {@code shift * I - matrix}: Gaussian elimination that drops whatever falls
 * outside the matrix's own pattern (Saad, "Iterative Methods for Sparse Linear Systems", 10.3).
 */
final class IncompleteLu {

  /** As a fraction of its row. */
  private static final double MIN_PIVOT = 1e-14;

  /**
   * The entries on one side of the diagonal, in the order of a substitution, which is then one flat
   * loop. They go by columns, so that one update need not wait for the last.
   */
  private record Triangle(int[] places, int[] rows, int[] columns, double[] values) {
    static Triangle of(SparseMatrix matrix, IntStream chosen) {
      int[] places = chosen.toArray();
      int[] rows = new int[places.length];
      int[] columns = new int[places.length];
      for (int k = 0; k < places.length; k++) {
        rows[k] = matrix.rows[places[k]];
        columns[k] = matrix.columns[places[k]];
      }
      return new Triangle(places, rows, columns, new double[places.length]);
    }

    void fill(double[] factors, double[] inverses, int[] pivots) {
      for (int k = 0; k < places.length; k++) {
        values[k] = factors[places[k]] * inverses[pivots[k]];
      }
    }

    void substitute(double[] x) {
      for (int k = 0; k < values.length; k++) {
        x[rows[k]] -= values[k] * x[columns[k]];
      }
    }
  }

  private final SparseMatrix matrix;
  private final double[] factors;
  private final int[] placeOfColumn;

  /** The factors are L D U, where L and U have ones on the diagonal; this is the inverse of D. */
  private final double[] inverses;

  private final Triangle lower;
  private final Triangle upper;

  /** The rows that elimination changes: those with a pivot that has entries to its right. */
  private final boolean[] changed;

  /** What the factorisation left out, R = L U - A, and whether that list is complete. */
  private final Triplets dropped = new Triplets();

  private boolean listed;

  IncompleteLu(SparseMatrix matrix) {
    this.matrix = matrix;
    int count = matrix.values.length;
    factors = new double[count];

    placeOfColumn = new int[matrix.size()];
    Arrays.fill(placeOfColumn, -1);
    inverses = new double[matrix.size()];
    Ints columns = new Ints();
    Arrays.stream(matrix.columns).forEach(columns::add);
    int[] byColumn = Buckets.of(columns, matrix.size()).items();
    lower =
        Triangle.of(matrix, IntStream.of(byColumn).filter(k -> matrix.columns[k] < matrix.rows[k]));
    upper =
        Triangle.of(
            matrix,
            IntStream.range(0, count)
                .map(k -> byColumn[count - 1 - k])
                .filter(k -> matrix.columns[k] > matrix.rows[k]));
    changed = new boolean[matrix.size()];
    for (int k = 0; k < lower.rows.length; k++) {
      changed[lower.rows[k]] |=
          matrix.diagonal[lower.columns[k]] + 1 < matrix.start[lower.columns[k] + 1];
    }
  }

  /** Whether nothing was dropped, so that {@link #solve} is exact. */
  boolean complete() {
    return listed && dropped.size() == 0;
  }

  /**
   * If L U x = b, the residual b - A x is R x, which is cheaper than a product with A. Writes that
   * residual, unless R was too long to list.
   */
  boolean residual(double[] x, double[] out) {
    if (listed) {
      // This stands for the preconditioning that follows, as in SparseMatrix.times.
      Work.spend(200 + 30.0 * out.length);
      Arrays.fill(out, 0);
      dropped.addProduct(1, x, out);
    }
    return listed;
  }

  void factor(double shift) {
    int[] diagonal = matrix.diagonal;
    dropped.clear();
    listed = true;
    for (int k = 0; k < factors.length; k++) {
      factors[k] = -matrix.values[k];
    }
    for (int row = 0; row < diagonal.length; row++) {
      factors[diagonal[row]] += shift;
      double scale = Math.abs(factors[diagonal[row]]);
      if (changed[row]) {
        eliminate(row);
      }
      double pivot = factors[diagonal[row]];
      if (!(Math.abs(pivot) > MIN_PIVOT * scale)) {
        pivot = scale > 0 ? MIN_PIVOT * scale : 1;
        listed = false;
      }
      inverses[row] = 1 / pivot;
    }
    lower.fill(factors, inverses, lower.columns);
    upper.fill(factors, inverses, upper.rows);
  }

  private void eliminate(int row) {
    int[] start = matrix.start;
    int[] columns = matrix.columns;
    for (int k = start[row]; k < start[row + 1]; k++) {
      placeOfColumn[columns[k]] = k;
    }
    for (int k = start[row]; k < matrix.diagonal[row]; k++) {
      int pivot = columns[k];
      subtract(row, k, factors[k] * inverses[pivot], matrix.diagonal[pivot] + 1, start[pivot + 1]);
    }
    for (int k = start[row]; k < start[row + 1]; k++) {
      placeOfColumn[columns[k]] = -1;
    }
  }

  /**
   * Subtracts a multiple of the pivot's row, walking the shorter of the two in case one is a hub.
   */
  private void subtract(int row, int at, double multiple, int from, int to) {
    int[] columns = matrix.columns;
    int end = matrix.start[row + 1];
    if (to - from > 16 * (end - at)) {
      listed = false;
      for (int k = at + 1; k < end; k++) {
        int found = Arrays.binarySearch(columns, from, to, columns[k]);
        factors[k] -= found < 0 ? 0 : multiple * factors[found];
      }
      return;
    }
    for (int k = from; k < to; k++) {
      int place = placeOfColumn[columns[k]];
      if (place >= 0) {
        factors[place] -= multiple * factors[k];
      } else if (dropped.size() < factors.length / 4) {
        dropped.add(row, columns[k], multiple * factors[k]);
      } else {
        listed = false;
      }
    }
  }

  void solve(double[] right, double[] out) {
    System.arraycopy(right, 0, out, 0, inverses.length);
    lower.substitute(out);
    for (int i = 0; i < inverses.length; i++) {
      out[i] *= inverses[i];
    }
    upper.substitute(out);
  }
}
