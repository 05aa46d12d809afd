package org.sluice.internal.methods.pair;

import java.util.Arrays;
import org.sluice.internal.util.Doubles;

/**
 * The joint distribution of two queues, in rows of the first's length, as a stretch of the state.
 */
record Grid(int offset, int rows, int columns) {
  int size() {
    return rows * columns;
  }

  /** The probability of one length of a side: 0 for the rows' queue, 1 for the columns'. */
  double mass(int side, int length, double[] state) {
    int first = offset + (side == 0 ? length * columns : length);
    double sum = 0;
    for (int k = 0; k < (side == 0 ? columns : rows); k++) {
      sum += state[first + k * (side == 0 ? 1 : columns)];
    }
    return sum;
  }

  /** The distributions of both sides, in one pass. */
  void marginals(double[] state, double[] ofRows, double[] ofColumns) {
    Arrays.fill(ofColumns, 0);
    int n = 0;
    for (; n + 1 < rows; n += 2) {
      addRows(n, state, ofRows, ofColumns);
    }
    if (n < rows) {
      ofRows[n] = mass(0, n, state);
      addMultiple(ofColumns, 1, state, offset + n * columns, 1);
    }
  }

  private void addRows(int n, double[] state, double[] ofRows, double[] ofColumns) {
    int row = offset + n * columns;
    int next = row + columns;
    double upper = 0;
    double lower = 0;
    for (int m = 0; m < ofColumns.length; m++) {
      double above = state[row + m];
      double below = state[next + m];
      upper += above;
      lower += below;
      ofColumns[m] += above + below;
    }
    ofRows[n] = upper;
    ofRows[n + 1] = lower;
  }

  /** Adds a multiple of a row or a column. */
  private static void addMultiple(
      double[] sum, double factor, double[] state, int first, int stride) {
    for (int k = 0, at = first; k < sum.length; k++, at += stride) {
      sum[k] += factor * state[at];
    }
  }

  /**
   * As {@link #expect}, given that side's distribution. Most weights soon level off, and only the
   * lengths before that are visited.
   */
  void expectFrom(int side, Band band, double[] distribution, double[] state, double[] out) {
    double[] weights = band.weights();
    if (band.flatFrom() > weights.length / 4) {
      expect(side, weights, state, out);
      return;
    }
    double level = weights[band.flatFrom()];
    Arrays.fill(out, 0);
    Doubles.addMultiple(out, level, distribution);
    for (int other = 0; other < band.flatFrom(); other++) {
      int first = offset + (side == 0 ? other : other * columns);
      addMultiple(out, weights[other] - level, state, first, side == 0 ? columns : 1);
    }
  }

  /**
   * For each length of one side, the sum of probability times a weight on the other side's length.
   */
  void expect(int side, double[] weights, double[] state, double[] out) {
    Arrays.fill(out, 0);
    for (int n = 0, row = offset; n < rows; n++, row += columns) {
      if (side == 1) {
        addMultiple(out, weights[n], state, row, 1);
      } else {
        out[n] = dot(weights, state, row);
      }
    }
  }

  private double dot(double[] weights, double[] state, int row) {
    double even = 0;
    double odd = columns % 2 == 0 ? 0 : weights[columns - 1] * state[row + columns - 1];
    for (int m = 1; m < columns; m += 2) {
      even += weights[m - 1] * state[row + m - 1];
      odd += weights[m] * state[row + m];
    }
    return even + odd;
  }
}
