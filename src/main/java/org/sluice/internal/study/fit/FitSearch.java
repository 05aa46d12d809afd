package org.sluice.internal.study.fit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.random.HaltonSequenceGenerator;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.Observations;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Planner;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Setup;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.Response;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Work;

/**
 * Makes a fit. The quickest equations search from several starts. The method that a study would
 * choose there refines the best, and a checked run corrects that by their difference.
 */
final class FitSearch {
  /** So many points are tried for each parameter, and the search starts from the best few. */
  private static final int TRIED = 8;

  private static final int STARTS = 3;

  /** The seconds of work after which no further start is searched from. */
  private static final double SECONDS = 6;

  /** About how many runs a refinement takes for each parameter. */
  private static final double RUNS_A_PARAMETER = 12;

  private static final int SINGLE_RUNS = 24;
  private static final double SECONDS_OF_SINGLE_RUNS = 4;

  /** A misfit of this many times the noise that is expected is no chance. */
  private static final double FAR = 3;

  private final ParametricModel parametric;
  private final Compiled compiled;
  private final Request request;
  private final Request.Detail detail;
  private final List<Experiment> experiments;
  private final List<Free> free;
  private final DoubleConsumer progress;

  FitSearch(
      ParametricModel parametric,
      Compiled compiled,
      Request asked,
      List<Experiment> experiments,
      List<Free> free) {
    this.parametric = parametric;
    this.compiled = compiled;
    this.experiments = experiments;
    this.free = free;
    List<Measure> measures = experiments.stream().flatMap(own -> own.measures().stream()).toList();
    detail = Measure.detail(measures);
    request =
        asked.withQueues(
            measures.stream().map(own -> own.queue(compiled.model())).distinct().toList());
    progress = asked.settings().progress();
  }

  private LeastSquares by(MethodChoice choice) {
    return new LeastSquares(
        parametric,
        experiments,
        free,
        choice.applyTo(request, detail),
        request.settings().threads());
  }

  Calibration run() {
    MethodId quickest =
        request.methods().isEmpty() ? Solvers.quickestOde(compiled) : request.methods().get(0);
    MethodChoice choice =
        MethodChoice.unchecked(request.by(List.of(quickest), request.effort()), compiled, detail);
    LeastSquares search = by(choice);
    double[] start = new double[free.size()];
    for (Response response : search.responses) {
      response.require(search.values(start));
    }
    double[] point = reweighed(search, fromSeveralStarts(search));
    progress.accept(0.5);
    MethodId corrector = null;
    Accuracy accuracy = choice.accuracy();
    if (request.methods().isEmpty()) {
      Compiled near = search.responses.get(0).with(search.values(point)).compile();
      double[] times = experiments.get(0).times;
      choice =
          Planner.study(
              compiled,
              request.with(times[times.length - 1], request.settings()),
              detail,
              List.of(),
              List.of(() -> near),
              RUNS_A_PARAMETER * (free.size() + 1) * experiments.size(),
              MethodChoice.Use.DERIVATIVES);
      if (choice.method() != quickest) {
        double[] noise = search.noise;
        search = by(choice);
        System.arraycopy(noise, 0, search.noise, 0, noise.length);
        point = reweighed(search, search.optimum(point));
      }
      progress.accept(0.75);
      accuracy = choice.accuracy();
      if (accuracy.basis() != Accuracy.Ground.EXACT || !Solvers.exact(choice.method(), near)) {
        List<Analysis> checked = correct(search, point);
        accuracy =
            checked.stream().map(own -> own.best().overall()).reduce(Accuracy::worst).orElseThrow();
        if (DoubleStream.of(search.offsets).anyMatch(offset -> offset != 0)) {
          corrector = checked.get(0).best().method();
          point = reweighed(search, search.optimum(point));
        }
      }
    }
    progress.accept(0.9);
    return result(search, point, choice, corrector, accuracy);
  }

