package org.sluice.internal.study.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Setup;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Parallel;

/** A grid of parameter values, and how to solve the model at each point of it. */
public record SweepJob(
    ParametricModel parametric,
    Request request,
    List<Axis> axes,
    List<String> queues,
    boolean structure,
    List<Measure> extras) {
  public static final List<String> MEASURES =
      List.of(
          "peak",
          "peak_time",
          "final",
          "steady",
          "overshoot",
          "settling_time",
          "eventual_peak",
          "eventual_peak_time",
          "eventual_settling_time",
          "error");

  public static final int ERROR = MEASURES.indexOf("error");

  /** How many of the measures stand before the status in a table. The rest come last. */
  public static final int LEADING = 6;

  /** Up to this many points each choose and check their own method. More share one. */
  public static final int MAX_SEARCHED = 200;

  /** Among this many more points, the planner looks for those at which a shared method is worst. */
  private static final int CANDIDATES = 24;

  /** With more queues than this, a sweep of servers does not work out waits unasked. */
  private static final int MAX_STAFFED = 20;

  /**
   * One queue at one point.
   *
   * @param measures in the order of {@link #measures}
   * @param fault why the point has no measures, if it has none
   * @param verdicts as {@link #verdicts} gives them
   * @param method what gave the measures; null if nothing did
   * @param basis what their error rests on
   */
  public record Outcome(
      long point,
      String queue,
      double[] measures,
      Status status,
      @Nullable Fault fault,
      List<@Nullable Boolean> verdicts,
      @Nullable MethodId method,
      Accuracy.Ground basis)
      implements Serializable {}

  public enum Status {
    OK,
    SATURATED,
    OSCILLATING,
    CUT_OFF,
    UNSETTLED,
    INVALID,
    FAILED;

    private final String word = name().toLowerCase(Locale.ROOT);

    public String word() {
      return word;
    }
  }

  /** Solves the points from {@code first} on, and hands over each one's rows in order. */
  public interface Runner {
    void run(SweepJob job, long first, int threads, Consumer<List<Outcome>> sink);
  }

  public static SweepJob of(
      ParametricModel parametric, Compiled compiled, Request request, List<Axis> axes) {
    axes.forEach(axis -> ParametricModel.value(compiled.model(), axis.name()));
    if (axes.isEmpty() || axes.stream().map(Axis::name).distinct().count() < axes.size()) {
      throw new Failure(StudyFault.Request.AXES_NOT_DISTINCT);
    }
    List<String> queues = compiled.model().names(request.reported(compiled.model()));
    double points = axes.stream().mapToDouble(Axis::count).reduce(1, (a, b) -> a * b);
    Ceiling.SWEEP_POINTS.require(points);
    Ceiling.SWEEP_ROWS.require(points * queues.size());
    Request single =
        request.forStudy(compiled).single(request.methodFor(compiled), Request.Detail.MEASURES);
    SweepJob job = new SweepJob(parametric, single, axes, queues, false, List.of());
    if (single.methods().contains(MethodId.SIMULATION)) {
      Ceiling.SWEEP_TIME.require(points * job.leastSimulationTime());
    }
    return job;
  }

  /** The seconds that the cheapest of the sample points takes; 0 if none of them is valid. */
  private double leastSimulationTime() {
    DoubleStream.Builder times = DoubleStream.builder();
    for (Supplier<Compiled> sample : samples(0)) {
      try {
        times.add(
            Solvers.of(MethodId.SIMULATION).cost(Setup.of(sample.get(), request, null).problem()));
      } catch (InputException | Failure invalidPoint) {
        // Its rows will say why.
      }
    }
    return times.build().min().orElse(0);
  }

  /** The same sweep with these measures as its last columns. */
  public SweepJob measuring(List<Measure> more, Request asked) {
    return new SweepJob(
        parametric,
        asked.single(request.methods().get(0), Measure.detail(more)),
        axes,
        queues,
        structure,
        more);
  }

  /** What the signs prove at a point that is valid; empty unless that was asked for. */
  public List<@Nullable Boolean> verdicts(long point) {
    return structure
        ? Monotonicity.verdicts(new Compiled(model(point)), request.until())
        : List.of();
  }

  public Request.Detail detail() {
    return Measure.detail(extras);
  }

  /** The names of a row's numbers. */
  public List<String> measures() {
    return Stream.concat(MEASURES.stream(), extras.stream().map(Measure::word)).toList();
  }

  /**
   * Whether the sweep is about service: the model has a target or a journey, or servers are what
   * varies.
   */
  public boolean aboutService(Model model) {
    if (model.asksWaits()) {
      return true;
    }
    Set<String> varied = axes.stream().map(Axis::name).collect(Collectors.toSet());
    return queues.size() <= MAX_STAFFED
        && model.queues().stream()
            .flatMap(queue -> queue.servers().formula().stream())
            .anyMatch(formula -> !Collections.disjoint(formula.names(), varied));
  }

  public long points() {
    return axes.stream().mapToLong(Axis::count).reduce(1, (a, b) -> a * b);
  }

  /** The point's place along one axis; the last axis runs fastest. */
  public int place(long point, int axis) {
    long rest = point;
    for (int later = axes.size() - 1; later > axis; later--) {
      rest /= axes.get(later).count();
    }
    return (int) (rest % axes.get(axis).count());
  }

  public double value(long point, int axis) {
    return axes.get(axis).value(place(point, axis));
  }

  double[] values(long point) {
    double[] values = new double[axes.size()];
    for (int axis = 0; axis < values.length; axis++) {
      values[axis] = value(point, axis);
    }
    return values;
  }

  ParametricModel at(long point) {
    Map<String, Double> values = new HashMap<>();
    for (int axis = 0; axis < axes.size(); axis++) {
      values.put(axes.get(axis).name(), value(point, axis));
    }
    return parametric.with(values);
  }

  Model model(long point) {
    return parametric.source().model(at(point).settings());
  }

  long middle() {
    long middle = 0;
    for (Axis axis : axes) {
      middle = middle * axis.count() + axis.count() / 2;
    }
    return middle;
  }

  /** The points that may be checked. */
  public List<Supplier<Compiled>> samples() {
    return samples(CANDIDATES);
  }

  /**
   * The first, the middle and the last point, and some more that the golden ratio spreads over the
   * grid.
   */
  private List<Supplier<Compiled>> samples(int more) {
    LongStream spread =
        IntStream.rangeClosed(1, more)
            .mapToLong(k -> (long) (k * (Math.sqrt(5) - 1) / 2 % 1 * points()));
    return LongStream.concat(LongStream.of(0, middle(), points() - 1), spread)
        .distinct()
        .<Supplier<Compiled>>mapToObj(point -> () -> new Compiled(model(point)))
        .toList();
  }

  /** Whether each point chooses and checks its own method. */
  public boolean searches() {
    return request.methods().isEmpty();
  }

  /** The one method, or a word for the choice at each point. */
  public String method() {
    return searches() ? "chosen" : request.methods().get(0).word();
  }

  public boolean by(MethodId method) {
    return request.methods().contains(method);
  }

  /** What the error of a row must cover, besides the lengths. */
  public List<Statistic> statistics(Model model) {
    return Measure.statistics(extras, model, request.reported(model));
  }

  /** This sweep with a choice at each point. */
  public SweepJob searching(Request asked) {
    return by(asked.row(detail()));
  }

  public SweepJob by(MethodChoice choice, Request asked) {
    return by(choice.applyTo(asked, detail()));
  }

  private SweepJob by(Request single) {
    return new SweepJob(parametric, single, axes, queues, structure, extras);
  }

  /** This sweep by each method and count of runs that any release may have chosen for it. */
  public Stream<SweepJob> byAnyChoice(Request asked) {
    // A chosen count has two significant digits, and each step is less than the last of them.
    DoubleStream counts = DoubleStream.iterate(1, n -> n < Integer.MAX_VALUE, n -> n * 1.005);
    Request simulated = asked.single(MethodId.SIMULATION, detail());
    Stream<Request> named = Stream.of(MethodId.values()).map(own -> asked.single(own, detail()));
    Stream<Request> counted =
        counts
            .mapToInt(Ensemble::rounded)
            .distinct()
            .mapToObj(runs -> simulated.with(simulated.settings().withRuns(runs)));
    return Stream.concat(
        Stream.of(searching(asked)),
        (asked.settings().runs() > 0 ? named : Stream.concat(named, counted)).map(this::by));
  }

  /**
   * The rows of each point from {@code first} up to {@code end}. A point that fails has rows that
   * say why.
   */
  public List<List<Outcome>> solve(long first, long end) {
    return new SweepSolver(this).solve(first, end);
  }

  /** Runs on this machine's cores. */
  public static void locally(SweepJob job, long first, int threads, Consumer<List<Outcome>> sink) {
    long left = job.points() - first;
    SweepSolver solver = new SweepSolver(job);
    long batch = solver.batchSize(left, threads);
    Parallel.<List<List<Outcome>>>inOrder(
        threads,
        (left + batch - 1) / batch,
        task ->
            solver.solve(first + task * batch, Math.min(first + left, first + (task + 1) * batch)),
        points -> points.forEach(sink));
  }

  /** A digest of everything that decides the rows. */
  public String fingerprint() {
    MessageDigest digest = DigestUtils.getSha256Digest();
    Settings settings = request.settings();
    digest.update(
        List.of(
                parametric.source().text(),
                new TreeMap<>(parametric.settings()),
                axes.stream()
                    .map(
                        a ->
                            List.of(
                                a.name(), a.listed(), a.from(), a.to(), a.count(), a.logarithmic()))
                    .toList(),
                queues,
                structure,
                searches() ? method() + request.accuracy() : method(),
                request.until(),
                request.points(),
                settings.tolerance().relative(),
                settings.tolerance().absolute(),
                settings.runs(),
                settings.seed(),
                Arrays.toString(settings.correction()))
            .toString()
            .getBytes(UTF_8));
    extras.forEach(measure -> digest.update(("," + measure.word()).getBytes(UTF_8)));
    for (TextFile file : parametric.source().folder().files().values()) {
      try (InputStream in = file.open()) {
        DigestUtils.updateDigest(digest, in);
      } catch (IOException e) {
        throw file.unreadable(e);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
