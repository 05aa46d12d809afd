package org.sluice;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.error.SolverException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.Bundled;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.format.ModelTimes;
import org.sluice.internal.format.Observations;
import org.sluice.internal.format.jmt.JmtImport;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.learn.Predicted;
import org.sluice.internal.learn.Rows;
import org.sluice.internal.learn.Training;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Predictor;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Shift;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Preview;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Suitability;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.BifurcationReport;
import org.sluice.internal.report.BoundsReport;
import org.sluice.internal.report.CheckReport;
import org.sluice.internal.report.CompareReport;
import org.sluice.internal.report.EquationsReport;
import org.sluice.internal.report.FitReport;
import org.sluice.internal.report.LearningReport;
import org.sluice.internal.report.OptimumReport;
import org.sluice.internal.report.PhaseReport;
import org.sluice.internal.report.RunReport;
import org.sluice.internal.report.SensitivityReport;
import org.sluice.internal.report.StaffingReport;
import org.sluice.internal.report.StructureReport;
import org.sluice.internal.report.ThresholdReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.data.Product;
import org.sluice.internal.report.text.Notation;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.result.StructureResult;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.bounds.BoundsSearch;
import org.sluice.internal.study.compare.SideBySide;
import org.sluice.internal.study.dynamics.Bifurcations;
import org.sluice.internal.study.dynamics.Diagram;
import org.sluice.internal.study.dynamics.Portrait;
import org.sluice.internal.study.dynamics.Portraits;
import org.sluice.internal.study.fit.Calibration;
import org.sluice.internal.study.optimise.Aim;
import org.sluice.internal.study.optimise.Choice;
import org.sluice.internal.study.optimise.Optimisation;
import org.sluice.internal.study.sensitivity.Elasticities;
import org.sluice.internal.study.staff.StaffingPlan;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.study.symbolic.Equations;
import org.sluice.internal.study.threshold.ThresholdSearch;
import org.sluice.internal.util.Words;

/**
 * A valid, immutable queueing network, and every question that Sluice answers about it.
 *
 * <pre>{@code
 * Run run = Network.load(Path.of("model.yaml")).with("load", 12).run();
 * double peak = run.queue("q1").peak();
 * }</pre>
 *
 * <p>Bad input throws {@link InputException}, and a solver that fails {@link SolverException}.
 * Interrupting the thread ends its work with a {@link java.util.concurrent.CancellationException}.
 */
public final class Network {
  private final ParametricModel parametric;
  private final Compiled compiled;

  /** The model's file, if it was read from one. */
  private final @Nullable Path file;

  Network(ModelSource source) {
    this(new ParametricModel(source, Map.of()), null);
  }

  private Network(ParametricModel parametric, @Nullable Path file) {
    this.file = file;
    this.parametric = parametric;
    compiled = Failures.worded(parametric::compile);
  }

  /** Reads a model file: YAML, or JMT's format if its name ends in .jsimg. */
  public static Network load(Path file) {
    return load(file, Map.of());
  }

  /** Reads a model file with some of its parameters set. */
  public static Network load(Path file, Map<String, Double> parameters) {
    ModelSource source = source(TextFile.of(file), Folder.beside(file));
    return new Network(new ParametricModel(source, Map.of()).with(parameters), file);
  }

  /**
   * Reads a model without touching the disk.
   *
   * @param name the model's file name, for messages and for its format
   * @param files gives the content of each data file that the model names, or throws an {@link
   *     java.io.UncheckedIOException} whose message says why it will not
   */
  public static Network read(String name, byte[] model, Function<String, byte[]> files) {
    return new Network(source(TextFile.of(name, model.clone()), Folder.of(files)));
  }

  private static ModelSource source(TextFile file, Folder folder) {
    return file.name().toLowerCase(Locale.ROOT).matches("(?s).*\\.jsim[gw]")
        ? JmtImport.read(file, folder)
        : ModelSource.read(file, folder);
  }

