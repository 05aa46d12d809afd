package org.sluice.internal.linear;

import java.util.Arrays;

/**
 * The ILU(0) factors of {@code shift * I - matrix}: Gaussian elimination that drops whatever falls
 * outside the matrix's own pattern (Saad, "Iterative Methods for Sparse Linear Systems", 10.3).
 */
final class IncompleteLu {

  /** As a share of its row. */
  private static final double LEAST_PIVOT = 1e-14;

  private final SparseMatrix matrix;
  private final double[] factors;
  private final int[] placeOfColumn;
  private boolean complete;

  IncompleteLu(SparseMatrix matrix) {
    this.matrix = matrix;
    factors = new double[matrix.values.length];
    placeOfColumn = new int[matrix.size()];
    Arrays.fill(placeOfColumn, -1);
  }

  /** Whether nothing was dropped, so that {@link #solve} is exact. */
  boolean complete() {
    return complete;
  }

  void factor(double shift) {
    int[] start = matrix.start;
    int[] columns = matrix.columns;
    int[] diagonal = matrix.diagonal;
    complete = true;
    for (int k = 0; k < factors.length; k++) {
      factors[k] = -matrix.values[k];
    }
    for (int row = 0; row < diagonal.length; row++) {
      int end = start[row + 1];
      factors[diagonal[row]] += shift;
      double scale = Math.abs(factors[diagonal[row]]);
      for (int k = start[row]; k < end; k++) {
        placeOfColumn[columns[k]] = k;
      }
      for (int k = start[row]; k < diagonal[row]; k++) {
        int pivot = columns[k];
        factors[k] *= factors[diagonal[pivot]];
        eliminate(row, k, diagonal[pivot] + 1, start[pivot + 1]);
      }
      for (int k = start[row]; k < end; k++) {
        placeOfColumn[columns[k]] = -1;
      }
      double pivot = factors[diagonal[row]];
      if (!(Math.abs(pivot) > LEAST_PIVOT * scale)) {
        pivot = scale > 0 ? LEAST_PIVOT * scale : 1;
        complete = false;
      }
      factors[diagonal[row]] = 1 / pivot;
    }
  }

  /**
   * Subtracts a multiple of the pivot's row, walking the shorter of the two in case one is a hub.
   */
  private void eliminate(int row, int at, int from, int to) {
    int[] columns = matrix.columns;
    int end = matrix.start[row + 1];
    if (to - from > 16 * (end - at)) {
      complete = false;
      for (int k = at + 1; k < end; k++) {
        int found = Arrays.binarySearch(columns, from, to, columns[k]);
        factors[k] -= found < 0 ? 0 : factors[at] * factors[found];
      }
      return;
    }
    for (int k = from; k < to; k++) {
      int place = placeOfColumn[columns[k]];
      if (place >= 0) {
        factors[place] -= factors[at] * factors[k];
      } else {
        complete = false;
      }
    }
  }

  void solve(double[] right, double[] out) {
    int[] start = matrix.start;
    int[] columns = matrix.columns;
    int[] diagonal = matrix.diagonal;
    for (int row = 0; row < diagonal.length; row++) {
      double sum = right[row];
      for (int k = start[row], end = diagonal[row]; k < end; k++) {
        sum -= factors[k] * out[columns[k]];
      }
      out[row] = sum;
    }
    for (int row = diagonal.length - 1; row >= 0; row--) {
      double sum = out[row];
      for (int k = diagonal[row] + 1, end = start[row + 1]; k < end; k++) {
        sum -= factors[k] * out[columns[k]];
      }
      out[row] = sum * factors[diagonal[row]];
    }
  }
}
