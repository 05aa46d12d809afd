package org.sluice.internal.methods.simulation;

import java.util.Comparator;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.CycleFinder;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.SeriesTables;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Tracker;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.observe.sampling.Estimate;
import org.sluice.internal.observe.sampling.MeanCurve;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.sampling.SamplingErrorBound;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.steady.Steady;

/** Estimates one reported queue's mean length, and from it the peak, steady state and cycle. */
final class MeanEstimator {
  /** An oscillation of the mean is a cycle only if it is this many standard errors high. */
  private static final double CYCLE_HEIGHT = 8;

  /** A mean is flat if it moves by less than this fraction between its last two stretches. */
  private static final double FLAT = 0.005;

  /** A mean has stopped if it moves at less than this fraction of its earlier rate. */
  private static final double SLOWED = 0.1;

  private static final double EMPTY = 1e-6;

  private final Summary summary;
  private final Problem problem;
  private final ObservationTimes observations;
  private final int k;
  private final int index;
  private final Queue queue;
  final MeanCurve curve;
  final MeanCurve.Peak peak;

  /** The stretch of time over which the mean is taken to be level. */
  private MeanCurve.Tail levelled;

  MeanEstimator(Summary summary, int k) {
    this.summary = summary;
    this.k = k;
    problem = summary.program().problem;
    observations = summary.program().observations;
    index = problem.reported()[k];
    queue = problem.model().queue(index);
    curve = new MeanCurve(summary.batches().of(k), summary.program().ladders());
    peak = curve.peak();
    levelled =
        curve.tail(Math.max(observations.jumpBefore(observations.size() - 1), problem.until() / 2));
  }

  /** The bound covers the output times and the peak. */
  void addTo(SamplingErrorBound bound) {
    int top = peak.observation();
    bound.add(
        IntStream.of(observations.outputsAnd(top)).mapToObj(curve::at).toList(),
        Math.max(1, queue.shown(peak.value()) - curve.at(top).error()));
  }

  void write(SeriesTables series) {
    int runs = summary.batches().runs();
    for (int t = 0; t < observations.outputs().length; t++) {
      Estimate mean = curve.at(observations.outputs()[t]);
      double deviation = summary.tally().standardDeviation(t, k, runs);
      double error = mean.window().isPoint() ? deviation / Math.sqrt(runs) : mean.error();
      series.table(Series.MEAN).set(t, k, queue.shown(mean.value()));
      series.table(Series.SD).set(t, k, deviation);
      series.table(Series.STANDARD_ERROR).set(t, k, error);
    }
  }

  /** {@code margins} is told the margin of each measure, by its name. */
  void measure(
      Measures measures,
      Trajectory.@Nullable Collapse collapse,
      ObjDoubleConsumer<String> margins) {

    boolean repeats = problem.longRun().repeats();
    MeanCurve.Tail tail = levelled;

    measures.peak()[k] =
        queue.shown(Math.max(peak.value(), Math.max(curve.value(0), curve.last())));
    measures.peakTime()[k] = peak.time();
    measures.first()[k] = queue.shown(curve.value(0));
    measures.last()[k] = queue.shown(curve.last());
    measures.growth()[k] = growth(tail, collapse != null);
    measures.cycles()[k] = cycle(margins);
    boolean mayRest =
        measures.growth()[k] == 0
            && measures.cycles()[k] == null
            && !problem.compiled().counts(index);
    double target = problem.longRun().targets()[index];
    // An approximate steady state is no target. A mean that has gone flat is its own.
    if (!problem.longRun().firm() && !repeats) {
      // A mean over calm and collapsed runs is nobody's steady state.
      boolean split = collapse != null && collapse.fraction() < 1;
      target = mayRest && !split ? level(tail, target) : Double.NaN;
    }
    addMargins(measures, tail, margins);
    // A level that was read off the runs may still have as far to go as it went lately.
    double ofTarget =
        problem.longRun().firm()
            ? 0
            : Confidence.twoSided(summary.batches().filled()) * levelled.late().error()
                + Math.abs(levelled.rise());
    against(target, ofTarget, measures, margins);
    boolean stable = problem.end() != null && problem.end().stable();
    if (Double.isNaN(target) && mayRest && stable && !repeats && collapse == null) {
      measures.eventual()[k] = cutOff(measures);
    }
  }

  private Measures.Eventual cutOff(Measures measures) {
    return peak.observation() == observations.size() - 1
        ? Measures.Eventual.UNKNOWN
        : new Measures.Eventual(measures.peak()[k], peak.time(), Double.NaN);
  }

  /**
   * Fills in the measures that refer to a steady length, which is counted from the floor and has
   * the margin {@code ofTarget}.
   */
  void against(
      double target, double ofTarget, Measures measures, ObjDoubleConsumer<String> margins) {
    double steady = target + queue.floor();
    double band = SteadyTargets.band(target, queue);
    boolean settles = !problem.longRun().repeats() && !Double.isNaN(target);
    double time = settles ? curve.settlingTime(peak, target, band) : Double.NaN;
    measures.steady()[k] = steady;
    measures.settlingTime()[k] = time;
    measures.eventual()[k] = settles && Double.isNaN(time) ? cutOff(measures) : null;
    // A mean that has yet to reach its target may still pass it.
    boolean rising = peak.observation() == observations.size() - 1 && Double.isNaN(time);
    measures.overshoots()[k] =
        !settles
            ? Measures.Overshoot.UNDEFINED
            : rising || curve.exceeds(peak, target)
                ? Measures.Overshoot.MEASURED
                : Measures.Overshoot.WITHIN_SAMPLING_ERROR;
    margins.accept("steady", ofTarget);
    double excess =
        Math.max(0, measures.peak()[k] - Math.max(steady, measures.first()[k])) / steady;
    double ofPeak = curve.peakMargin(measures.peak()[k] - queue.floor());
    margins.accept(
        "overshoot",
        Math.abs(excess - measures.overshoot(k)) + (ofPeak + (1 + excess) * ofTarget) / steady);
    margins.accept(
        "settling_time",
        Double.isNaN(time) ? time : curve.settlingMargin(time, target, band, ofTarget));
  }