  /**
   * Reads a model from YAML text. Any files that it names are relative to the working directory.
   */
  public static Network parse(String yaml) {
    return new Network(new ModelSource("model", yaml, Folder.beside(Path.of("model"))));
  }

  /** Returns one of the bundled {@link Examples}. */
  public static Network example(String name) {
    return new Network(Bundled.source(name));
  }

  /** Starts a network in code. */
  public static NetworkBuilder builder() {
    return new NetworkBuilder();
  }

  /** Returns this network with a parameter set. */
  public Network with(String parameter, double value) {
    return with(Map.of(parameter, value));
  }

  /** Returns this network with several parameters set at once. */
  public Network with(Map<String, Double> values) {
    return new Network(parametric.with(values), file);
  }

  /** Returns the model's name, or else its file's. */
  public String name() {
    return compiled.model().name();
  }

  /** Returns the queues' names, in the model's order. */
  public List<String> queues() {
    return compiled.model().queues().stream().map(Queue::name).toList();
  }

  /** Returns the value of each parameter. */
  public Map<String, Double> parameters() {
    return compiled.model().parameters();
  }

  /**
   * Converts text to a number in the model's unit of time.
   *
   * @param text a number, a time such as {@code 1d}, a rate such as {@code 250 / 30min}, or a clock
   *     time such as {@code 17:00}
   */
  public double value(String text) {
    try {
      return ModelTimes.value(text, compiled.model());
    } catch (IllegalArgumentException e) {
      throw new InputException(Words.quote(text) + ": " + e.getMessage());
    }
  }

  /** Returns the model's text as it was read or imported, without parameters set since. */
  public String yaml() {
    return parametric.source().text();
  }

  /** Returns what the reader of the model found worth telling, such as a gap in a trace. */
  public List<String> warnings() {
    return compiled.model().warnings();
  }

  /** Says which methods support the network. */
  public Check check() {
    return check(Options.defaults());
  }

  /** Says which methods would take a run of the network; reads the options' end time. */
  public Check check(Options options) {
    Claim claim = claim(options, Product.CHECK);
    Map<MethodId, Fault> refusals = Suitability.refusals(compiled, options.request().until());
    return new Check(claim, new CheckReport(compiled.model(), refusals));
  }

  /** Computes how each queue evolves, by the methods that suit it, and checks the answer. */
  public Run run() {
    return run(Options.defaults());
  }

  /** Computes how each queue evolves. */
  public Run run(Options options) {
    return run(options, Analysis::of);
  }

  /** Computes an unchecked answer at once: by moments where that is quick, and else by fluid. */
  public Run preview(Options options) {
    return run(options, Preview::of);
  }

  private Run run(Options options, BiFunction<Compiled, Request, Analysis> solver) {
    Request request = options.request();
    Predicate<String> writes = name -> RunReport.writes(name, compiled.model(), request);
    Claim claim = options.claim(Product.RUN, writes, inputs());
    RunResult run = worded(() -> new RunResult(solver.apply(compiled, request)));
    return new Run(claim, new RunReport(run, parametric, request));
  }

  /** Computes where the network ends up, under the rates in force at the end time. */
  public SteadyState steady() {
    return steady(Options.defaults());
  }

  /**
   * Computes where the network ends up; reads the options' method, accuracy, solver, end time and
   * queues.
   */
  public SteadyState steady(Options options) {
    Claim claim = claim(options, Product.STEADY);
    return worded(() -> new SteadyState(claim, SteadyResult.of(compiled, options.request())));
  }

  /** Proves what it can of the signs of the fluid model's Jacobian. */
  public Structure structure() {
    return structure(Options.defaults());
  }

  /** Proves what it can of the signs of the Jacobian; reads the options' end time. */
  public Structure structure(Options options) {
    return structure(options, Map.of());
  }

