package org.sluice.internal.study.sensitivity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Planner;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Parallel;

/**
 * {@code d log(measure) / d log(parameter)} for each parameter, queue and measure, by central
 * differences. A whole-number parameter moves by one. NaN where either value is 0 or missing.
 *
 * @param values by parameter, queue and measure
 */
public record Elasticities(
    Analysis base,
    MethodChoice choice,
    List<String> parameters,
    List<Measure> extras,
    double[][][] values,
    List<Finding> warnings) {
  public static final List<String> MEASURES = List.of("peak", "settling_time", "steady");

  /** The fraction by which a parameter is moved, for an ODE and for simulation. */
  private static final double STEP = 1e-3;

  private static final double NOISY_STEP = 0.05;
  private static final double TOLERANCE = 1e-8;

  /** A tight tolerance makes a run this many times as long. */
  private static final double TIGHTNESS = 2;

  public static Elasticities of(
      ParametricModel parametric, Compiled compiled, Request asked, List<Measure> named) {
    List<Measure> extras =
        named.isEmpty() && compiled.model().asksWaits() ? Measure.usual(compiled.model()) : named;
    Request.Detail detail = Measure.detail(extras);
    List<String> names = List.copyOf(compiled.model().parameters().keySet());
    if (names.isEmpty()) {
      throw new Failure(StudyFault.Request.NO_PARAMETERS);
    }
    asked.forStudy(compiled).reported(compiled.model());
    MethodChoice choice =
        Planner.study(
            compiled,
            asked,
            detail,
            List.of(() -> compiled),
            TIGHTNESS * (2 * names.size() + 1),
            MethodChoice.Use.DERIVATIVES);
    Request single = choice.applyTo(asked, detail);
    Analysis base = Analysis.of(compiled, single.with(single.settings().tightened(TOLERANCE)));
    boolean endPicked = Double.isNaN(asked.end(compiled.model()));
    Request request =
        single.with(endPicked ? base.problem().until() : asked.until(), base.pinned());
    List<Finding> warnings = new ArrayList<>(base.warnings());
    warnings.addAll(choice.caveats());
    names.stream()
        .filter(name -> ParametricModel.value(compiled.model(), name) == 0)
        .forEach(name -> warnings.add(new StudyFinding.ZeroParameter(name)));
    if (choice.method() == MethodId.SIMULATION) {
      warnings.add(new StudyFinding.NoisyElasticities());
    }
    List<double[][]> rows =
        Parallel.map(
            asked.settings().threads(),
            names.size(),
            p -> row(parametric, names.get(p), request, base, extras));
    return new Elasticities(base, choice, names, extras, rows.toArray(double[][][]::new), warnings);
  }

  public Accuracy accuracy() {
    return choice.accuracyWith(base);
  }

  /** The usual measures, and then the further ones. */
  public List<String> measures() {
    return Stream.concat(MEASURES.stream(), extras.stream().map(Measure::word)).toList();
  }

  private static double[][] row(
      ParametricModel parametric,
      String name,
      Request request,
      Analysis base,
      List<Measure> extras) {
    double value = ParametricModel.value(base.model(), name);
    double fraction = base.best().method() == MethodId.SIMULATION ? NOISY_STEP : STEP;
    double step = parametric.whole(name, base.model()) ? 1 : Math.abs(value) * fraction;
    Analysis below = moved(parametric, name, value - step, request, base);
    Analysis above = moved(parametric, name, value + step, request, base);
    double span =
        ParametricModel.value(above.model(), name) - ParametricModel.value(below.model(), name);
    double[][] row = new double[base.size()][MEASURES.size() + extras.size()];
    for (int k = 0; k < row.length; k++) {
      double[] high = measures(above, k, extras);
      double[] low = measures(below, k, extras);
      double[] own = measures(base, k, extras);
      for (int m = 0; m < own.length; m++) {
        double elasticity = (high[m] - low[m]) / span * value / own[m];
        row[k][m] = Double.isFinite(elasticity) && value != 0 ? elasticity + 0.0 : Double.NaN;
      }
    }
    return row;
  }

  /** The run at another value, or the base run if the model does not allow that value. */
  private static Analysis moved(
      ParametricModel parametric, String name, double value, Request request, Analysis base) {
    try {
      return Analysis.of(parametric.compile(name, value), request);
    } catch (InputException | Failure outOfRange) {
      if (Failure.faultOf(outOfRange) instanceof Fault.Refusal) {
        return base;
      }
      throw outOfRange;
    }
  }

  /** The usual ones do not depend on the end of the run. */
  private static double[] measures(Analysis analysis, int k, List<Measure> extras) {
    Measures.Eventual whole = analysis.measures().whole(k);
    return DoubleStream.concat(
            DoubleStream.of(whole.peak(), whole.settlingTime(), analysis.measures().steady()[k]),
            extras.stream().mapToDouble(measure -> measure.in(analysis, k)))
        .toArray();
  }

  /** The parameters' indices, the strongest first. */
  public int[] ranked(int queue, int measure) {
    // An elasticity that is NaN sorts last.
    return IntStream.range(0, parameters.size())
        .boxed()
        .sorted(Comparator.comparingDouble(p -> -Math.abs(values[p][queue][measure])))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
