package org.sluice.internal.methods.simulation;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.CycleFinder;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.SeriesTables;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Tracker;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.Estimate;
import org.sluice.internal.observe.sampling.NoisyCurve;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.sampling.SamplingErrorBound;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.steady.Steady;

/** Turns what the runs saw into means, measures and a bound on their error. */
final class Summary {
  private static final int PATHS = 3;

  /** An oscillation of the mean is a cycle only if it is this many standard errors high. */
  private static final double CYCLE_NOISE = 8;

  /**
   * A mean is flat if it moves by less than this share of itself between its last two stretches.
   */
  private static final double FLAT = 0.005;

  /** A mean has stopped if it moves at less than this share of its earlier pace. */
  private static final double SLOWED = 0.1;

  private static final double NOBODY = 1e-6;

  private final Program program;
  private final Problem problem;
  private final ObservationTimes observations;
  private final Tally tally;
  private final Batches batches;
  private final List<Watcher> watchers;
  private final int runs;
  private final SeriesTables series;
  private final Measures measures;
  private final Trajectory.@Nullable Collapse collapse;

  Summary(Program program, Tally tally, Batches batches, List<Watcher> watchers) {
    this.program = program;
    this.tally = tally;
    this.batches = batches;
    this.watchers = watchers;
    problem = program.problem;
    observations = program.observations;
    series = new SeriesTables(problem);
    runs = batches.runs();
    measures = Measures.blank(problem.reported().length);
    collapse = CollapseCriterion.collapse(program, tally, runs);
  }

  Trajectory trajectory() {
    int size = problem.reported().length;

    SamplingErrorBound bound = new SamplingErrorBound();
    MeasuredWaits measured = new MeasuredWaits(program, tally, batches);
    PooledSeries pooled = new PooledSeries(measured, series);
    for (int k = 0; k < size; k++) {
      NoisyCurve curve = new NoisyCurve(batches.of(k), program.ladders());
      NoisyCurve.Peak peak = curve.peak();
      means(k, curve);
      measure(k, curve, peak);
      if (problem.detailed()) {
        pooled.fill(k, curve, peak);
      }
      include(bound, k, curve, peak);
    }
    double[][] totals =
        IntStream.range(0, problem.detailed() ? size : 0)
            .mapToObj(k -> tally.counted(0, observations.size() - 1, k, runs))
            .toArray(double[][]::new);
    Map<String, Object> facts =
        new TreeMap<>(
            Map.of("runs", runs, "seed", problem.settings().seed(), "events", tally.events));
    List<Table> paths = watchers.stream().limit(PATHS).map(watcher -> watcher.path).toList();
    Waits waits = problem.waits() ? measured.waits(pooled.ofLength::get) : null;
    if (waits != null) {
      series.putAll(waits);
    }
    return new Trajectory(
        series.tables,
        series.peaks,
        series.lows,
        waits,
        program.loopSums.responses(batches),
        measures,
        totals,
        facts,
        tally.deadlocks.findings(runs),
        null,
        new Trajectory.Runs(
            runs,
            Math.max(bound.bound(), program.loopSums.noise(batches)),
            batches,
            paths,
            collapse));
  }

  double error() {
    SamplingErrorBound bound = new SamplingErrorBound();
    for (int k = 0; k < problem.reported().length; k++) {
      NoisyCurve curve = new NoisyCurve(batches.of(k), program.ladders());
      include(bound, k, curve, curve.peak());
    }
    return Math.max(bound.bound(), program.loopSums.noise(batches));
  }

  /** The bound covers the output times and the peak. */
  private void include(SamplingErrorBound bound, int k, NoisyCurve curve, NoisyCurve.Peak peak) {
    List<Estimate> stated =
        IntStream.concat(IntStream.of(observations.outputs()), IntStream.of(peak.observation()))
            .sorted()
            .mapToObj(curve::at)
            .toList();
    bound.add(
        stated, Math.max(1, queue(k).shown(peak.value()) - curve.at(peak.observation()).error()));
  }

