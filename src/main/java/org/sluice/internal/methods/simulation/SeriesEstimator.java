package org.sluice.internal.methods.simulation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.SeriesTables;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.sampling.Estimate;
import org.sluice.internal.observe.sampling.MeanCurve;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.sampling.Window;
import org.sluice.internal.observe.waits.ArrivalDistribution;
import org.sluice.internal.observe.waits.ArrivalSnapshot;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Delays;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Occupancy;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.Timetable;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * Estimates one reported queue's flows, percentiles, delay and occupancy. The distribution at a
 * time pools the lengths at the observation times in the window of its mean, and a percentile that
 * too few independent lengths stand behind is left out.
 */
final class SeriesEstimator {
  /** Observation times are pooled while their means are within this many standard deviations. */
  private static final double ALIKE = 0.25;

  /** A percentile needs this many independent lengths to be expected beyond it. */
  private static final double BEYOND = 2;

  /** The relative sampling error of a percentile is roughly this many times that of the mean. */
  private static final double TAIL_ERROR = 2;

  /** With fewer arrivals than this around a time, they are taken to find the time average. */
  private static final double FEW_ARRIVALS = 100;

  /** Relative errors in what arrivals find that are good enough, and that are too great. */
  private static final double FINE = 0.005;

  private static final double ROUGH = 0.04;
  private static final double UNLIKE = 0.5;

  /** Arrivals at less than this fraction of their average rate are rare. */
  private static final double RARE = 0.2;

  private final Summary summary;
  private final Problem problem;
  private final ObservationTimes observations;
  private final Tally tally;
  private final int runs;
  private final int k;
  private final int index;
  private final int subject;
  private final Queue queue;
  private final MeanCurve mean;
  private final ObjDoubleConsumer<String> margins;
  private final double averageArrivals;
  private final Occupancy occupancy;

  /** Null if the queue's customers are not timed. */
  private final @Nullable SojournEstimator timed;

  private final List<ArrivalSnapshot> snapshots = new ArrayList<>();

  /** {@code margins} is told the margin of each total and each extreme, by its name. */
  SeriesEstimator(Summary summary, int k, MeanCurve mean, ObjDoubleConsumer<String> margins) {
    this.margins = margins;
    this.summary = summary;
    this.k = k;
    this.mean = mean;
    Program program = summary.program();
    problem = program.problem;
    observations = program.observations;
    tally = summary.tally();
    runs = summary.batches().runs();
    index = problem.reported()[k];
    subject = program.subjects.ofQueue[index];
    queue = problem.model().queue(index);
    timed = subject < 0 ? null : new SojournEstimator(summary, subject);
    averageArrivals = rates(0, observations.size() - 1)[Flow.ARRIVALS.index()];
    Occupancy own = Occupancy.of(program.stations, index);
    occupancy =
        problem.waits() && own.servers().reads()
            ? own.staffedBy(program.feedback.servers(summary.batches(), own.servers()))
            : own;
  }

  /** The average rate of each flow between two observation times. */
  private double[] rates(int from, int to) {
    return tally.counted(
        from, to, k, runs * (observations.times()[to] - observations.times()[from]));
  }

  /** Writes the series, estimated also where the mean peaks, and returns them. */
  Map<Series, Experience.Curve> write(int peak, SeriesTables series) {
    int[] points = summary.points(peak);
    Map<Series, double[]> values = new EnumMap<>(Series.class);
    for (int p = 0; p < points.length; p++) {
      int point = p;
      estimate(
          points[p],
          (kind, value) ->
              values.computeIfAbsent(kind, key -> new double[points.length])[point] = value);
    }
    if (!snapshots.isEmpty()) {
      values.put(Series.DELAY, delays(points));
    }
    Map<Series, Experience.Curve> curves = new EnumMap<>(Series.class);
    values.forEach((kind, found) -> curves.put(kind, curve(kind, points, found)));
    // Where nothing was pooled, the exact moments give a better deviation than the histogram.
    for (int t = 0; curves.containsKey(Series.SD) && t < observations.outputs().length; t++) {
      if (mean.at(observations.outputs()[t]).window().isPoint()) {
        requireNonNull(curves.get(Series.SD)).values()[t] = series.table(Series.SD).get(t, k);
      }
    }
    curves.forEach((kind, curve) -> series.put(kind, k, curve));
    // Runs that advance together are not independent, and have no totals of their own.
    for (int f = 0; f < Flow.COUNT && summary.program().adders.length == 0; f++) {
      margins.accept(
          Series.FLOWS.get(f).word(),
          summary.batches().marginOfCount(summary.program().totalAt(k, f)));
    }
    return curves;
  }

