package org.sluice.internal.methods.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.SeriesTables;
import org.sluice.internal.observe.sampling.Estimate;
import org.sluice.internal.observe.sampling.NoisyCurve;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.sampling.Window;
import org.sluice.internal.observe.waits.ArrivalDistribution;
import org.sluice.internal.observe.waits.ArrivalSnapshot;
import org.sluice.internal.observe.waits.Delays;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Occupancy;
import org.sluice.internal.observe.waits.Timetable;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;

/**
 * A simulation's flows, percentiles and delays. The distribution at a time pools the lengths seen
 * at the observation times in the window of its mean, and a percentile that too few independent
 * lengths stand behind is left out.
 */
final class PooledSeries {
  /** Knots are pooled while their means are within this many standard deviations. */
  private static final double ALIKE = 0.25;

  /** A percentile needs this many independent lengths to be expected beyond it. */
  private static final double BEYOND = 2;

  /** Values this many standard errors below the highest are the same plateau. */
  private static final double PLATEAU = 4;

  /** Roughly how much noisier than the mean each series is, relative to its size. */
  private static final double TAIL_NOISE = 2;

  /**
   * With fewer arrivals than this around a time, the distribution of the length stands in for what
   * they find.
   */
  private static final double FEW_ARRIVALS = 100;

  /** Relative errors in what arrivals find that are good enough, and that are too great. */
  private static final double FINE = 0.005;

  private static final double ROUGH = 0.04;
  private static final double UNLIKE = 0.5;

  /** Arrivals at less than this share of their average rate are rare. */
  private static final double RARE = 0.2;

  private final Program program;
  private final Problem problem;
  private final ObservationTimes observations;
  private final Tally tally;
  private final int runs;
  private final SeriesTables series;
  private final MeasuredWaits measured;

  /** The average rate of arrivals at the queue in hand. */
  private double usualArrivals;

  /** That of the queue in hand, if waits are asked for. */
  private @Nullable Occupancy occupancy;

  /** For each queue so far, the series of waits that follow from its length. */
  final List<Map<Series, Experience.Curve>> ofLength = new ArrayList<>();

  PooledSeries(MeasuredWaits measured, SeriesTables series) {
    this.measured = measured;
    this.series = series;
    program = measured.program();
    problem = program.problem;
    observations = program.observations;
    tally = measured.tally();
    runs = measured.batches().runs();
  }

  /** Fills in the k-th reported queue. */
  void fill(int k, NoisyCurve curve, NoisyCurve.Peak peak) {
    int[] looks =
        IntStream.concat(IntStream.of(measured.looks()), IntStream.of(peak.observation()))
            .sorted()
            .distinct()
            .toArray();
    int[] outputs =
        IntStream.of(observations.outputs())
            .map(observation -> Arrays.binarySearch(looks, observation))
            .toArray();
    double[] times =
        IntStream.of(looks).mapToDouble(observation -> observations.times()[observation]).toArray();
    usualArrivals =
        tally
            .counted(0, observations.size() - 1, k, runs * observations.until())[
            Flow.ARRIVALS.index()];
    occupancy = problem.waits() ? measured.occupancy(problem.reported()[k]) : null;
    Map<Series, double[]> values = new EnumMap<>(Series.class);
    List<ArrivalSnapshot> sightings = new ArrayList<>();
    for (int look = 0; look < looks.length; look++) {
      for (Map.Entry<Series, Double> value : at(looks[look], k, curve, sightings).entrySet()) {
        values.computeIfAbsent(value.getKey(), kind -> new double[looks.length])[look] =
            value.getValue();
      }
    }
    if (!sightings.isEmpty()) {
      values.put(Series.DELAY, delays(k, looks, sightings));
    }
    Map<Series, Experience.Curve> curves = new EnumMap<>(Series.class);
    values.forEach(
        (kind, found) -> {
          double top = plateau(found, 1, look -> noise(kind, found[look], curve.at(looks[look])));
          double bottom =
              plateau(found, -1, look -> noise(kind, found[look], curve.at(looks[look])));
          Experience.Curve raw = Experience.Curve.of(times, found, outputs, look -> true);
          for (int t = 0; kind == Series.SD && t < outputs.length; t++) {
            Window window = curve.at(observations.outputs()[t]).reading().window();
            raw.values()[t] =
                window.high() > window.low() ? raw.values()[t] : series.table(kind).get(t, k);
          }
          Experience.Curve own =
              new Experience.Curve(raw.values(), top, raw.peakTime(), bottom, raw.lowestTime());
          series.put(kind, k, own);
          if (Series.OF_WAITS.contains(kind)) {
            curves.put(kind, own);
          }
        });
    ofLength.add(curves);
  }

