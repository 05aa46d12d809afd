package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.exact.ExactSolver;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Feature;
import org.sluice.internal.observe.Delays;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Tracker;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.ode.Step;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Support;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Parallel;
import org.sluice.internal.util.ParallelLoop;

/** Averages sample paths. The same seed gives the same numbers on any number of threads. */
public final class SimulationSolver implements Solver {
  private static final Support SUPPORT =
      ExactSolver.SUPPORT.and(Feature.SERVICE_TIME, Feature.INTERARRIVAL_TIME, Feature.DEADLINE);

  private static final double SECONDS_AN_EVENT = 4.5e-8;
  private static final int WATCHED = 8;
  private static final int PATHS = 3;

  @Override
  public Support support() {
    return SUPPORT;
  }

  private static double costOfOne(Problem problem) {
    Problem.Start start = problem.start();
    double events =
        problem.forecast().get().events()
            * (1
                + (start == null || Starts.settled(start.steady())
                    ? 0
                    : start.warmUp() / problem.until()));
    boolean lined =
        problem.compiled().uses(Feature.DEADLINE) || problem.compiled().uses(Feature.SERVICE_TIME);
    return SECONDS_AN_EVENT
        * ((lined ? 3 : 1) * events
            + 2.0 * problem.bounds().length
            + (0.1 * problem.times().length + 2) * problem.model().size()
            + (problem.compiled().uses(Feature.ADDER) ? slices(problem) : 0));
  }

  /** The runs asked for, or as many as take a second or two: from 10 to 20,000. */
  public static int runs(Problem problem) {
    if (problem.settings().runs() > 0) {
      return problem.settings().runs();
    }
    double affordable = Math.max(10, Math.min(20_000, 1.5 / costOfOne(problem)));
    double unit = Math.pow(10, Math.floor(Math.log10(affordable)));
    return (int) (Math.floor(affordable / unit) * unit);
  }

  @Override
  public double cost(Problem problem) {
    return runs(problem) * costOfOne(problem);
  }

  @Override
  public Trajectory solve(Problem problem) {
    int runs = runs(problem);
    int threads = Math.min(problem.settings().threads(), runs);
    double cells = (double) problem.times().length * problem.reported().length;
    Memory.require(
        cells * (threads * (problem.detailed() ? 250 : 24) + 24), Memory.Use.SIMULATION, cells);
    Program program = new Program(problem);
    boolean watching =
        problem.reported().length <= Problem.MOST_DETAILED
            && (problem.detailed() || problem.compiled().uses(Feature.DEADLINE));
    List<Watcher> watchers =
        Stream.generate(() -> new Watcher(program))
            .limit(watching ? Math.min(runs, WATCHED) : 0)
            .toList();
    IntFunction<@Nullable Watcher> watcherOf =
        number -> number < watchers.size() ? watchers.get(number) : null;
    List<Tally> tallies =
        problem.compiled().uses(Feature.ADDER)
            ? together(program, runs, threads, watcherOf)
            : apart(program, runs, threads, watcherOf);
    tallies.subList(1, tallies.size()).forEach(tallies.get(0)::add);
    return summarise(problem, tallies.get(0), runs, watchers);
  }

  /** Simulates the runs one after another, and tells the follower what becomes of each customer. */
  public static void follow(Problem problem, Follower follower) {
    Program program = new Program(problem);
    if (!program.process.blocks(Block.BusyShare.class).isEmpty()) {
      throw new Failure(
          new MethodFault.Unsupported(
              MethodId.SIMULATION, program.process.features().first(Feature.ADDER)));
    }
    Tally tally = new Tally(program);
    SamplePath path = new SamplePath(program, tally, new double[0], follower);
    for (int number = 0, runs = runs(problem); number < runs; number++) {
      path.begin(number, null);
      path.advance(problem.until(), tally);
    }
  }

