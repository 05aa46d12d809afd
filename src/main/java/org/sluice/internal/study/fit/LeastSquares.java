package org.sluice.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.ValueAndJacobianFunction;
import org.hipparchus.util.Pair;
import org.sluice.internal.format.Observations;
import org.sluice.internal.plan.Request;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.Response;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * The weighted misfit of some experiments by one method, and its least value by Levenberg and
 * Marquardt's method. A <em>point</em> has the coordinate of each {@link Free} parameter.
 */
final class LeastSquares {
  private static final double COST_TOLERANCE = 1e-9;
  private static final double ROUGH_TOLERANCE = 1e-3;
  private static final double WIDEST = 0.5;
  private static final int MAX_EVALUATIONS = 60;

  /**
   * The misfit, in units of a series' noise, of a point that is refused or a value that is missing.
   */
  private static final double REFUSED = 1e6;

  private static final double MISSING = 5;

  /** No series counts as surer than this fraction of its size, or it would drown the others. */
  private static final double SUREST = 1e-3;

  final List<Free> free;
  final List<Response> responses = new ArrayList<>();

  /** By cell, over all the experiments: the data, its series, and what is added to the method's. */
  final double[] data;

  final int[] series;
  final double[] offsets;

  /** By series, its noise. */
  final double[] noise;

  /** By parameter, how many times wider than usual its differences are. */
  private final double[] widths;

  LeastSquares(
      ParametricModel parametric,
      List<Experiment> experiments,
      List<Free> free,
      Request single,
      int threads) {
    this.free = free;
    widths = Doubles.filled(free.size(), 1);
    List<String> names = free.stream().map(Free::name).toList();
    Ints owners = new Ints();
    int count = 0;
    for (Experiment own : experiments) {
      responses.add(
          new Response(
              parametric.with(own.data.settings()), names, single, own.times, own, threads));
      for (Observations.Cell cell : own.data.cells()) {
        owners.add(count + cell.column());
      }
      count += own.data.columns().size();
    }
    series = owners.toArray();
    data =
        experiments.stream()
            .flatMap(own -> own.data.cells().stream())
            .mapToDouble(Observations.Cell::value)
            .toArray();
    offsets = new double[data.length];
    noise = new double[count];
    Arrays.setAll(noise, s -> 0.1 * size(s));
  }

  /** The root mean square of some numbers over the cells of one series. */
  double rms(int own, IntToDoubleFunction ofCell) {
    return Math.sqrt(
        IntStream.range(0, data.length)
            .filter(k -> series[k] == own)
            .mapToDouble(ofCell)
            .filter(Double::isFinite)
            .map(x -> x * x)
            .average()
            .orElse(0));
  }

  double size(int own) {
    double size = rms(own, k -> data[k]);
    return size > 0 ? size : 1;
  }

  double[] values(double[] point) {
    return IntStream.range(0, point.length).mapToDouble(p -> free.get(p).value(point[p])).toArray();
  }

  private List<Optional<Response.Point>> runs(double[] point) {
    return responses.stream().map(own -> own.at(values(point))).toList();
  }

  /** What the method gives for each cell; empty if the model refuses the point. */
  Optional<double[]> outputs(double[] point) {
    List<Optional<Response.Point>> runs = runs(point);
    return Optional.of(runs)
        .filter(all -> all.stream().allMatch(Optional::isPresent))
        .map(
            all ->
                all.stream()
                    .flatMapToDouble(own -> DoubleStream.of(own.orElseThrow().outputs()))
                    .toArray());
  }

  /** A point that the model refuses looks very bad, so that the search steps back. */
  double[] residuals(double[] point) {
    double[] outputs = outputs(point).orElse(null);
    double[] residuals = new double[data.length];
    Arrays.setAll(
        residuals,
        k ->
            outputs == null
                ? REFUSED
                : Double.isFinite(outputs[k])
                    ? (outputs[k] + offsets[k] - data[k]) / noise[series[k]]
                    : MISSING);
    return residuals;
  }

  double cost(double[] point) {
    double[] residuals = residuals(point);
    return Doubles.dot(residuals, residuals);
  }

  /**
   * Has rough outputs differenced over these standard errors of the point, and says whether that is
   * far wider than before. Over a shorter step their jitter would pass for a slope.
   */
  boolean widen(double[] errors) {
    boolean wider = false;
    for (int p = 0; p < errors.length && responses.get(0).rough(); p++) {
      double width = Math.min(WIDEST, 2 * errors[p]) / responses.get(0).step();
      wider |= width > 2 * widths[p];
      widths[p] = width > widths[p] ? width : widths[p];
    }
    return wider;
  }