  /**
   * The same, with the Jacobian where some queues and variables have these values, and the rest
   * those of the equilibrium.
   */
  public Structure structure(Options options, Map<String, Double> at) {
    Claim claim = claim(options, Product.STRUCTURE);
    StructureResult found = worded(() -> StructureResult.of(compiled, options.request(), at));
    return new Structure(claim, new StructureReport(found));
  }

  /** Writes the fluid equations as text, latex or python; reads the options' end time. */
  public FluidEquations equations(Options options, String format) {
    if (!format.matches("(?i)text|latex|python")) {
      throw new InputException(
          "format is " + Words.quote(format) + "; it must be text, latex or python");
    }
    Notation.Format known = Notation.Format.valueOf(format.toUpperCase(Locale.ROOT));
    Set<String> files = Set.of(Product.SUMMARY, EquationsReport.file(known));
    Claim claim = options.claim(Product.EQUATIONS, files::contains, inputs());
    Equations found =
        worded(
            () ->
                Equations.of(
                    parametric, compiled, options.request(), known == Notation.Format.PYTHON));
    List<String> warnings =
        warningsAnd(
            parameters().values().stream().anyMatch(value -> value == 0),
            "terms whose rate is 0 at these values of the parameters are left out");
    return new FluidEquations(claim, new EquationsReport(found, known, warnings));
  }

  /**
   * Finds the fluid model's equilibria, and its flow in the plane of two queues or variables, by
   * default the first two; reads the options' end time.
   */
  public PhasePortrait phase(Options options, String... axes) {
    Claim claim = claim(options, Product.PHASE);
    Portrait portrait = worded(() -> Portraits.of(compiled, options.request(), List.of(axes)));
    return new PhasePortrait(claim, new PhaseReport(portrait, underLastRates()));
  }

  /**
   * Follows the fluid model's equilibria along a parameter; reads the options' end time and queues.
   */
  public Bifurcation bifurcation(Options options, String parameter, double from, double to) {
    Claim claim = claim(options, Product.BIFURCATION);
    Request request = options.request();
    Diagram diagram =
        worded(() -> Bifurcations.of(parametric, compiled, request, parameter, from, to));
    return new Bifurcation(claim, new BifurcationReport(diagram, underLastRates()));
  }

  private List<String> underLastRates() {
    return warningsAnd(
        !compiled.schedules().isEmpty(),
        "the rates change with time, and these are the dynamics under those in force at the end");
  }

  private List<String> warningsAnd(boolean applies, String warning) {
    return applies ? Stream.concat(warnings().stream(), Stream.of(warning)).toList() : warnings();
  }

  /**
   * Encloses the fluid model's solution for every value in these ranges, each a low and a high end;
   * reads the options' end time, points and queues.
   */
  public Bounds bounds(Options options, Map<String, double[]> ranges) {
    Map<String, double[]> copy = new LinkedHashMap<>();
    ranges.forEach((name, ends) -> copy.put(name, ends.clone()));
    Claim claim = claim(options, Product.BOUNDS);
    BoundsSearch.Found found =
        worded(() -> BoundsSearch.of(parametric, compiled, options.request(), copy));
    return new Bounds(claim, new BoundsReport(found, warnings()));
  }

  /** Returns the low and the high end of each of the model's ranges. */
  public Map<String, double[]> ranges() {
    return parametric.source().ranges(parametric.settings());
  }

  /** Returns the network under each of the model's scenarios. */
  public Map<String, Network> scenarios() {
    Map<String, Network> scenarios = new LinkedHashMap<>();
    parametric
        .source()
        .scenarios(parametric.settings())
        .forEach((name, values) -> scenarios.put(name, with(values)));
    return scenarios;
  }