  /** From a calm guess the data may not move the fit at all, so other starts are tried too. */
  private double[] fromSeveralStarts(LeastSquares search) {
    double limit = Work.spent() + SECONDS;
    HaltonSequenceGenerator spread = new HaltonSequenceGenerator(Math.min(40, free.size()));
    spread.nextVector();
    List<Map.Entry<double[], Double>> costs = new ArrayList<>();
    for (int k = 0;
        k < TRIED * Math.min(6, free.size() + 1) && Work.spent() < limit - SECONDS / 2;
        k++) {
      double[] along = spread.nextVector();
      double[] point =
          IntStream.range(0, free.size())
              .mapToDouble(p -> free.get(p).along(along[p % along.length]))
              .toArray();
      // A far guess may make the equations very slow.
      Work.unlessOverrun(SECONDS / 8, () -> search.cost(point))
          .ifPresent(cost -> costs.add(Map.entry(point, cost)));
    }
    double[] best = search.optimum(new double[free.size()]);
    costs.sort(Map.Entry.comparingByValue());
    for (int k = 0; k < Math.min(STARTS, costs.size()); k++) {
      progress.accept(0.1 * (2 + k));
      if (Work.spent() < limit || costs.get(k).getValue() < search.cost(best)) {
        double[] found = search.optimum(costs.get(k).getKey());
        best = search.cost(found) < 0.99 * search.cost(best) ? found : best;
      }
    }
    return best;
  }

  /**
   * Weighting each series by its own residuals gives the likeliest fit when each noise is unknown.
   */
  private static double[] reweighed(LeastSquares search, double[] first) {
    double[] point = first;
    for (int round = 0; round < 4 && search.reweigh(point); round++) {
      point = search.optimum(point);
    }
    return point;
  }

  /**
   * Makes a checked run of each experiment, and adds its difference from the method to the search.
   */
  private List<Analysis> correct(LeastSquares search, double[] point) {
    List<Analysis> runs = new ArrayList<>();
    double[] own = search.outputs(point).orElseThrow();
    int first = 0;
    for (int e = 0; e < experiments.size(); e++) {
      Response response = search.responses.get(e);
      Analysis run =
          Analysis.of(
              response.with(search.values(point)).compile(),
              request.choosing(Effort.RUN, detail),
              experiments.get(e).times);
      double[] checked = experiments.get(e).of(run);
      for (int k = 0;
          k < checked.length && run.best().method().compareTo(response.method()) > 0;
          k++) {
        double offset = checked[k] - own[first + k];
        search.offsets[first + k] = Double.isFinite(offset) ? offset : 0;
      }
      first += checked.length;
      runs.add(run);
    }
    return runs;
  }

  /** How single simulated runs differ from their mean, in units of each series' noise. */
  private List<double[]> singleRuns(LeastSquares search, double[] point) {
    List<double[]> runs = new ArrayList<>();
    List<Compiled> networks =
        search.responses.stream().map(own -> own.with(search.values(point)).compile()).toList();
    Request single = request.single(MethodId.SIMULATION, detail);
    List<Experiment> fine = experiments.stream().map(Experiment::finer).toList();
    double spent = 0;
    for (int r = 0;
        r < SINGLE_RUNS
            && spent < SECONDS_OF_SINGLE_RUNS
            && Solvers.supports(MethodId.SIMULATION, compiled);
        r++) {
      Request one =
          single.with(single.settings().withRuns(1).withSeed(single.settings().seed() + r));
      DoubleStream outputs = DoubleStream.empty();
      for (int e = 0; e < networks.size(); e++) {
        Problem problem = Setup.of(networks.get(e), one, fine.get(e).times).problem();
        if (Solvers.of(MethodId.SIMULATION).cost(problem) > SECONDS_OF_SINGLE_RUNS) {
          return List.of();
        }
        Analysis run = Analysis.of(networks.get(e), one, fine.get(e).times);
        spent += run.best().work();
        outputs = DoubleStream.concat(outputs, DoubleStream.of(fine.get(e).of(run)));
      }
      runs.add(outputs.toArray());
    }
    for (int k = 0; k < search.data.length; k++) {
      int cell = k;
      double mean =
          runs.stream().mapToDouble(run -> run[cell]).filter(Double::isFinite).average().orElse(0);
      runs.forEach(
          run ->
              run[cell] =
                  Double.isFinite(run[cell])
                      ? (run[cell] - mean) / search.noise[search.series[cell]]
                      : 0);
    }
    return runs.size() < 3 ? List.of() : runs;
  }

