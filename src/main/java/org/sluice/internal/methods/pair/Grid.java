package org.sluice.internal.methods.pair;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The joint law of two queues, in rows of the first's length, as a stretch of the state. */
record Grid(int offset, int rows, int columns) {
  int size() {
    return rows * columns;
  }

  /** The law of one side: 0 for the rows' queue, 1 for the columns'. */
  void marginal(int side, double[] state, double[] out) {
    expect(side, null, state, out);
  }

  /** The laws of both sides, in one pass. */
  void marginals(double[] state, double[] ofRows, double[] ofColumns) {
    Arrays.fill(ofColumns, 0);
    int n = 0;
    for (int row = offset; n + 1 < rows; n += 2, row += 2 * columns) {
      double upper = 0;
      double lower = 0;
      for (int m = 0; m < columns; m++) {
        double above = state[row + m];
        double below = state[row + columns + m];
        upper += above;
        lower += below;
        ofColumns[m] += above + below;
      }
      ofRows[n] = upper;
      ofRows[n + 1] = lower;
    }
    if (n < rows) {
      ofRows[n] = sum(state, offset + n * columns);
      for (int m = 0; m < columns; m++) {
        ofColumns[m] += state[offset + n * columns + m];
      }
    }
  }

  /**
   * As {@link #expect}, given that side's law. Most weights soon level off, and only the lengths
   * before that are visited.
   */
  void expectFrom(int side, double[] weights, double[] law, double[] state, double[] out) {
    int flat = weights.length - 1;
    double level = weights[flat];
    while (flat > 0 && weights[flat - 1] == level) {
      flat--;
    }
    if (flat > weights.length / 4) {
      expect(side, weights, state, out);
      return;
    }
    for (int k = 0; k < out.length; k++) {
      out[k] = level * law[k];
    }
    int stride = side == 0 ? columns : 1;
    for (int other = 0; other < flat; other++) {
      int first = offset + (side == 0 ? other : other * columns);
      for (int k = 0; k < out.length; k++) {
        out[k] += (weights[other] - level) * state[first + k * stride];
      }
    }
  }

  /**
   * For each length of one side, the sum of probability times a weight on the other side's length.
   */
  void expect(int side, double @Nullable [] weights, double[] state, double[] out) {
    Arrays.fill(out, 0);
    for (int n = 0, row = offset; n < rows; n++, row += columns) {
      if (side == 1) {
        double weight = weights == null ? 1 : weights[n];
        for (int m = 0; m < columns; m++) {
          out[m] += weight * state[row + m];
        }
      } else {
        out[n] = weights == null ? sum(state, row) : dot(weights, state, row);
      }
    }
  }

  private double sum(double[] state, int row) {
    double even = 0;
    double odd = columns % 2 == 0 ? 0 : state[row + columns - 1];
    for (int m = 1; m < columns; m += 2) {
      even += state[row + m - 1];
      odd += state[row + m];
    }
    return even + odd;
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

  /** Overwrites {@code out} with the effect of each side's steps up and down, given by length. */
  void step(double[][] up, double[][] down, double[] state, double[] out) {
    double[] left = up[1];
    double[] right = down[1];
    for (int n = 0, row = offset; n < rows; n++, row += columns) {
      double leaving = up[0][n] + down[0][n];
      double rise = n > 0 ? up[0][n - 1] : 0;
      double fall = n + 1 < rows ? down[0][n + 1] : 0;
      int above = n > 0 ? row - columns : row;
      int below = n + 1 < rows ? row + columns : row;
      double here = state[row];
      double across = 0;
      for (int m = 0; m + 1 < columns; m++) {
        double next = state[row + m + 1];
        double onward = left[m] * here - right[m + 1] * next;
        out[row + m] =
            across - onward - leaving * here + rise * state[above + m] + fall * state[below + m];
        across = onward;
        here = next;
      }
      out[row + columns - 1] =
          across
              - leaving * here
              + rise * state[above + columns - 1]
              + fall * state[below + columns - 1];
    }
  }

  /**
   * Adds a jump of both sides at once, at the product of the two diagonals' weights and these
   * rates.
   */
  void jump(
      Band.Diagonal first,
      double[] firstRates,
      Band.Diagonal second,
      double[] secondRates,
      double[] state,
      double[] out) {
    int shift = first.by() * columns + second.by();
    if (first.by() == 0 && second.by() == 0) {
      return;
    }
    double[] weights = new double[columns];
    for (int m = second.from(); m < second.to(); m++) {
      weights[m] = second.weights()[m] * secondRates[m];
    }
    for (int n = first.from(); n < first.to(); n++) {
      double rate = first.weights()[n] * firstRates[n];
      int row = offset + n * columns;
      for (int m = second.from(), end = second.to(); m < end; m++) {
        double flow = rate * weights[m] * state[row + m];
        out[row + m] -= flow;
        out[row + m + shift] += flow;
      }
    }
  }
}