  /**
   * Runs some named networks over the same time and with the same random numbers. The map's first
   * is the baseline.
   */
  public static Comparison compare(Options options, Map<String, Network> scenarios) {
    Map<String, Compiled> models = new LinkedHashMap<>();
    scenarios.forEach((name, network) -> models.put(name, network.compiled));
    Claim claim =
        options.claim(
            Product.COMPARE, any -> true, scenarios.values().stream().flatMap(Network::inputs));
    SideBySide compared = Failures.worded(() -> SideBySide.of(models, options.request()));
    Map<String, RunResult> results = new LinkedHashMap<>();
    Map<String, Run> runs = new LinkedHashMap<>();
    scenarios.forEach(
        (name, network) -> {
          RunResult run = new RunResult(compared.run(name));
          results.put(name, run);
          RunReport report = new RunReport(run, network.parametric, options.request());
          runs.put(name, new Run(claim.as(Product.RUN), report));
        });
    return new Comparison(claim, new CompareReport(compared, results), runs);
  }

  /** The files that the network was read from. */
  private Stream<Path> inputs() {
    return Stream.concat(
        Stream.ofNullable(file),
        parametric.source().folder().files().values().stream()
            .flatMap(data -> Stream.ofNullable(data.path())));
  }

  /** Made before any solving, so that a folder is refused at once. */
  private Claim claim(Options options, Product product, Path... data) {
    return options.claim(product, any -> true, Stream.concat(inputs(), Stream.of(data)));
  }

  private <T> T worded(Supplier<T> work) {
    return Failures.worded(compiled, work);
  }

  /**
   * Prepares a sweep over a grid.
   *
   * @param axes each as {@code name=from:to:count}, the same with {@code :log}, or {@code
   *     name=a,b,c}
   */
  public Sweep sweep(Options options, String... axes) {
    Claim claim = claim(options, Product.SWEEP);
    Request request = options.request();
    Model model = compiled.model();
    List<Axis> grid =
        worded(() -> Stream.of(axes).map(own -> Axis.parse(own, model.unit())).toList());
    SweepJob bare = worded(() -> SweepJob.of(parametric, compiled, request, grid));
    SweepJob job = worded(() -> bare.measuring(options.measures(model), request));
    return new Sweep(claim, job, compiled, request, SweepJob::locally);
  }

  /**
   * Finds the value of a parameter at which a condition flips. One that the model needs to be whole
   * stays whole.
   *
   * @param condition such as {@code "api.final > 1"}
   */
  public Threshold threshold(
      Options options, String parameter, double from, double to, String condition) {
    return threshold(options, new ThresholdSearch.Span(parameter, from, to, false), condition);
  }

  private Threshold threshold(Options options, ThresholdSearch.Span span, String condition) {
    Claim claim = claim(options, Product.THRESHOLD);
    ThresholdSearch search =
        worded(
            () -> ThresholdSearch.find(parametric, compiled, options.request(), span, condition));
    return new Threshold(claim, new ThresholdReport(search));
  }

  /** Finds the whole number at which a condition flips. */
  public Threshold wholeThreshold(
      Options options, String parameter, double from, double to, String condition) {
    return threshold(options, new ThresholdSearch.Span(parameter, from, to, true), condition);
  }

  /**
   * Computes how strongly each parameter moves each queue's peak, settling time and steady mean.
   */
  public Sensitivity sensitivity(Options options) {
    Claim claim = claim(options, Product.SENSITIVITY);
    List<Measure> measures = worded(() -> options.measures(compiled.model()));
    Elasticities found =
        worded(() -> Elasticities.of(parametric, compiled, options.request(), measures));
    return new Sensitivity(claim, new SensitivityReport(found));
  }

