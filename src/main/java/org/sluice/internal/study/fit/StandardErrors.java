package org.sluice.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Doubles;

/**
 * The standard errors of a fit. A change d in the weighted data moves the point by {@code J+ d},
 * where {@code J+} is the pseudo-inverse of the Jacobian. So each source of error is passed through
 * that: noise that is correlated in time, the fluctuations of single runs, and the method's error.
 */
final class StandardErrors {
  /**
   * A direction with a smaller singular value is not determined at all, and below the next barely.
   */
  private static final double SINGULAR = 1e-4;

  private static final double WEAK = 0.01;

  /** A column smaller than this fraction of the largest, or than the absolute one, is 0. */
  private static final double IDLE = 1e-6;

  private static final double IDLE_ABSOLUTE = 1e-6;
  private static final double INVOLVED = 0.05;
  private static final double MAX_CORRELATION = 0.95;

  final List<Finding> warnings = new ArrayList<>();

  private final LeastSquares search;
  private final RealMatrix jacobian;
  private final RealMatrix inverse;
  private final double[] residuals;
  private final boolean[] undetermined;

  StandardErrors(LeastSquares search, double[] point) {
    this.search = search;
    jacobian = search.jacobian(point);
    residuals = search.residuals(point);
    int size = point.length;
    double[] norms =
        IntStream.range(0, size).mapToDouble(p -> jacobian.getColumnVector(p).getNorm()).toArray();
    double largest = DoubleStream.of(norms).max().orElseThrow();
    RealMatrix scales =
        MatrixUtils.createRealDiagonalMatrix(
            DoubleStream.of(norms)
                .map(norm -> norm > IDLE * largest + IDLE_ABSOLUTE ? 1 / norm : 0)
                .toArray());
    SingularValueDecomposition parts = new SingularValueDecomposition(jacobian.multiply(scales));
    undetermined = new boolean[size];
    double[] reciprocals = new double[size];
    for (int k = 0; k < size; k++) {
      double singular = parts.getSingularValues()[k];
      double[] direction = parts.getV().getColumn(k);
      int[] tied =
          IntStream.range(0, size).filter(p -> Math.abs(direction[p]) > INVOLVED).toArray();
      if (singular < WEAK) {
        warnings.add(
            new StudyFinding.Confounded(
                IntStream.of(tied).mapToObj(p -> search.free.get(p).name()).toList(),
                singular >= SINGULAR));
      }
      reciprocals[k] = singular < SINGULAR ? 0 : 1 / singular;
      IntStream.of(tied).forEach(p -> undetermined[p] |= singular < SINGULAR);
    }
    inverse =
        scales
            .multiply(parts.getV())
            .multiply(MatrixUtils.createRealDiagonalMatrix(reciprocals))
            .multiplyTransposed(parts.getU());
  }

  /**
   * In the coordinates of the point; NaN where the data does not determine one.
   *
   * @param runs the weighted deviations of single simulated runs from their mean
   * @param bias a weighted error that the method may have, by series
   */
  double[] of(List<double[]> runs, IntToDoubleFunction bias) {
    double[] fromRuns = fromRuns(runs);
    double[] errors = new double[undetermined.length];
    for (int p = 0; p < errors.length; p++) {
      double[] row = inverse.getRow(p);
      double variance = Math.max(fromRuns[p], autoregressive(row));
      for (int s = 0; s < search.noise.length; s++) {
        // A method is too high or too low throughout, in proportion to the series.
        int own = s;
        double moved = cells(s).mapToDouble(k -> row[k] * search.data[k] / search.size(own)).sum();
        variance += Math.pow(bias.applyAsDouble(s) * moved, 2);
      }
      errors[p] =
          undetermined[p] || residuals.length == errors.length ? Double.NaN : Math.sqrt(variance);
    }
    return errors;
  }

  private IntStream cells(int series) {
    return IntStream.range(0, residuals.length).filter(k -> search.series[k] == series);
  }

  /** Each series' residuals are taken as an autoregression of order 1, in the order of the rows. */
  private double autoregressive(double[] row) {
    double variance = 0;
    for (int s = 0; s < search.noise.length; s++) {
      int[] own = cells(s).toArray();
      double squares = IntStream.of(own).mapToDouble(k -> residuals[k] * residuals[k]).sum();
      double products =
          IntStream.range(1, own.length)
              .mapToDouble(k -> residuals[own[k]] * residuals[own[k - 1]])
              .sum();
      double correlation =
          Math.max(0, Math.min(MAX_CORRELATION, products / (squares + Doubles.TINY)));
      double sum = 0;
      double carried = 0;
      for (int k : own) {
        sum += row[k] * (row[k] + 2 * carried);
        carried = correlation * (carried + row[k]);
      }
      variance += sum * squares / Math.max(1, own.length);
    }
    return variance * residuals.length / Math.max(1, residuals.length - undetermined.length);
  }

  /**
   * A fit absorbs the slow part of a run's fluctuation, which its residuals therefore do not show.
   * Simulated runs show it. They are scaled down if the data is smoother, as an average of runs is.
   */
  private double[] fromRuns(List<double[]> runs) {
    double[] variances = new double[undetermined.length];
    double left = 0;
    for (double[] run : runs) {
      double[] move = inverse.operate(run);
      Arrays.setAll(variances, p -> variances[p] + move[p] * move[p]);
      left +=
          Math.pow(
              new ArrayRealVector(run).getDistance(new ArrayRealVector(jacobian.operate(move))), 2);
    }
    double ratio = Doubles.dot(residuals, residuals) * runs.size() / (left + Doubles.TINY);
    // One run's residuals vary much, so within a factor of 2 or so they are those of one run.
    double scale = Math.min(1, 4 * ratio) * (ratio < 0.25 ? Math.max(0.25, 4 * ratio) : 1);
    Arrays.setAll(variances, p -> scale * variances[p] / Math.max(1, runs.size() - 1));
    return variances;
  }
}