  /** Measured where customers were followed and enough arrived, and else from the lengths. */
  private double[] delays(int k, int[] looks, List<ArrivalSnapshot> sightings) {
    int index = problem.reported()[k];
    Compiled compiled = problem.compiled();
    Discipline discipline = Discipline.of(compiled, index);
    double[] delays =
        new Delays(
                compiled, new Timetable(problem.model().queue(index), problem.until()), discipline)
            .of(sightings);
    int subject = program.following.ofQueue[index];
    if (subject >= 0) {
      Measured own = measured.of(subject);
      // Those who are part of the way through their service leave sooner than a newcomer would.
      boolean aged =
          (discipline == Discipline.POOLED || discipline == Discipline.HELD)
              && compiled.features().at(Feature.SERVICE_TIME, index);
      Arrays.setAll(
          delays, look -> own.delay(looks[look]).orElse(aged ? Double.NaN : delays[look]));
    }
    return delays;
  }

  private Map<Series, Double> at(
      int observation, int k, NoisyCurve curve, List<ArrivalSnapshot> sightings) {
    Map<Series, Double> values = new EnumMap<>(Series.class);
    double time = observations.times()[observation];
    int from =
        Math.min(
            observations.size() - 2,
            observations.nearest(time - observations.until() / ObservationTimes.CELLS));
    int to =
        Math.max(
            from + 1, observations.nearest(time + observations.until() / ObservationTimes.CELLS));
    double[] flows =
        tally.counted(from, to, k, runs * (observations.times()[to] - observations.times()[from]));
    for (int f = 0; f < flows.length; f++) {
      values.put(Series.FLOWS.get(f), flows[f]);
    }
    if (!problem.wants(Problem.Extra.SERIES)) {
      return values;
    }
    int[] alike = alike(observation, k, curve);
    Histogram distribution = pool(alike[0], alike[1], other -> tally.histogram(other, k));
    double spread = distribution.spread();
    double error = curve.at(observation).error();
    double independent =
        error == 0
            ? distribution.total()
            : Math.min(distribution.total(), Math.max(runs, spread * spread / (error * error)));
    int index = problem.reported()[k];
    values.put(Series.SD, runs < 2 ? Double.NaN : spread);
    for (Series percentile : Series.PERCENTILES) {
      boolean seen =
          independent * Math.min(percentile.level(), 1 - percentile.level()) >= BEYOND
              || (time == 0 && problem.start() == null);
      values.put(
          percentile,
          seen
              ? distribution.percentile(percentile.level()) + problem.model().queue(index).floor()
              : Double.NaN);
    }
    // Removals were counted around this time, when the queue may have been far busier than it is
    // now.
    double busy =
        IntStream.rangeClosed(from, to)
            .mapToDouble(other -> tally.histogram(other, k).expect(n -> Math.min(n, 1)))
            .average()
            .orElseThrow();
    flows[Flow.REMOVAL.index()] *= busy > 0 ? distribution.expect(n -> Math.min(n, 1)) / busy : 0;
    Queue queue = problem.model().queue(index);
    double mean = Math.max(0, curve.value(observation));
    ArrivalSnapshot snapshot =
        ArrivalSnapshot.of(
            queue,
            observation + 1 < observations.size() ? time : Timeline.justBefore(time),
            distribution::expect,
            seen(
                observation,
                k,
                alike,
                distribution,
                flows[Flow.ARRIVALS.index()] < RARE * usualArrivals),
            mean,
            flows);
    sightings.add(snapshot);
    if (occupancy != null) {

      double inService =
          occupancy.counted()
              ? measured.inService(k, program.following.ofQueue[index], observation)
              : snapshot.busy();
      values.put(
          Series.WAITING,
          occupancy.waiting(
              occupancy.counted()
                  ? tally.histogram(observation, k).expect(n -> n)
                  : distribution.expect(n -> n),
              inService));
      values.put(
          Series.OCCUPANCY,
          occupancy.share(
              snapshot.time(),
              occupancy.busy(snapshot.time(), inService, flows[Flow.THROUGHPUT.index()])));
    }
    return values;
  }