  private static List<Tally> apart(
      Program program, int runs, int threads, IntFunction<@Nullable Watcher> watcherOf) {
    AtomicLong claimed = new AtomicLong();
    int batch = Math.max(1, Math.min(64, runs / (64 * threads)));
    return Parallel.map(
        threads,
        threads,
        worker -> {
          Tally tally = new Tally(program);
          SamplePath run = new SamplePath(program, tally, new double[0], null);
          for (long first = claimed.getAndAdd(batch);
              first < runs && !Thread.currentThread().isInterrupted();
              first = claimed.getAndAdd(batch)) {
            for (int number = (int) first; number < Math.min(runs, first + batch); number++) {
              run.begin(number, watcherOf.apply(number));
              run.advance(program.problem.until(), tally);
            }
            program.problem.settings().progress().accept((double) first / runs);
          }
          return tally;
        });
  }

  /** Short against the time in which an adder's target empties or fills. */
  private static int slices(Problem problem) {
    double[] rates = problem.forecast().get().rates();
    double fastest =
        problem.model().signals().stream()
            .filter(signal -> signal.effect() instanceof Effect.Redraw)
            .mapToDouble(signal -> rates[signal.to()])
            .max()
            .orElse(0);
    return (int) Math.max(400, Math.min(20_000, 10 * fastest * problem.until()));
  }

  /**
   * An adder reads how many of all the runs are busy, so they advance side by side in short slices.
   */
  private static List<Tally> together(
      Program program, int runs, int threads, IntFunction<@Nullable Watcher> watcherOf) {
    Problem problem = program.problem;
    Memory.require(runs * (1500.0 + 60.0 * program.events.size()), Memory.Use.ENSEMBLE, runs);
    int[] targets =
        program.process.blocks(Block.BusyShare.class).stream().mapToInt(Block::queue).toArray();
    double[] busy = new double[program.model.size()];
    List<Tally> tallies = Stream.generate(() -> new Tally(program)).limit(threads).toList();
    SamplePath[] all = new SamplePath[runs];
    Arrays.setAll(all, number -> new SamplePath(program, tallies.get(0), busy, null));
    for (int number = 0; number < runs; number++) {
      all[number].begin(number, watcherOf.apply(number));
    }
    int slices = slices(problem);
    int warming = (int) Math.min(slices, Math.ceil(program.warmUp / problem.until() * slices));
    for (int slice = 1 - warming; slice <= slices; slice++) {
      for (int target : targets) {
        busy[target] =
            Stream.of(all).filter(run -> run.lengths()[target] > 0).count() / (runs + 1e-3);
      }
      double until =
          slice < 0
              ? program.warmUp * slice / warming
              : slice == slices ? problem.until() : problem.until() * slice / slices;
      Parallel.inOrder(
          runs < 2000 ? 1 : threads,
          threads,
          worker -> {
            for (long number = runs * worker / threads;
                number < runs * (worker + 1) / threads;
                number++) {
              all[(int) number].advance(until, tallies.get((int) worker));
            }
            return worker;
          },
          worker -> {});
      problem.settings().progress().accept(Math.max(0, (double) slice / slices));
    }
    return tallies;
  }

  /**
   * Where the steady state is only approximate, a mean that has gone flat is its own steady value.
   */
  private static double[] ownTargets(Problem problem, Tally tally, int runs) {
    double[] targets = problem.targets().clone();
    Steady end = problem.end();
    int points = problem.times().length;
    int stretch = points / 6;
    boolean quiet =
        problem.compiled().schedules().stream()
            .allMatch(schedule -> schedule.ends() && schedule.span() < 2 * problem.until() / 3);
    for (int k = 0;
        end != null && !end.exact() && quiet && stretch > 0 && k < problem.reported().length;
        k++) {
      int place = k;
      double late =
          IntStream.range(points - stretch, points)
                  .mapToDouble(t -> tally.mean(t, place, runs))
                  .sum()
              / stretch;
      double early =
          IntStream.range(points - 2 * stretch, points - stretch)
                  .mapToDouble(t -> tally.mean(t, place, runs))
                  .sum()
              / stretch;
      boolean flat =
          Math.abs(late - early)
              < 0.005 * Math.max(1, late)
                  + Math.min(
                      0.04 * Math.max(1, late),
                      2 * tally.spread(points - 1, k, runs) / Math.sqrt(runs));
      int queue = problem.reported()[k];
      // A storm that has settled at a full buffer has not recovered, so it is not a new steady
      // value.
      boolean other =
          end.outcomes().stream()
              .skip(1)
              .anyMatch(
                  outcome ->
                      late > 2 * targets[queue] + 1
                          || Math.abs(outcome.queues().mean()[queue] - late)
                              < Math.abs(targets[queue] - late));
      targets[queue] = flat && !other && !Double.isNaN(targets[queue]) ? late : targets[queue];
    }
    return targets;
  }

