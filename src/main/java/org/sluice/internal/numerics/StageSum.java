package org.sluice.internal.numerics;

import java.util.stream.IntStream;

/**
 * {@code base + span * sum weights[k] * derivatives[k]}, in passes of two or three terms. The
 * compiler does not vectorise a loop with more.
 */
final class StageSum {
  /** The stages that have a weight. */
  private final int[] terms;

  private final double[] weights;

  StageSum(double... all) {
    int[] used = IntStream.range(0, all.length).filter(k -> all[k] != 0).toArray();
    // A lone term is taken as two halves.
    terms = used.length == 1 ? new int[] {used[0], used[0]} : used;
    weights = IntStream.of(terms).mapToDouble(k -> all[k] * used.length / terms.length).toArray();
  }

  private boolean threeFrom(int k) {
    return terms.length - k != 2 && terms.length - k != 4;
  }

  void add(double[] base, double span, double[][] derivatives, double[] out, int from, int to) {
    double[] sum = base;
    for (int k = 0; k < terms.length; k += threeFrom(k) ? 3 : 2, sum = out) {
      double a = span * weights[k];
      double b = span * weights[k + 1];
      double[] x = derivatives[terms[k]];
      double[] y = derivatives[terms[k + 1]];
      if (threeFrom(k)) {
        double c = span * weights[k + 2];
        double[] z = derivatives[terms[k + 2]];
        for (int i = from; i < to; i++) {
          out[i] = sum[i] + a * x[i] + b * y[i] + c * z[i];
        }
      } else {
        for (int i = from; i < to; i++) {
          out[i] = sum[i] + a * x[i] + b * y[i];
        }
      }
    }
  }

  /** The same, where each entry has a span of its own. */
  void add(double[] base, double[] spans, double[][] derivatives, double[] out, int count) {
    double[] sum = base;
    for (int k = 0; k < terms.length; k += threeFrom(k) ? 3 : 2, sum = out) {
      double a = weights[k];
      double b = weights[k + 1];
      double[] x = derivatives[terms[k]];
      double[] y = derivatives[terms[k + 1]];
      if (threeFrom(k)) {
        double c = weights[k + 2];
        double[] z = derivatives[terms[k + 2]];
        for (int i = 0; i < count; i++) {
          out[i] = sum[i] + spans[i] * (a * x[i] + b * y[i] + c * z[i]);
        }
      } else {
        for (int i = 0; i < count; i++) {
          out[i] = sum[i] + spans[i] * (a * x[i] + b * y[i]);
        }
      }
    }
  }
}
