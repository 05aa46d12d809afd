package org.sluice.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;
import org.sluice.error.InputException;
import org.sluice.internal.format.Observations;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.observe.Table;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Parallel;

/**
 * Parameter values that explain observed lengths, by Levenberg-Marquardt least squares.
 *
 * <p>Standard errors are the roots of the diagonal of {@code s^2 (J'J)^-1}, which assumes
 * independent errors of one size. They are NaN for parameters that the data cannot tell apart.
 */
public record Calibration(
    List<String> free,
    double[] values,
    double[] errors,
    double rms,
    int observations,
    Observations data,
    Analysis fitted,
    List<Finding> warnings) {
  public static Calibration of(
      ParametricModel parametric,
      Compiled compiled,
      Request asked,
      Observations data,
      List<String> free) {
    if (free.isEmpty() || Set.copyOf(free).size() < free.size()) {
      throw new Failure(StudyFault.Request.FREE_NOT_DISTINCT);
    }
    double[] start =
        free.stream().mapToDouble(name -> ParametricModel.value(compiled.model(), name)).toArray();
    for (int p = 0; p < start.length; p++) {
      if (start[p] % 1 == 0 && parametric.whole(free.get(p), start[p])) {
        throw new Failure(new StudyFault.WholeParameter(free.get(p)));
      }
    }
    if (data.cells().size() < free.size()) {
      throw new Failure(new StudyFault.TooFewObservations(data.cells().size(), free.size()));
    }
    Request single = asked.withQueues(data.queues()).single(compiled, false);
    Search search =
        new Search(
            parametric,
            single.with(Double.NaN, single.settings().tightened(1e-8)),
            data,
            free,
            start,
            asked.settings().threads());
    double[] point = search.optimum();
    double[] residuals = search.residuals(point);
    double squares = Doubles.dot(residuals, residuals);
    List<Finding> warnings = new ArrayList<>(Finding.fromReader(compiled.model().warnings()));
    double[] errors =
        errors(
            search.jacobian(point, residuals),
            squares / (residuals.length - free.size()),
            free,
            warnings);
    double[] values = search.values(point);
    Arrays.setAll(errors, p -> errors[p] * (start[p] > 0 ? values[p] : 1));
    for (int p = 0; p < values.length; p++) {
      if (errors[p] > Math.abs(values[p])) {
        warnings.add(new StudyFinding.HardlyDetermined(free.get(p)));
      }
    }
    Request dense =
        new Request(
            single.methods(),
            search.times[search.times.length - 1],
            asked.points(),
            data.queues(),
            single.settings(),
            false,
            "auto");
    return new Calibration(
        free,
        values,
        errors,
        Math.sqrt(squares / residuals.length),
        residuals.length,
        data,
        Analysis.of(search.compile(point), dense),
        warnings);
  }

  private static double[] errors(
      RealMatrix jacobian, double variance, List<String> free, List<Finding> warnings) {
    int size = free.size();
    double[] norms =
        IntStream.range(0, size).mapToDouble(p -> jacobian.getColumnVector(p).getNorm()).toArray();
    double largest = DoubleStream.of(norms).max().orElseThrow();
    RealMatrix scaled = jacobian.copy();
    for (int p = 0; p < size; p++) {
      scaled.setColumnVector(
          p,
          jacobian
              .getColumnVector(p)
              .mapMultiply(norms[p] > 1e-7 * largest + 1e-9 ? 1 / norms[p] : 0));
    }
    SingularValueDecomposition parts = new SingularValueDecomposition(scaled);
    double[] errors = new double[size];
    for (int k = 0; k < size; k++) {
      double singular = parts.getSingularValues()[k];
      double[] direction = parts.getV().getColumn(k);
      List<String> tied =
          IntStream.range(0, size)
              .filter(p -> Math.abs(direction[p]) > 0.05)
              .mapToObj(free::get)
              .toList();
      if (singular < 0.01) {
        warnings.add(new StudyFinding.Confounded(tied, singular >= 1e-4));
      }
      for (int p = 0; p < size; p++) {
        errors[p] +=
            singular >= 1e-4
                ? Math.pow(direction[p] / singular, 2)
                : Math.abs(direction[p]) > 0.05 ? Double.NaN : 0;
      }
    }
    Arrays.setAll(
        errors,
        p -> Double.isFinite(variance) ? Math.sqrt(variance * errors[p]) / norms[p] : Double.NaN);
    return errors;
  }

  /**
   * The residuals as a function of a point: the logarithm of each positive parameter, which keeps
   * it so.
   */
  private static final class Search {
    static final double REFUSED = 1e9;

    final ParametricModel parametric;
    final Request request;
    final Observations data;
    final List<String> free;
    final double[] start;
    final double[] times;
    final int threads;

    Search(
        ParametricModel parametric,
        Request request,
        Observations data,
        List<String> free,
        double[] start,
        int threads) {
      this.parametric = parametric;
      this.data = data;
      this.free = free;
      this.start = start;
      this.threads = threads;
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
        if (IntStream.range(0, point.length)
            .anyMatch(p -> start[p] > 0 && Math.abs(point[p]) > 12)) {
          return Doubles.filled(data.cells().size(), REFUSED);
        }
        Table means = Analysis.of(compile(point), request, times).best().trajectory().means();
        return data.cells().stream()
            .mapToDouble(
                cell ->
                    means.get(Arrays.binarySearch(times, cell.time()), cell.queue())
                        - cell.length())
            .toArray();
      } catch (InputException | Failure refused) {
        return Doubles.filled(data.cells().size(), REFUSED);
      }
    }

    RealMatrix jacobian(double[] point, double[] here) {
      double step = request.methods().get(0) == MethodId.SIMULATION ? 0.03 : 1e-4;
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

    double[] optimum() {
      try {
        return new LevenbergMarquardtOptimizer()
            .withInitialStepBoundFactor(
                0.5 * DoubleStream.of(residuals(new double[start.length])).map(Math::abs).sum()
                    + 1e-9)
            .withCostRelativeTolerance(1e-9)
            .withParameterRelativeTolerance(1e-8)
            .optimize(
                new LeastSquaresBuilder()
                    .start(new double[start.length])
                    .target(new double[data.cells().size()])
                    .maxEvaluations(500)
                    .maxIterations(500)
                    .model(
                        point -> {
                          double[] here = residuals(point.toArray());
                          return new Pair<>(
                              new ArrayRealVector(here), jacobian(point.toArray(), here));
                        })
                    .build())
            .getPoint()
            .toArray();
      } catch (MathRuntimeException e) {
        throw new Failure(new StudyFault.FitDiverged(String.valueOf(e.getMessage())));
      }
    }
  }
}
