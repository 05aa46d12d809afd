package org.sluice.internal.study.sensitivity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.OrderEstimate;
import org.sluice.internal.plan.Planner;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.study.Gradients;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Parallel;
import org.sluice.internal.util.Work;

/**
 * {@code d log(measure) / d log(parameter)} for each parameter, queue and measure, from the {@link
 * Gradients} of the equations or else by central differences. A whole-number parameter moves by
 * one. NaN where either value is 0 or missing.
 *
 * @param values by parameter, queue and measure
 * @param margins of the values, likewise; NaN where nothing checks them
 */
public record Elasticities(
    Analysis base,
    MethodChoice choice,
    List<String> parameters,
    List<Measure> extras,
    double[][][] values,
    double[][][] margins,
    List<Finding> warnings) {
  public static final List<String> MEASURES =
      List.of("peak", "settling_time", "steady", "overshoot");

  /** The fraction by which a parameter is moved, for an ODE and for simulation. */
  private static final double STEP = 1e-3;

  private static final double NOISY_STEP = 0.05;
  private static final double TOLERANCE = 1e-8;

  /** A tight tolerance makes a run this many times as long. */
  private static final double TIGHTNESS = 2;

  /**
   * Simulation takes its differences this many times, each with other random numbers and half of
   * the runs.
   */
  private static final int REPLICATES = 6;

  /** The seconds of work that the elasticities by another method may take. */
  private static final double OPINION = 10;

  public static Elasticities of(
      ParametricModel parametric, Compiled compiled, Request asked, List<Measure> named) {
    List<Measure> extras =
        named.isEmpty() && compiled.model().asksWaits()
            ? Measure.usual(compiled.model())
            : named.stream().filter(own -> !MEASURES.contains(own.word())).toList();
    Request.Detail detail = Measure.detail(extras);
    List<String> names = List.copyOf(compiled.model().parameters().keySet());
    if (names.isEmpty()) {
      throw new Failure(StudyFault.Request.NO_PARAMETERS);
    }
    int[] reported = asked.forStudy(compiled).reported(compiled.model());
    MethodChoice choice =
        Planner.study(
            compiled,
            asked,
            detail,
            Measure.statistics(extras, compiled.model(), reported),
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
    Function<Request, double[][][]> table =
        how -> table(parametric, names, how, base, extras, asked.settings().threads());
    if (choice.method() == MethodId.SIMULATION) {
      Settings halved = request.settings().withRuns(Math.max(1, request.settings().runs() / 2));
      List<double[][][]> replicates =
          IntStream.range(0, REPLICATES)
              .mapToObj(r -> table.apply(request.with(halved.withSeed(halved.seed() + r))))
              .toList();
      return new Elasticities(
          base,
          choice,
          names,
          extras,
          combined(replicates, own -> DoubleStream.of(finite(own)).average().orElse(Double.NaN)),
          combined(replicates, own -> Confidence.ofMean(finite(own))),
          warnings);
    }
    double[][][] values = table.apply(request);
    Accuracy accuracy = choice.accuracyWith(base);
    if (!accuracy.checked()
        || (accuracy.basis() == Accuracy.Ground.EXACT
            && Solvers.exact(choice.method(), compiled))) {
      return new Elasticities(
          base,
          choice,
          names,
          extras,
          values,
          combined(List.<double[][][]>of(values), own -> 0 * own[0] * accuracy.error()),
          warnings);
    }
    Function<MethodId, double[][][]> by =
        method ->
            Optional.of(method)
                .filter(other -> other != choice.method() && Solvers.supports(other, compiled))
                .flatMap(
                    other ->
                        Work.attempt(
                            OPINION,
                            () ->
                                opinion(
                                    parametric,
                                    compiled,
                                    names,
                                    request.by(List.of(other), request.effort()),
                                    extras)))
                .orElseGet(() -> combined(List.<double[][][]>of(values), own -> Double.NaN));
    MethodId next = choice.method() == MethodId.MOMENTS ? MethodId.MARGINAL : MethodId.MOMENTS;
    return new Elasticities(
        base,
        choice,
        names,
        extras,
        values,
        combined(
            List.of(values, by.apply(next), by.apply(MethodId.FLUID)),
            own -> margin(own, accuracy.error())),
        warnings);
  }

  /** The elasticities by another method, on this thread. */
  private static double[][][] opinion(
      ParametricModel parametric,
      Compiled compiled,
      List<String> names,
      Request request,
      List<Measure> extras) {
    return table(parametric, names, request, Analysis.of(compiled, request), extras, 1);
  }

  private static double[][][] table(
      ParametricModel parametric,
      List<String> names,
      Request request,
      Analysis base,
      List<Measure> extras,
      int threads) {
    IntFunction<Optional<double[][]>> derived = derived(parametric, names, base, extras);
    return Parallel.map(
            threads,
            names.size(),
            p ->
                derived
                    .apply(p)
                    .orElseGet(() -> row(parametric, names.get(p), request, base, extras)))
        .toArray(double[][][]::new);
  }

  /** Each parameter's elasticities, if the equations give them. */
  private static IntFunction<Optional<double[][]>> derived(
      ParametricModel parametric, List<String> names, Analysis base, List<Measure> extras) {
    List<Statistic> statistics = new ArrayList<>();
    for (int k = 0; k < base.size(); k++) {
      for (String name : MEASURES) {
        boolean eventual = name.equals("peak") && !Double.isNaN(base.measures().whole(k).peak());
        statistics.add(Statistic.ofQueue(k, eventual ? "eventual_peak" : name));
      }
      for (Measure measure : extras) {
        statistics.add(measure.statistic(base.model(), base.problem().reported(), k));
      }
    }
    // Under rates that never stay, no late time stands for the steady state.
    if (!Gradients.possible(base.best().method())
        || !statistics.stream().allMatch(Gradients::gives)
        || !base.problem().compiled().schedulesEnd()) {
      return p -> Optional.empty();
    }
    Gradients gradients = new Gradients(parametric, names, base);
    List<double[]> slopes =
        gradients
            .at(statistics, DoubleStream.empty(), /* flows= */ false)
            .map(tangent -> statistics.stream().map(own -> gradients.of(own, tangent)).toList())
            .orElse(List.of());
    return p -> {
      if (slopes.isEmpty() || !gradients.covers(p)) {
        return Optional.empty();
      }
      double value = ParametricModel.value(base.model(), names.get(p));
      double[][] row = new double[base.size()][];
      for (int k = 0; k < row.length; k++) {
        double[] own = measures(base, k, extras);
        int first = k * own.length;
        row[k] =
            IntStream.range(0, own.length)
                .mapToDouble(m -> elasticity(slopes.get(first + m)[p], value, own[m]))
                .toArray();
      }
      return Optional.of(row);
    };
  }

  private static double elasticity(double slope, double parameter, double measure) {
    double elasticity = slope * parameter / measure;
    return Double.isFinite(elasticity) && parameter != 0 ? elasticity + 0.0 : Double.NaN;
  }

  /**
   * From an approximate elasticity and those by the next order and by the fluid, as an error is
   * estimated. No slope is surer than the values between which it is taken.
   */
  private static double margin(double[] orders, double error) {
    double scale = Math.max(1, Math.abs(orders[0]));
    return scale
        * (error
            + OrderEstimate.from(
                Math.abs(orders[1] - orders[0]) / scale, Math.abs(orders[2] - orders[0]) / scale));
  }

  /** All but the NaNs, or nothing if those are the greater part. */
  private static double[] finite(double[] values) {
    double[] finite = DoubleStream.of(values).filter(Double::isFinite).toArray();
    return 2 * finite.length > values.length ? finite : new double[0];
  }

  /** A table in which each entry is a function of that entry in some others. */
  private static double[][][] combined(
      List<double[][][]> tables, ToDoubleFunction<double[]> function) {
    double[][][] first = tables.get(0);
    return IntStream.range(0, first.length)
        .mapToObj(
            p ->
                IntStream.range(0, first[p].length)
                    .mapToObj(
                        k ->
                            IntStream.range(0, first[p][k].length)
                                .mapToDouble(
                                    m ->
                                        function.applyAsDouble(
                                                tables.stream()
                                                    .mapToDouble(table -> table[p][k][m])
                                                    .toArray())
                                            + 0.0)
                                .toArray())
                    .toArray(double[][]::new))
        .toArray(double[][][]::new);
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
        row[k][m] = elasticity((high[m] - low[m]) / span, value, own[m]);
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

  /**
   * The usual ones do not depend on the end of the run, but for the peak of a queue that grows for
   * good.
   */
  private static double[] measures(Analysis analysis, int k, List<Measure> extras) {
    Measures.Eventual whole = analysis.measures().whole(k);
    return DoubleStream.concat(
            DoubleStream.of(
                Double.isNaN(whole.peak()) ? analysis.measures().peak()[k] : whole.peak(),
                whole.settlingTime(),
                analysis.measures().steady()[k],
                analysis.measures().overshoot(k)),
            extras.stream().mapToDouble(measure -> measure.in(analysis, k)))
        .toArray();
  }

  /** Whether an elasticity can be told from 0. One that nothing checks is taken at its word. */
  public boolean distinct(int parameter, int queue, int measure) {
    double size = Math.abs(values[parameter][queue][measure]);
    return size > 0 && !(size <= margins[parameter][queue][measure]);
  }

  /** The parameters' indices, the strongest first, and last those that cannot be told from 0. */
  public int[] ranked(int queue, int measure) {
    // An elasticity that is NaN sorts last.
    return IntStream.range(0, parameters.size())
        .boxed()
        .sorted(
            Comparator.<Integer, Boolean>comparing(p -> !distinct(p, queue, measure))
                .thenComparingDouble(p -> -Math.abs(values[p][queue][measure])))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
