package org.sluice.internal.study.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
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
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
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

  private static final double REFUSED = 1e9;

  private final ParametricModel parametric;
  private final Request request;
  private final Observations data;
  private final List<String> free;
  private final double[] start;
  private final double[] times;
  private final int threads;

  LeastSquares(
      ParametricModel parametric,
      MethodChoice choice,
      Request asked,
      Observations data,
      List<String> free) {
    this.parametric = parametric;
    this.data = data;
    this.free = free;
    threads = asked.settings().threads();
    DoubleStream observed = data.cells().stream().mapToDouble(Observations.Cell::time);
    times = DoubleStream.concat(DoubleStream.of(0), observed).sorted().distinct().toArray();
    if (times.length < 2) {
      throw new Failure(StudyFault.Request.NO_TIME_AFTER_ZERO);
    }
    Request single = choice.applyTo(asked, Request.Detail.MEASURES);
    Analysis first =
        Analysis.of(
            parametric.compile(), single.with(single.settings().tightened(TOLERANCE)), times);
    request = single.with(first.pinned());
    start = free.stream().mapToDouble(name -> ParametricModel.value(first.model(), name)).toArray();
  }

  /** The derivative of a parameter by its coordinate. */
  double scale(double[] point, int p) {
    return start[p] > 0 ? values(point)[p] : 1;
  }

  double[] values(double[] point) {
    return IntStream.range(0, point.length)
        .mapToDouble(p -> start[p] > 0 ? start[p] * Math.exp(point[p]) : start[p] + point[p])
        .toArray();
  }

  Compiled compile(double[] point) {
    double[] values = values(point);
    Map<String, Double> settings = new HashMap<>();
    IntStream.range(0, values.length).forEach(p -> settings.put(free.get(p), values[p]));
    return parametric.with(settings).compile();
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
              at -> means.get(Arrays.binarySearch(times, at.time()), at.queue()) - at.length())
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
      double[] below = ends.get(2 * p);
      double[] above = ends.get(2 * p + 1);
      RealVector rise =
          new ArrayRealVector(above[0] == REFUSED ? here : above)
              .subtract(new ArrayRealVector(below[0] == REFUSED ? here : below));
      boolean oneSided = below[0] == REFUSED || above[0] == REFUSED;
      jacobian.setColumnVector(p, rise.mapDivide(oneSided ? step : 2 * step));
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
