package org.sluice.internal.study.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.Criterion;
import org.sluice.internal.study.Gradients;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.MeasureFormula;
import org.sluice.internal.study.NamedSeries;
import org.sluice.internal.study.Response;
import org.sluice.internal.util.Doubles;

/**
 * An objective and some constraints, as functions of the chosen values and of a run's measures. The
 * objective is to be made least, and each constraint at most 0.
 *
 * <p>The outputs of a run are its measures, and then the curve under each that is an extreme. A
 * peak is not smooth in a schedule, so the search keeps the whole curve under a level.
 */
final class Goals implements Response.Outputs {
  /** What a constraint that has no value counts as, and the least that a broken one does. */
  private static final double UNKNOWN = 10;

  private static final double BARELY = 1e-9;

  final List<Measure> measures;

  /** For each measure, its curve or null. */
  final List<@Nullable NamedSeries> curves = new ArrayList<>();

  /** A measure's correction is a factor, and then a shift. */
  final double[] factors;

  final double[] shifts;

  /** How far below 0 each constraint is aimed, for the error of its check. */
  final double[] slacks;

  private final Space space;
  private final Model model;
  private final Map<String, Expression> derived;
  private final MeasureFormula objective;
  private final double sign;
  private final List<Criterion.Test> tests;

  Goals(
      Space space,
      Model model,
      MeasureFormula objective,
      boolean greatest,
      List<Criterion.Test> tests) {
    this.space = space;
    this.model = model;
    this.objective = objective;
    this.tests = tests;
    sign = greatest ? -1 : 1;
    derived = space.parametric().source().derived(space.parametric().settings());
    measures =
        Stream.concat(
                objective.measures().values().stream(),
                new Criterion(List.of(tests)).measures().stream())
            .distinct()
            .toList();
    measures.forEach(measure -> curves.add(NamedSeries.under(measure).orElse(null)));
    factors = Doubles.filled(measures.size(), 1);
    shifts = new double[measures.size()];
    slacks = new double[tests.size()];
  }

  int constraints() {
    return tests.size();
  }

  @Override
  public double[] of(Analysis run) {
    return DoubleStream.concat(
            measures.stream().mapToDouble(measure -> measure.in(run, 0)),
            curves.stream()
                .filter(Objects::nonNull)
                .flatMapToDouble(curve -> DoubleStream.of(curve.in(run))))
        .toArray();
  }

  private Statistic statistic(int m, Analysis run) {
    return measures.get(m).statistic(run.model(), run.problem().reported(), 0);
  }

  @Override
  public Optional<double[][]> slopes(Analysis run, Gradients gradients) {
    List<NamedSeries> followed = curves.stream().filter(Objects::nonNull).toList();
    if (measures.isEmpty() || measures.stream().anyMatch(Measure::verdict)) {
      return Optional.empty();
    }
    List<Statistic> statistics =
        IntStream.range(0, measures.size()).mapToObj(m -> statistic(m, run)).toList();
    if (!statistics.stream().allMatch(Gradients::gives)) {
      return Optional.empty();
    }
    double[] times = run.problem().times();
    return gradients
        .at(
            statistics,
            followed.isEmpty() ? DoubleStream.empty() : DoubleStream.of(times),
            /* flows= */ false)
        .map(
            tangent ->
                Stream.concat(
                        statistics.stream().map(own -> gradients.of(own, tangent)),
                        followed.stream()
                            .flatMap(
                                curve ->
                                    DoubleStream.of(times)
                                        .mapToObj(time -> curve.slopes(run, tangent, time))))
                    .toArray(double[][]::new));
  }

  /** The measures of a run by the search's method, as the last check would have them. */
  double[] corrected(double[] outputs) {
    return IntStream.range(0, measures.size())
        .mapToDouble(m -> factors[m] * outputs[m] + shifts[m])
        .toArray();
  }

  /** A loss or a tail is out by a factor, and so is what a service level lacks. */
  void correct(double[] own, double[] checked) {
    for (int m = 0; m < measures.size(); m++) {
      double origin = measures.get(m).name().matches(".*(service_level|completed)") ? 1 : 0;
      double factor = (checked[m] - origin) / (own[m] - origin);
      factors[m] = factor > 0.1 && factor < 10 ? factor : 1;
      double shift = checked[m] - factors[m] * own[m];
      shifts[m] = Double.isFinite(shift) ? shift : 0;
    }
  }

  /** Aims each constraint inside its limit by the margins of a checked run. */
  void allowFor(double[] values, double[] checked, Analysis run) {
    Arrays.fill(slacks, 0);
    for (int m = 0; m < measures.size(); m++) {
      double margin = margin(m, run);
      double[] moved = checked.clone();
      moved[m] += Double.isFinite(margin) ? margin : 0;
      for (int j = 0; j < slacks.length; j++) {
        double change = Math.abs(function(j + 1, values, moved) - function(j + 1, values, checked));
        slacks[j] += Double.isFinite(change) ? change : 0;
      }
    }
  }

  double margin(int m, Analysis run) {
    return Measure.statistics(List.of(measures.get(m)), run.model(), run.problem().reported())
        .stream()
        .mapToDouble(run::margin)
        .findFirst()
        .orElse(Double.NaN);
  }

  private double parameter(String name, double[] values) {
    int p = space.names().indexOf(name);
    Expression definition = derived.get(name);
    return p >= 0
        ? values[p]
        : definition != null
            ? definition.bind(own -> Algebra.of(parameter(own.name(), values))).at(0, 0)
            : model.parameters().getOrDefault(name, Math.PI);
  }

  double value(MeasureFormula formula, double[] values, double[] measured) {
    return formula.value(
        name -> parameter(name, values), measure -> measured[measures.indexOf(measure)]);
  }

  double objective(double[] values, double[] measured) {
    return value(objective, values, measured);
  }

  /**
   * The objective for 0, and else that constraint, counted from 1. Far above its limit a constraint
   * is a logarithm, in which losses and tails are nearly linear.
   */
  double function(int j, double[] values, double[] measured) {
    if (j == 0) {
      return sign * objective(values, measured);
    }
    Criterion.Test test = tests.get(j - 1);
    double left = value(test.left(), values, measured);
    double right = value(test.right(), values, measured);
    boolean level =
        test.left()
                .alone()
                .filter(own -> own.name().matches(".*(service_level|completed)"))
                .isPresent()
            && right < 1;
    double origin = level ? 1 : 0;
    double scale = right == origin ? 1 : Math.abs(right - origin) / 4;
    return (test.comparison().atMost() ? 1 : -1)
        * (FastMath.asinh((left - origin) / scale) - FastMath.asinh((right - origin) / scale));
  }

  boolean holds(int j, double[] values, double[] measured) {
    Criterion.Test test = tests.get(j);
    return test.comparison()
        .holds(value(test.left(), values, measured), value(test.right(), values, measured));
  }

  List<String> broken(double[] values, double[] measured) {
    return IntStream.range(0, tests.size())
        .filter(j -> !holds(j, values, measured))
        .mapToObj(j -> tests.get(j).comparison().text().replace("`", ""))
        .toList();
  }

  /** How far the constraints are from holding, with their slacks if {@code safely}. */
  double violation(double[] values, double[] measured, boolean safely) {
    double sum = 0;
    for (int j = 0; j < tests.size(); j++) {
      double excess = function(j + 1, values, measured) + (safely ? slacks[j] : 0);
      boolean holds = holds(j, values, measured);
      sum +=
          !Double.isFinite(excess) ? (holds ? 0 : UNKNOWN) : Math.max(holds ? 0 : BARELY, excess);
    }
    return sum;
  }
}