  RealMatrix jacobian(double[] point) {
    RealMatrix jacobian = new Array2DRowRealMatrix(data.length, point.length);
    double[] scales =
        IntStream.range(0, point.length).mapToDouble(p -> free.get(p).scale(point[p])).toArray();
    int first = 0;
    for (int e = 0; e < responses.size() && outputs(point).isPresent(); e++) {
      Response.Point here = runs(point).get(e).orElseThrow();
      double[][] slopes =
          responses
              .get(e)
              .slopes(
                  here,
                  IntStream.range(0, scales.length)
                      .mapToDouble(p -> scales[p] * widths[p])
                      .toArray(),
                  (p, value) -> value >= free.get(p).low() && value <= free.get(p).high());
      for (int k = 0; k < here.outputs().length; k++) {
        for (int p = 0; p < point.length; p++) {
          double slope = slopes[p][k] * scales[p] / noise[series[first + k]];
          jacobian.setEntry(first + k, p, Double.isFinite(slope) ? slope : 0);
        }
      }
      first += here.outputs().length;
    }
    return jacobian;
  }

  /**
   * Takes each series' noise from its residuals at a point, and says whether their ratios moved.
   */
  boolean reweigh(double[] point) {
    double[] residuals = residuals(point);
    double[] before = noise.clone();
    Arrays.setAll(noise, s -> Math.max(SUREST * size(s), before[s] * rms(s, k -> residuals[k])));
    DoubleSummaryStatistics ratios =
        IntStream.range(0, noise.length).mapToDouble(s -> noise[s] / before[s]).summaryStatistics();
    return ratios.getMax() > 1.2 * ratios.getMin();
  }

  double[] optimum(double[] from) {
    UnaryOperator<double[]> inside =
        point ->
            IntStream.range(0, point.length)
                .mapToDouble(
                    p -> Math.max(free.get(p).least(), Math.min(free.get(p).most(), point[p])))
                .toArray();
    return optimum(
        from,
        this::residuals,
        this::withinLimits,
        inside,
        responses.get(0).rough() ? ROUGH_TOLERANCE : COST_TOLERANCE);
  }

  /** A parameter that presses on one of its limits is held there. */
  private RealMatrix withinLimits(double[] point) {
    RealMatrix jacobian = jacobian(point);
    double[] uphill = jacobian.preMultiply(residuals(point));
    for (int p = 0; p < point.length; p++) {
      if (uphill[p] > 0
          ? point[p] <= free.get(p).least() + 1e-12
          : point[p] >= free.get(p).most() - 1e-12) {
        jacobian.setColumn(p, new double[data.length]);
      }
    }
    return jacobian;
  }

  /**
   * Searches over the move from {@code from}, since Hipparchus multiplies its bound on the first
   * step by the size of any start but 0. If it does not converge, the best point so far is given.
   */
  static double[] optimum(
      double[] from,
      UnaryOperator<double[]> residuals,
      Function<double[], RealMatrix> jacobian,
      UnaryOperator<double[]> inside,
      double tolerance) {
    RealVector origin = new ArrayRealVector(from);
    RealVector first = new ArrayRealVector(residuals.apply(from));
    double[] least = {first.getNorm()};
    double[] best = from.clone();
    ValueAndJacobianFunction model =
        new ValueAndJacobianFunction() {
          @Override
          public RealVector computeValue(double[] move) {
            double[] point = origin.add(new ArrayRealVector(move)).toArray();
            RealVector value = new ArrayRealVector(residuals.apply(point));
            if (value.getNorm() < least[0]) {
              least[0] = value.getNorm();
              System.arraycopy(point, 0, best, 0, point.length);
            }
            return value;
          }

          @Override
          public RealMatrix computeJacobian(double[] move) {
            return jacobian.apply(origin.add(new ArrayRealVector(move)).toArray());
          }

          @Override
          public Pair<RealVector, RealMatrix> value(RealVector move) {
            return new Pair<>(computeValue(move.toArray()), computeJacobian(move.toArray()));
          }
        };
    try {
      new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(0.5 * first.getL1Norm() + COST_TOLERANCE)
          .withCostRelativeTolerance(tolerance)
          .withParameterRelativeTolerance(10 * tolerance)
          .optimize(
              new LeastSquaresBuilder()
                  .start(new double[from.length])
                  .target(new double[first.getDimension()])
                  .maxEvaluations(MAX_EVALUATIONS)
                  .maxIterations(MAX_EVALUATIONS)
                  .lazyEvaluation(true)
                  .parameterValidator(
                      move ->
                          new ArrayRealVector(inside.apply(origin.add(move).toArray()))
                              .subtract(origin))
                  .model(model)
                  .build());
    } catch (MathIllegalStateException unconverged) {
      return best;
    }
    return best;
  }
}