  /**
   * What admitted arrivals find at an observation time. The window grows until that is known well:
   * while the mean is alike, or further where so few runs have any arrivals that theirs are unlike
   * the rest.
   */
  private ArrivalDistribution seen(
      int observation, int k, int[] alike, Histogram distribution, boolean rare) {
    int index = problem.reported()[k];
    Queue queue = problem.model().queue(index);
    ArrivalDistribution usual = distribution.seen().admitted(queue);
    Histogram found = new Histogram();
    double servers =
        Math.min(queue.serversAt(observations.times()[observation]), usual.expect(n -> n) + 1);
    for (int rung = 0; rung < Measured.REACHES.length && program.following.finds[index]; rung++) {
      int[] window = observations.around(observation, Measured.REACHES[rung]);
      boolean inside = rung <= 1 || (window[0] >= alike[0] && window[1] <= alike[1]);
      double mean = found.expect(n -> n) + servers;
      // Arrivals see the same excursion for about as long as a random walk takes to cross it.
      double variance = found.spread() * found.spread();
      double noise =
          found.total() < FEW_ARRIVALS
              ? 1
              : Math.sqrt(variance * (1 + variance) / found.total()) / mean;
      boolean unlike =
          rare
              && noise > ROUGH
              && !(Math.abs(mean / (usual.expect(n -> n) + servers) - 1) < UNLIKE);
      if (noise < FINE
          || !(inside || unlike)
          || (rung > 0 && observations.thick(observation) && found.total() >= FEW_ARRIVALS)) {
        break;
      }
      found = pool(window[0] + 1, window[1], other -> tally.found(other, k));
    }
    return found.total() >= FEW_ARRIVALS ? found.seen() : usual;
  }

  private static Histogram pool(int first, int last, IntFunction<Histogram> at) {
    Histogram pooled = new Histogram();
    IntStream.rangeClosed(first, last).mapToObj(at).forEach(pooled::addAll);
    return pooled;
  }

  /**
   * The first and the last of the observation times around this one whose means are like its own.
   */
  private int[] alike(int observation, int k, NoisyCurve curve) {
    Window window = curve.at(observation).reading().window();
    int[] range = {observation, observation};
    double reach =
        window.low() == window.high()
            ? 0
            : ALIKE * tally.histogram(observation, k).spread() + 2 * curve.at(observation).error();
    while (range[0] > window.low() || range[1] < window.high()) {
      int early = Math.max(Math.min(range[0], window.low()), range[0] - 1);
      int late = Math.min(Math.max(range[1], window.high()), range[1] + 1);
      if (Math.abs(curve.value(early) - curve.value(observation)) > reach
          || Math.abs(curve.value(late) - curve.value(observation)) > reach) {
        break;
      }
      range = new int[] {early, late};
    }
    return range;
  }

  /** A rough standard error: Poisson for a flow, and else in proportion to the mean's. */
  private double noise(Series kind, double value, Estimate mean) {
    if (Series.FLOWS.contains(kind)) {
      return Math.sqrt(
          Math.abs(value) * ObservationTimes.CELLS / (2 * observations.until() * runs));
    }
    return (kind == Series.DELAY ? 1 : TAIL_NOISE)
        * Math.abs(value)
        * mean.error()
        / Math.max(mean.value(), 1);
  }

  /**
   * The average of the values around the highest, or with a sign of -1 the lowest, that its noise
   * cannot tell from it.
   */
  private static double plateau(double[] given, int sign, IntToDoubleFunction noise) {
    double[] values = DoubleStream.of(given).map(value -> sign * value).toArray();
    int top = 0;
    for (int k = 1; k < values.length; k++) {
      top = values[k] > values[top] || Double.isNaN(values[top]) ? k : top;
    }
    double rim = values[top] - PLATEAU * noise.applyAsDouble(top);
    int from = top;
    while (from > 0 && values[from - 1] > rim) {
      from--;
    }
    int to = top + 1;
    while (to < values.length && values[to] > rim) {
      to++;
    }
    return Arrays.stream(given, from, to).average().orElseThrow();
  }
}
