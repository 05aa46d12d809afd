package org.sluice.internal.study.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.Observations;
import org.sluice.internal.observe.Table;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Parallel;

/**
 * The residuals as a function of a point: the logarithm of each positive parameter, which keeps it
 * so.
 */
final class LeastSquares {
  private static final double NOISY_STEP = 0.03;

  /** Of each run, and of the parameters found. */
  private static final double TOLERANCE = 1e-8;

  /** Of a difference, in the logarithm of a parameter. */
  private static final double STEP = 1e-4;

  private static final double COST_TOLERANCE = 1e-9;

  static final double REFUSED = 1e9;

  final ParametricModel parametric;
  final Request request;
  final Observations data;
  final List<String> free;
  final double[] start;
  final double[] times;
  final int threads;

  LeastSquares(
      ParametricModel parametric,
      MethodChoice choice,
      Request asked,
      Observations data,
      List<String> free,
      double[] start) {
    Request single = choice.applyTo(asked, Request.Detail.MEASURES);
    Request request = single.with(Double.NaN, single.settings().tightened(TOLERANCE));
    this.parametric = parametric;
    this.data = data;
    this.free = free;
    this.start = start;
    threads = asked.settings().threads();
    times =
        DoubleStream.concat(
                DoubleStream.of(0), data.cells().stream().mapToDouble(Observations.Cell::time))
            .sorted()
            .distinct()
            .toArray();
    if (times.length < 2) {
      throw new Failure(StudyFault.Request.NO_TIME_AFTER_ZERO);
    }
    this.request =
        request.with(Double.NaN, Analysis.of(parametric.compile(), request, times).pinned());
  }

  double[] values(double[] point) {
    return IntStream.range(0, point.length)
        .mapToDouble(p -> start[p] > 0 ? start[p] * Math.exp(point[p]) : start[p] + point[p])
        .toArray();
  }

  Compiled compile(double[] point) {
    double[] values = values(point);
    return parametric
        .with(
            IntStream.range(0, values.length)
                .boxed()
                .collect(Collectors.toMap(free::get, p -> values[p])))
        .compile();
  }

  /** A point that the model refuses looks very bad, so that the search steps back. */
  double[] residuals(double[] point) {
    try {
      if (IntStream.range(0, point.length).anyMatch(p -> start[p] > 0 && Math.abs(point[p]) > 12)) {
        return Doubles.filled(data.cells().size(), REFUSED);
      }
      Table means = Analysis.of(compile(point), request, times).best().trajectory().means();
      return data.cells().stream()
          .mapToDouble(
              cell ->
                  means.get(Arrays.binarySearch(times, cell.time()), cell.queue()) - cell.length())
          .toArray();
    } catch (InputException | Failure refused) {
      return Doubles.filled(data.cells().size(), REFUSED);
    }
  }

  RealMatrix jacobian(double[] point, double[] here) {
    double step = request.methods().get(0) == MethodId.SIMULATION ? NOISY_STEP : STEP;
    List<double[]> ends =
        Parallel.map(
            threads,
            2 * point.length,
            k -> {
              double[] moved = point.clone();
              moved[k / 2] += k % 2 == 0 ? -step : step;
              return here[0] == REFUSED ? here : residuals(moved);
            });
    RealMatrix jacobian = new Array2DRowRealMatrix(here.length, point.length);
    for (int p = 0; p < point.length; p++) {
      RealVector below =
          new ArrayRealVector(ends.get(2 * p)[0] == REFUSED ? here : ends.get(2 * p));
      RealVector above =
          new ArrayRealVector(ends.get(2 * p + 1)[0] == REFUSED ? here : ends.get(2 * p + 1));
      boolean oneSided = ends.get(2 * p)[0] == REFUSED || ends.get(2 * p + 1)[0] == REFUSED;
      jacobian.setColumnVector(p, above.subtract(below).mapDivide(oneSided ? step : 2 * step));
    }
    return jacobian;
  }

  double until() {
    return times[times.length - 1];
  }

  double[] optimum(double[] from) {
    return optimum(from, this::residuals, this::jacobian);
  }

  /**
   * Searches over the move from {@code from}, since Hipparchus multiplies its bound on the first
   * step by the size of any start but 0.
   */
  static double[] optimum(
      double[] from,
      UnaryOperator<double[]> residuals,
      BiFunction<double[], double[], RealMatrix> jacobian) {
    RealVector origin = new ArrayRealVector(from);
    RealVector first = new ArrayRealVector(residuals.apply(from));
    try {
      return new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(0.5 * first.getL1Norm() + COST_TOLERANCE)
          .withCostRelativeTolerance(COST_TOLERANCE)
          .withParameterRelativeTolerance(TOLERANCE)
          .optimize(
              new LeastSquaresBuilder()
                  .start(new double[from.length])
                  .target(new double[first.getDimension()])
                  .maxEvaluations(500)
                  .maxIterations(500)
                  .model(
                      move -> {
                        double[] point = origin.add(move).toArray();
                        double[] here = residuals.apply(point);
                        return new Pair<>(new ArrayRealVector(here), jacobian.apply(point, here));
                      })
                  .build())
          .getPoint()
          .add(origin)
          .toArray();
    } catch (MathRuntimeException e) {
      throw new Failure(new StudyFault.FitDiverged(String.valueOf(e.getMessage())));
    }
  }
}