  private void addMargins(
      Measures measures, MeanCurve.Tail tail, ObjDoubleConsumer<String> margins) {
    double quantile = Confidence.twoSided(summary.batches().filled());
    double ofPeak = curve.peakMargin(measures.peak()[k] - queue.floor());
    double ofPeakTime = curve.peakTimeMargin(peak.time());
    Stream.of("peak", "peak_mean", "eventual_peak").forEach(name -> margins.accept(name, ofPeak));
    Stream.of("peak_time", "eventual_peak_time").forEach(name -> margins.accept(name, ofPeakTime));
    int lowest =
        IntStream.of(observations.outputs())
            .boxed()
            .min(Comparator.comparingDouble(curve::value))
            .orElseThrow();
    margins.accept("lowest_mean", curve.margin(lowest));
    margins.accept("final", curve.margin(observations.size() - 1));
    margins.accept(
        "growth",
        measures.growth()[k] > 0
            ? Math.abs(measures.growth()[k] - tail.rise() / tail.span())
                + quantile * tail.error() / tail.span()
            : 0);
    MeanCurve.Tail late = curve.tail(Statistic.WARM_UP * problem.until());
    margins.accept(
        "late_mean",
        quantile * curve.average(Statistic.WARM_UP * problem.until(), problem.until()).error()
            + (late.clearlyMoves() ? Math.abs(late.rise()) : 0));
  }

  /** Where the network remembers, growth is one of several outcomes, so the runs must show it. */
  private double growth(MeanCurve.Tail tail, boolean collapsed) {
    double expected = problem.longRun().growth()[index];
    if (expected == 0 || problem.longRun().repeats() || !problem.compiled().remembers()) {
      return expected > 0 ? expected : 0;
    }
    boolean bistable = problem.end() != null && problem.end().regime() == Steady.Regime.COEXISTING;
    boolean mayCollapse =
        summary.program().collapses.stream().anyMatch(way -> way.client() < 0 || bistable);
    return tail.clearlyRises() && (!mayCollapse || collapsed) ? tail.rise() / tail.span() : 0;
  }

  /** The level at which the mean has gone flat; NaN if it has not. */
  private double level(MeanCurve.Tail tail, double expected) {
    // A mean over runs that oscillate out of step is nobody's steady state.
    if ((problem.end() != null && problem.end().oscillations(index))
        || !problem.compiled().schedulesEnd()
        || summary.batches().runs() < 2) {
      return Double.NaN;
    }
    double level = tail.late().value();
    double band = SteadyTargets.band(level, queue);
    // Sampling error can hide a slow rise, unless the level is the one that was expected.
    boolean convincing =
        2 * tail.error() < band || Math.abs(level - expected) < band + 2 * tail.late().error();
    boolean spansTheTail = convincing && flat(tail) && tail.span() > problem.until() / 30;
    double found = spansTheTail ? level : lateLevel(tail);
    // The last stragglers of a queue that empties for good are no level.
    return expected < EMPTY && found < FLAT ? 0 : found;
  }

  private static boolean flat(MeanCurve.Tail tail) {
    return !tail.clearlyMoves() || Math.abs(tail.rise()) < FLAT * Math.max(1, tail.late().value());
  }

  /**
   * The level of a mean that went flat within its tail, as after a long drain; else NaN. A short
   * stretch hides a slow trend, so the mean must have clearly slowed.
   */
  private double lateLevel(MeanCurve.Tail whole) {
    double shortest = 2 * problem.until() / ObservationTimes.CELLS;
    for (double span = whole.span() / 2; span > shortest; span /= 2) {
      MeanCurve.Tail end = curve.tail(problem.until() - 3 * span);
      double most = Math.abs(end.rise()) + 2 * end.error();
      if (flat(end)
          && most < 2 * SteadyTargets.band(end.late().value(), queue)
          && most / span < SLOWED * Math.abs(whole.rise()) / whole.span()) {
        levelled = end;
        return end.late().value();
      }
    }
    return Double.NaN;
  }

  private Measures.@Nullable Cycle cycle(ObjDoubleConsumer<String> margins) {
    if (problem.compiled().remembers() && !summary.recorders().isEmpty()) {
      Measures.Cycle own =
          PathRecorder.mayCycle(problem)
              ? PathRecorder.cycle(summary.recorders(), k, margins)
              : null;
      if (!problem.longRun().repeats() || (own != null && !own.driven(problem))) {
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
    Measures.Cycle found =
        finder.find(CYCLE_HEIGHT * curve.greatestError(), Tracker.persistence(problem.compiled()));
    if (found != null) {
      double ofExtremes =
          2 * Confidence.twoSided(summary.batches().filled()) * curve.greatestError();
      margins.accept("amplitude", ofExtremes);
      // A sine is within e of its top for sqrt(e / amplitude) / pi of its period, and there are at
      // least two periods.
      margins.accept(
          "period", found.period() * Math.sqrt(ofExtremes / found.amplitude()) / (2 * Math.PI));
    }
    return found;
  }
}
