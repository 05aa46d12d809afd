package org.sluice.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.Observations;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Planner;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Doubles;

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
    MethodChoice choice,
    List<Finding> warnings) {
  /** About how many runs a fit takes for each column of its Jacobian, at its tight tolerance. */
  private static final double RUNS_A_PARAMETER = 12;

  /** A direction with a smaller singular value is not determined at all. */
  private static final double SINGULAR = 1e-4;

  /** A column smaller than this fraction of the largest, or than the absolute one, is 0. */
  private static final double IDLE = 1e-7;

  private static final double IDLE_ABSOLUTE = 1e-9;
  private static final double INVOLVED = 0.05;

  public static Calibration of(
      ParametricModel parametric,
      Compiled compiled,
      Request asked,
      Observations data,
      List<String> free) {
    requireFittable(parametric, compiled.model(), data, free);
    Request request = asked.forStudy(compiled).withQueues(data.queues());
    MethodChoice choice = MethodChoice.unchecked(request, compiled, Request.Detail.MEASURES);
    LeastSquares search = new LeastSquares(parametric, choice, request, data, free);
    double[] point = search.optimum(new double[free.size()]);
    if (request.methods().isEmpty()) {
      // The quickest method gets near; whether it is good enough is judged there.
      Compiled near = search.compile(point);
      Request survey = request.with(search.until(), request.settings());
      double count = RUNS_A_PARAMETER * (2 * free.size() + 1);
      choice =
          Planner.study(
              compiled,
              survey,
              Request.Detail.MEASURES,
              List.of(),
              List.of(() -> near),
              count,
              MethodChoice.Use.DERIVATIVES);
      if (choice.method() != Solvers.quickest(compiled)) {
        search = new LeastSquares(parametric, choice, request, data, free);
        point = search.optimum(point);
      }
    }
    double[] residuals = search.residuals(point);
    double squares = Doubles.dot(residuals, residuals);
    List<Finding> warnings = new ArrayList<>(choice.caveats());
    warnings.addAll(0, Finding.fromReader(data.warnings()));
    double variance = squares / (residuals.length - free.size());
    double[] errors = errors(search.jacobian(point, residuals), variance, free, warnings);
    double[] values = search.values(point);
    for (int p = 0; p < values.length; p++) {
      errors[p] *= search.scale(point, p);
      if (errors[p] > Math.abs(values[p])) {
        warnings.add(new StudyFinding.HardlyDetermined(free.get(p)));
      }
    }
    Request single = choice.applyTo(request, Request.Detail.EVERYTHING);
    Request dense = single.with(search.until(), single.settings().withoutDetails());
    Analysis fitted = Analysis.of(search.compile(point), dense);
    double rms = Math.sqrt(squares / residuals.length);
    return new Calibration(
        free, values, errors, rms, residuals.length, data, fitted, choice, warnings);
  }

  public Accuracy accuracy() {
    return choice.accuracyWith(fitted);
  }

  private static void requireFittable(
      ParametricModel parametric, Model model, Observations data, List<String> free) {
    if (free.isEmpty() || Set.copyOf(free).size() < free.size()) {
      throw new Failure(StudyFault.Request.FREE_NOT_DISTINCT);
    }
    for (String name : free) {
      if (parametric.whole(name, model)) {
        throw new Failure(new StudyFault.WholeParameter(name));
      }
    }
    if (data.cells().size() < free.size()) {
      throw new Failure(new StudyFault.TooFewObservations(data.cells().size(), free.size()));
    }
  }

  private static double[] errors(
      RealMatrix jacobian, double variance, List<String> free, List<Finding> warnings) {
    int size = free.size();
    double[] norms =
        IntStream.range(0, size).mapToDouble(p -> jacobian.getColumnVector(p).getNorm()).toArray();
    double largest = DoubleStream.of(norms).max().orElseThrow();
    RealMatrix scaled = jacobian.copy();
    for (int p = 0; p < size; p++) {
      double scale = norms[p] > IDLE * largest + IDLE_ABSOLUTE ? 1 / norms[p] : 0;
      scaled.setColumnVector(p, jacobian.getColumnVector(p).mapMultiply(scale));
    }
    SingularValueDecomposition parts = new SingularValueDecomposition(scaled);
    double[] errors = new double[size];
    for (int k = 0; k < size; k++) {
      double singular = parts.getSingularValues()[k];
      double[] direction = parts.getV().getColumn(k);
      List<String> tied =
          IntStream.range(0, size)
              .filter(p -> Math.abs(direction[p]) > INVOLVED)
              .mapToObj(free::get)
              .toList();
      if (singular < 0.01) {
        warnings.add(new StudyFinding.Confounded(tied, singular >= SINGULAR));
      }
      for (int p = 0; p < size; p++) {
        if (singular >= SINGULAR) {
          errors[p] += Math.pow(direction[p] / singular, 2);
        } else if (Math.abs(direction[p]) > INVOLVED) {
          errors[p] = Double.NaN;
        }
      }
    }
    Arrays.setAll(
        errors,
        p -> Double.isFinite(variance) ? Math.sqrt(variance * errors[p]) / norms[p] : Double.NaN);
    return errors;
  }
}