  private static Trajectory summarise(
      Problem problem, Tally tally, int runs, List<Watcher> watchers) {
    int size = problem.reported().length;
    double[] times = problem.times();
    Map<Series, Table> series = new EnumMap<>(Series.class);
    Function<Series, Table> table =
        kind -> series.computeIfAbsent(kind, key -> new Table(times.length, size));
    Tracker tracker =
        new Tracker(
            problem.withTargets(ownTargets(problem, tally, runs)),
            IntStream.range(0, size).toArray(),
            ParallelLoop.ALONE);
    Delays delays = new Delays(problem);
    double[] noise = new double[size];
    double[] before = new double[size];
    for (int t = 0; t < times.length; t++) {
      double[] means = new double[size];
      double[] slopes = new double[size];
      for (int k = 0; k < size; k++) {
        int floor = problem.model().queue(problem.reported()[k]).floor();
        means[k] = tally.mean(t, k, runs);
        slopes[k] = t == 0 ? 0 : (means[k] - before[k]) / (times[t] - times[t - 1]);
        double spread = tally.spread(t, k, runs);
        noise[k] = Math.max(noise[k], runs > 1 ? 8 * spread / Math.sqrt(runs) : 0);
        table.apply(Series.MEAN).set(t, k, means[k] + floor);
        table.apply(Series.SD).set(t, k, spread);
        table.apply(Series.STANDARD_ERROR).set(t, k, spread / Math.sqrt(runs));
        if (problem.detailed()) {
          for (Series percentile : Series.PERCENTILES) {
            table
                .apply(percentile)
                .set(t, k, tally.percentile(t, k, runs, percentile.level()) + floor);
          }
          double[] flows = tally.flows(t, k, runs);
          for (int f = 0; f < flows.length; f++) {
            table.apply(Series.FLOWS.get(f)).set(t, k, flows[f]);
          }
          table
              .apply(Series.DELAY)
              .set(
                  t,
                  k,
                  delays.of(
                      problem.reported()[k], times[t], tally.law(t, k, runs), means[k], 0, flows));
        }
      }
      if (t > 0) {
        tracker.accept(Step.cubic(times[t - 1], times[t], before, means, slopes, slopes));
      }
      before = means;
    }
    // A cycle read from too few points would be an alias.
    boolean coarse = problem.coarse();
    Measures measures = tracker.finish(k -> coarse ? Double.POSITIVE_INFINITY : noise[k]);
    for (int k = 0;
        k < size && problem.compiled().uses(Feature.DEADLINE) && !watchers.isEmpty();
        k++) {
      measures.cycles()[k] = Watcher.cycle(watchers, k);
    }
    double[][] totals =
        IntStream.range(0, problem.detailed() ? size : 0)
            .mapToObj(k -> tally.totals(k, runs))
            .toArray(double[][]::new);
    return new Trajectory(
        series,
        measures,
        totals,
        watchers.stream().limit(PATHS).map(watcher -> watcher.path).toList(),
        new TreeMap<>(
            Map.of("runs", runs, "seed", problem.settings().seed(), "events", tally.events)),
        List.of());
  }
}