  /**
   * Finds the servers that a queue or a group needs in each of the options' intervals. If the
   * options or the model have shifts, it finds the cheapest of those.
   *
   * @param goal such as {@code "service_level >= 0.8 and occupancy <= 0.9"}
   */
  public Staffing staff(Options options, String queue, String goal) {
    Claim claim = claim(options, Product.STAFF);
    List<Shift> shifts =
        options.shiftKinds().isEmpty()
            ? worded(() -> parametric.source().shifts(parametric.settings()))
            : options.shiftKinds();
    StaffingPlan plan =
        worded(() -> StaffingPlan.find(compiled, options.request(), queue, goal, shifts));
    return new Staffing(claim, new StaffingReport(plan));
  }

  /**
   * Fits parameters to a CSV file with a time column and a column of mean lengths for some queues.
   */
  public Fit fit(Options options, Path data, String... free) {
    return fit(options, List.of(data), free);
  }

  /**
   * The same for several files, each of which is an experiment. A free parameter may have limits,
   * as in {@code mu=1:50}.
   */
  public Fit fit(Options options, List<Path> data, String... free) {
    Claim claim = claim(options, Product.FIT, data.toArray(Path[]::new));
    Map<String, double[]> limits = new LinkedHashMap<>();
    for (String text : free) {
      boolean plain = parameters().containsKey(text.strip()) || !text.contains("=");
      Choice limited = plain ? null : worded(() -> Choice.parse(text, compiled.model()));
      limits.put(
          limited == null ? text.strip() : limited.name(),
          limited == null ? new double[0] : new double[] {limited.low(), limited.high()});
    }
    if (data.isEmpty()) {
      throw new InputException("a fit needs a file of measurements");
    }
    List<Observations> seen =
        worded(
            () ->
                data.stream()
                    .map(
                        own ->
                            Observations.read(
                                TextFile.of(own),
                                compiled.model(),
                                options.hints(),
                                options.layout()))
                    .toList());
    Observations.requireAll(seen, options.layout());
    Calibration fit =
        worded(
            () ->
                Calibration.of(parametric, compiled, options.request(), seen, limits, free.length));
    return new Fit(claim, new FitReport(fit));
  }

  /**
   * Finds the values that make an expression of parameters and measures least.
   *
   * @param condition as for {@link #threshold}; empty for none
   * @param vary each as {@code name=low:high}, or as {@code name=low:high every 2} for a schedule
   */
  public Optimum minimise(Options options, String objective, String condition, String... vary) {
    return optimise(options, new Aim(objective, false, condition), vary);
  }

  /** The same for the greatest value. */
  public Optimum maximise(Options options, String objective, String condition, String... vary) {
    return optimise(options, new Aim(objective, true, condition), vary);
  }

  private Optimum optimise(Options options, Aim aim, String... vary) {
    Claim claim = claim(options, Product.OPTIMISE);
    List<Choice> choices =
        worded(() -> Stream.of(vary).map(own -> Choice.parse(own, compiled.model())).toList());
    return new Optimum(
        claim,
        new OptimumReport(
            worded(() -> Optimisation.of(parametric, compiled, options.request(), choices, aim))));
  }

  /** Applies a trained network to the rows of a CSV file. */
  public Predictions predict(Options options, Path data) {
    Claim claim = claim(options, Product.PREDICT, data);
    return new Predictions(claim, worded(() -> predictions(options, TextFile.of(data))), this);
  }

  private LearningReport predictions(Options options, TextFile data) {
    ModelSource source = parametric.source();
    Predictor predictor = compiled.model().predictor();
    if (predictor == null) {
      throw new InputException(source.file() + " is not a trained network: it has no `predicts`");
    }
    List<String> inputs = List.copyOf(predictor.inputs().keySet());
    List<String> outputs = predictor.outputs().stream().map(Predictor.Prediction::column).toList();
    List<String> warnings = new ArrayList<>();
    Rows rows = Rows.read(data, inputs, outputs, options.hints(), warnings::add);
    int threads = options.request().settings().threads();
    double[][] values = Training.predict(source, parametric.settings(), predictor, rows, threads);
    return new LearningReport(new Predicted(outputs, values, rows.table(outputs), 0), "", warnings);
  }
}