  private Experience.Curve curve(Series kind, int[] points, double[] values) {
    double[] errors = new double[points.length];
    Arrays.setAll(
        errors,
        p ->
            Math.max(
                roughError(kind, values[p], mean.at(points[p])),
                kind == Series.DELAY && timed != null ? timed.errorOfDelay(points[p]) : 0));
    double whole = Series.PERCENTILES.contains(kind) ? 1 : 0;
    return summary
        .extremes()
        .curve(
            points,
            values,
            errors,
            p -> true,
            (end, margin) -> margins.accept(end + "_" + kind.word(), whole + margin));
  }

  /** The queue over the late part of the run. */
  Measures.Late late() {
    double from = Statistic.WARM_UP * problem.until();
    LengthHistogram lengths =
        pool(observations.nearest(from), observations.size() - 1, at -> tally.histogram(at, k));
    return new Measures.Late(
        queue.shown(mean.average(from, problem.until()).value()),
        lengths.expect(n -> Math.min(n, 1)),
        lengths.expect(n -> n >= queue.capacity() ? 1 : 0));
  }

  /** Measured where customers were timed and enough arrived, and else from the lengths. */
  private double[] delays(int[] points) {
    Compiled compiled = problem.compiled();
    Discipline discipline = Discipline.of(compiled, index);
    double[] delays =
        new Delays(
                compiled,
                problem.settings().tolerance(),
                new Timetable(queue, problem.until()),
                discipline)
            .of(snapshots);
    // Those who are part of the way through their service leave sooner than a newcomer would.
    boolean aged = discipline.byHazard() && compiled.features().at(Feature.SERVICE_TIME, index);
    for (int p = 0; timed != null && p < points.length; p++) {
      delays[p] = timed.delay(points[p]).orElse(aged ? Double.NaN : delays[p]);
    }
    return delays;
  }

  private void estimate(int observation, ObjDoubleConsumer<Series> out) {
    double time = observations.times()[observation];
    double cell = observations.until() / ObservationTimes.CELLS;
    int from = Math.min(observations.size() - 2, observations.nearest(time - cell));
    int to = Math.max(from + 1, observations.nearest(time + cell));
    double[] flows = rates(from, to);
    for (int f = 0; f < flows.length; f++) {
      out.accept(Series.FLOWS.get(f), flows[f]);
    }
    if (!problem.wants(Problem.Extra.SERIES)) {
      return;
    }
    int[] alike = alike(observation);
    LengthHistogram lengths = pool(alike[0], alike[1], at -> tally.histogram(at, k));
    describe(observation, lengths, out);
    // Removals were counted around this time, when the queue may have been far busier than now.
    double busy =
        IntStream.rangeClosed(from, to)
            .mapToDouble(other -> tally.histogram(other, k).expect(n -> Math.min(n, 1)))
            .average()
            .orElseThrow();
    flows[Flow.REMOVAL.index()] *= busy > 0 ? lengths.expect(n -> Math.min(n, 1)) / busy : 0;
    boolean rare = flows[Flow.ARRIVALS.index()] < RARE * averageArrivals;
    double when = observation + 1 < observations.size() ? time : Timeline.justBefore(time);
    ArrivalDistribution found = found(observation, alike, lengths, rare);
    double length = Math.max(0, mean.value(observation));
    ArrivalSnapshot snapshot =
        ArrivalSnapshot.of(queue, when, lengths::expect, found, length, flows);
    snapshots.add(snapshot);
    if (problem.waits()) {
      boolean counted = occupancy.counted();
      double inService = counted ? tally.occupied(observation, subject, runs) : snapshot.busy();
      double present = (counted ? tally.histogram(observation, k) : lengths).expect(n -> n);
      double servers = occupancy.busy(when, inService, flows[Flow.THROUGHPUT.index()]);
      out.accept(Series.WAITING, occupancy.waiting(present, inService));
      out.accept(Series.OCCUPANCY, occupancy.utilisation(when, servers));
    }
  }

  /** The standard deviation and the percentiles of the length. */
  private void describe(int observation, LengthHistogram lengths, ObjDoubleConsumer<Series> out) {
    double deviation = lengths.standardDeviation();
    double error = mean.at(observation).error();
    double effective = Math.max(runs, deviation * deviation / (error * error));
    double independent = error == 0 ? lengths.total() : Math.min(lengths.total(), effective);
    boolean certain = observation == 0 && problem.start() == null;
    out.accept(Series.SD, runs < 2 ? Double.NaN : deviation);
    for (Series percentile : Series.PERCENTILES) {
      double level = percentile.level();
      boolean known = certain || independent * Math.min(level, 1 - level) >= BEYOND;
      out.accept(percentile, known ? lengths.percentile(level) + queue.floor() : Double.NaN);
    }
  }