  private Queue queue(int k) {
    return problem.model().queue(problem.reported()[k]);
  }

  private void means(int k, NoisyCurve curve) {
    for (int t = 0; t < observations.outputs().length; t++) {
      Estimate estimate = curve.at(observations.outputs()[t]);
      double spread = tally.spread(t, k, runs);
      boolean point = estimate.reading().window().low() == estimate.reading().window().high();
      series.table(Series.MEAN).set(t, k, queue(k).shown(curve.value(observations.outputs()[t])));
      series.table(Series.SD).set(t, k, spread);
      series
          .table(Series.STANDARD_ERROR)
          .set(t, k, point ? spread / Math.sqrt(runs) : estimate.error());
    }
  }

  private void measure(int k, NoisyCurve curve, NoisyCurve.Peak peak) {
    Queue queue = queue(k);
    SteadyTargets outlook = problem.outlook();
    NoisyCurve.Tail tail =
        curve.tail(
            Math.max(observations.jumpBefore(observations.size() - 1), problem.until() / 2), 3);
    measures.peak()[k] =
        queue.shown(
            peak.observation() == observations.size() - 1 && tail.clearlyMoves() && tail.rise() > 0
                ? Math.max(peak.value(), curve.last())
                : peak.value());
    measures.peakTime()[k] = peak.time();
    measures.first()[k] = queue.shown(curve.value(0));
    measures.last()[k] = queue.shown(curve.last());
    measures.growth()[k] = growth(outlook.growth()[problem.reported()[k]], tail);
    measures.cycles()[k] = cycle(k, curve);
    double target = target(k, curve, tail);
    measures.steady()[k] = target + queue.floor();
    boolean settles = !outlook.repeats() && !Double.isNaN(target);
    measures.settlingTime()[k] =
        settles ? settlingTime(curve, target, SteadyTargets.band(target, queue)) : Double.NaN;
    // A mean that has yet to reach its target may still pass it.
    boolean rising =
        peak.observation() == observations.size() - 1 && Double.isNaN(measures.settlingTime()[k]);
    if (settles && Double.isNaN(measures.settlingTime()[k])) {
      measures.eventual()[k] =
          rising
              ? Measures.Eventual.UNKNOWN
              : new Measures.Eventual(measures.peak()[k], peak.time(), Double.NaN);
    }
    if (!settles && stillMoving(k)) {
      measures.eventual()[k] =
          peak.observation() == observations.size() - 1
              ? Measures.Eventual.UNKNOWN
              : new Measures.Eventual(measures.peak()[k], peak.time(), Double.NaN);
    }
    if (!settles) {
      measures.overshoots()[k] = Measures.Overshoot.UNDEFINED;
    } else if (!rising && !curve.exceeds(peak, target)) {
      measures.overshoots()[k] = Measures.Overshoot.WITHIN_NOISE;
    }
  }

  /**
   * After the end there are fewer runs, and a slow approach may cross the band wherever noise puts
   * it.
   */
  private double settlingTime(NoisyCurve curve, double target, double band) {
    double time = curve.settlingTime(target, band);
    boolean postHorizon = problem.hold() < problem.until();
    return postHorizon && time > 0 && curve.at(observations.nearest(time)).error() > band / 2
        ? Double.NaN
        : time;
  }

  /** Whether a queue with no target yet is expected to come to rest after the end. */
  private boolean stillMoving(int k) {
    return !problem.outlook().repeats()
        && collapse == null
        && measures.growth()[k] == 0
        && measures.cycles()[k] == null
        && problem.end() != null
        && problem.end().stable()
        && !problem.compiled().counts(problem.reported()[k]);
  }