  private Calibration result(
      LeastSquares search,
      double[] point,
      MethodChoice choice,
      @Nullable MethodId corrector,
      Accuracy bound) {
    double[] values = search.values(point);
    Request dense = choice.applyTo(request, detail);
    List<Analysis> fitted = new ArrayList<>();
    List<Finding> warnings = new ArrayList<>();
    List<Calibration.Misfit> misfits = new ArrayList<>();
    List<double[]> runs = singleRuns(search, point);
    double[] residuals = search.residuals(point);
    boolean far = false;
    for (int e = 0; e < experiments.size(); e++) {
      Experiment own = experiments.get(e);
      double[] times = Problem.grid(own.times[own.times.length - 1], request.points());
      fitted.add(Analysis.of(search.responses.get(e).with(values).compile(), dense, times));
      warnings.addAll(Finding.fromReader(own.data.warnings()));
      own.unitless()
          .forEach(
              heading ->
                  warnings.add(new StudyFinding.Unitless(heading, compiled.model().timeUnit())));
      for (Observations.Column column : own.data.columns()) {
        int s = misfits.size();
        double rms = search.noise[s] * search.rms(s, k -> residuals[k]);
        double spread =
            search.noise[s]
                * Math.sqrt(
                    runs.stream().mapToDouble(run -> Math.pow(search.rms(s, k -> run[k]), 2)).sum()
                        / (runs.size() - 1));
        spread = spread > 0 ? spread : Double.NaN;
        misfits.add(
            new Calibration.Misfit(
                own.data.file(),
                column.heading(),
                rms / column.factor(),
                spread / column.factor()));
        // Where single runs give no such series, a tenth of its size stands for their spread.
        double expected =
            (Double.isNaN(spread) ? 0.1 * search.size(s) : spread)
                + (bound.checked() ? bound.error() : 0.05) * search.size(s);
        if (rms > FAR * expected) {
          far = true;
          warnings.add(new StudyFinding.FarFromData(column.heading(), rms / expected));
        }
      }
    }
    Accuracy accuracy =
        (bound.checked() ? bound : choice.accuracyWith(fitted.get(0))).about(compiled.model());
    // A 95% bound is about two standard errors.
    IntToDoubleFunction bias =
        s -> accuracy.checked() ? accuracy.error() / 2 * search.size(s) / search.noise[s] : 0;
    StandardErrors spread = new StandardErrors(search, point);
    while (search.widen(spread.of(runs, bias))) {
      spread = new StandardErrors(search, point);
    }
    double[] errors = spread.of(runs, bias);
    warnings.addAll(choice.caveats());
    warnings.addAll(spread.warnings);
    Map<String, Double> settings = new LinkedHashMap<>(parametric.settings());
    for (int p = 0; p < values.length; p++) {
      Free own = free.get(p);
      errors[p] *= own.scale(point[p]);
      settings.put(own.name(), new BigDecimal(values[p]).round(new MathContext(8)).doubleValue());
      if (errors[p] > Math.abs(values[p])) {
        warnings.add(new StudyFinding.HardlyDetermined(own.name()));
      }
      if (Math.min(values[p] - own.low(), own.high() - values[p]) <= 1e-9 * Math.abs(values[p])) {
        warnings.add(new StudyFinding.AtALimit(own.name(), values[p]));
      }
    }
    double squares =
        IntStream.range(0, residuals.length)
            .mapToDouble(k -> Math.pow(residuals[k] * search.noise[search.series[k]], 2))
            .sum();
    boolean better = search.cost(point) < 0.8 * search.cost(new double[point.length]);
    return new Calibration(
        free.stream().map(Free::name).toList(),
        values,
        errors,
        Math.sqrt(squares / residuals.length),
        residuals.length,
        experiments,
        misfits,
        fitted,
        better || !far,
        choice,
        corrector,
        accuracy,
        parametric.source().text(settings),
        warnings);
  }
}