  /**
   * What admitted arrivals find at an observation time. The window grows until that is known well:
   * while the mean is alike, or further where so few runs have any arrivals that theirs are unlike
   * the rest.
   */
  private ArrivalDistribution found(
      int observation, int[] alike, LengthHistogram lengths, boolean rare) {
    ArrivalDistribution usual = lengths.distribution().admitted(queue);
    if (!summary.program().subjects.finds[index]) {
      return usual;
    }
    LengthHistogram found = new LengthHistogram();
    double usualMean = usual.expect(n -> n);
    double servers =
        Math.min(queue.servers().nominal().at(observations.times()[observation]), usualMean + 1);
    for (int rung = 0; rung < SojournEstimator.REACHES.length; rung++) {
      int[] window = observations.around(observation, SojournEstimator.REACHES[rung]);
      boolean inside = rung <= 1 || (window[0] >= alike[0] && window[1] <= alike[1]);
      boolean enough = found.total() >= FEW_ARRIVALS;
      double size = found.expect(n -> n) + servers;
      // Arrivals see the same excursion for about as long as a random walk takes to cross it.
      double variance = found.standardDeviation() * found.standardDeviation();
      double error = enough ? Math.sqrt(variance * (1 + variance) / found.total()) / size : 1;
      boolean unlike =
          rare && error > ROUGH && !(Math.abs(size / (usualMean + servers) - 1) < UNLIKE);
      if (error < FINE || !(inside || unlike) || (enough && observations.thick(observation))) {
        break;
      }
      found = pool(window[0] + 1, window[1], cell -> tally.found(cell, k));
    }
    return found.total() >= FEW_ARRIVALS ? found.distribution() : usual;
  }

  private static LengthHistogram pool(int first, int last, IntFunction<LengthHistogram> at) {
    LengthHistogram pooled = new LengthHistogram();
    IntStream.rangeClosed(first, last).mapToObj(at).forEach(pooled::addAll);
    return pooled;
  }

  /**
   * The first and the last of the observation times around this one whose means are like its own.
   */
  private int[] alike(int observation) {
    Estimate own = mean.at(observation);
    Window window = own.window();
    int[] range = {observation, observation};
    double reach = ALIKE * tally.histogram(observation, k).standardDeviation() + 2 * own.error();
    while (range[0] > window.low() || range[1] < window.high()) {
      int early = Math.max(Math.min(range[0], window.low()), range[0] - 1);
      int late = Math.min(Math.max(range[1], window.high()), range[1] + 1);
      if (Math.abs(mean.value(early) - own.value()) > reach
          || Math.abs(mean.value(late) - own.value()) > reach) {
        break;
      }
      range = new int[] {early, late};
    }
    return range;
  }

  /** A rough standard error: Poisson for a flow, and else in proportion to the mean's. */
  private double roughError(Series kind, double value, Estimate length) {
    if (Series.FLOWS.contains(kind)) {
      return Math.sqrt(Math.abs(value) * ObservationTimes.CELLS / (2 * problem.until() * runs));
    }
    double factor = kind == Series.DELAY ? 1 : TAIL_ERROR;
    return factor * Math.abs(value) * length.error() / Math.max(length.value(), 1);
  }

  /** What the queue's customers met, given the curves that {@link #write} returned. */
  Experience experience(Map<Series, Experience.Curve> ofLength) {
    Cohort nobody = new Cohort(Doubles.filled(Cohort.SIZE, Double.NaN));
    double[] bounds = problem.intervals();
    List<Period> periods = new ArrayList<>();
    for (int p = 1; p < bounds.length; p++) {
      int from = observations.nearest(bounds[p - 1]);
      int to = observations.nearest(bounds[p]);
      double busy = IntStream.rangeClosed(from + 1, to).mapToDouble(this::busyTime).sum();
      double[] flows = tally.counted(from, to, k, runs);
      Cohort cohort = timed == null ? nobody : timed.cohort(from, to);
      periods.add(Period.of(occupancy.servers(), bounds[p - 1], bounds[p], flows, busy, cohort));
    }
    Experience own =
        timed == null
            ? new Experience(
                Map.of(), nobody, Collections.nCopies(Experience.PARTS, nobody), periods)
            : timed.experience(margins);
    double[] unknown = Doubles.filled(problem.times().length, Double.NaN);
    Experience.Curve none = observations.curve(observations.outputs(), unknown, p -> true);
    Map<Series, Experience.Curve> curves = new EnumMap<>(Series.class);
    for (Series kind : Series.OF_WAITS) {
      curves.put(kind, ofLength.getOrDefault(kind, own.series().getOrDefault(kind, none)));
    }
    return new Experience(curves, own.total(), own.tenths(), periods);
  }

  /** The integral of the number of busy servers over a cell. */
  private double busyTime(int cell) {
    double start = observations.times()[cell - 1];
    double span = observations.times()[cell] - start;
    double inService = tally.averageOccupied(cell, subject, runs);
    double throughput = rates(cell - 1, cell)[Flow.THROUGHPUT.index()];
    return span * occupancy.busy(start + span / 2, inService, throughput);
  }
}