  /** Where the network remembers, growth is one of several outcomes, so the runs must show it. */
  private double growth(double expected, NoisyCurve.Tail tail) {
    if (expected == 0 || problem.outlook().repeats() || !problem.compiled().remembers()) {
      return expected > 0 ? expected : 0;
    }
    boolean mayCollapse =
        program.backlogs.stream()
            .anyMatch(
                backlog ->
                    backlog.client() < 0
                        || (problem.end() != null
                            && problem.end().regime() == Steady.Regime.COEXISTING));
    return tail.clearlyMoves() && tail.rise() > 0 && (!mayCollapse || collapse != null)
        ? tail.rise() / tail.span()
        : 0;
  }

  /** An approximate steady state is no target. A mean that has gone flat is its own. */
  private double target(int k, NoisyCurve curve, NoisyCurve.Tail tail) {
    double expected = problem.outlook().targets()[problem.reported()[k]];
    if (problem.outlook().firm() || problem.outlook().repeats()) {
      return expected;
    }
    // A mean over calm runs and collapsed ones is nobody's steady state.
    boolean split = collapse != null && collapse.share() < 1;
    // Nor is one over runs that swing out of step.
    boolean oscillations =
        problem.end() != null && problem.end().oscillations(problem.reported()[k]);
    if (split
        || oscillations
        || measures.growth()[k] > 0
        || measures.cycles()[k] != null
        || problem.compiled().counts(problem.reported()[k])) {
      return Double.NaN;
    }
    double level = tail.late().value();
    double band = SteadyTargets.band(level, queue(k));
    // Noise can hide a slow rise, unless the level is the one that was expected.
    boolean convincing =
        2 * tail.late().errorAgainst(tail.early()) < band
            || Math.abs(level - expected) < band + 2 * tail.late().error();
    if (!problem.compiled().schedulesEnd() || runs < 2) {
      return Double.NaN;
    }
    double found =
        convincing && flat(tail) && tail.span() > problem.until() / 30
            ? level
            : lateRest(curve, tail, expected, SteadyTargets.band(expected, queue(k)));
    // The last stragglers of a queue that empties for good are no level.
    return expected < NOBODY && found < FLAT ? 0 : found;
  }

  private static boolean flat(NoisyCurve.Tail tail) {
    return !tail.clearlyMoves() || Math.abs(tail.rise()) < FLAT * Math.max(1, tail.late().value());
  }

  /**
   * The level of a mean that came to rest within its tail, as after a long drain; else NaN. A short
   * stretch hides a slow trend, so the pace must have clearly dropped, at about the level expected.
   */
  private double lateRest(NoisyCurve curve, NoisyCurve.Tail whole, double expected, double band) {
    for (double span = whole.span() / 2;
        span > 2 * problem.until() / ObservationTimes.CELLS;
        span /= 2) {
      NoisyCurve.Tail end = curve.tail(problem.until() - 3 * span, 3);
      double most = Math.abs(end.rise()) + 2 * end.late().errorAgainst(end.early());
      if (flat(end)
          && most < band
          && most / span < SLOWED * Math.abs(whole.rise()) / whole.span()
          && Math.abs(end.late().value() - expected) < 2 * band) {
        return end.late().value();
      }
    }
    return Double.NaN;
  }

  private Measures.@Nullable Cycle cycle(int k, NoisyCurve curve) {
    if (problem.compiled().remembers() && !watchers.isEmpty()) {
      Measures.Cycle own =
          problem.end() != null && problem.end().stable() ? null : Watcher.cycle(watchers, k);
      if (!problem.outlook().repeats() || (own != null && !own.driven(problem))) {
        return own;
      }
    }
    if (!observations.resolved() || !Tracker.mayCycle(problem.compiled())) {
      return null;
    }
    CycleFinder finder = new CycleFinder(problem.until());
    for (int observation = 0; observation < observations.size(); observation++) {
      finder.add(observations.times()[observation], curve.value(observation));
    }
    return finder.find(CYCLE_NOISE * curve.noise(), Tracker.persistence(problem.compiled()));
  }
}
