package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.observe.Delays;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.noise.Estimate;
import org.sluice.internal.observe.noise.Knots;
import org.sluice.internal.observe.noise.NoisyCurve;
import org.sluice.internal.observe.noise.Window;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;

/**
 * A simulation's flows, percentiles and delays. The law at a time pools the lengths seen at the
 * knots in the window of its mean, and a percentile that too few independent lengths stand behind
 * is left out.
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

  private static final int GRID = 200;

  private final Problem problem;
  private final Knots knots;
  private final Tally tally;
  private final int runs;
  private final Map<Series, Table> series;
  private final Delays delays;
  final Map<Series, double[]> peaks = new EnumMap<>(Series.class);

  PooledSeries(Problem problem, Knots knots, Tally tally, int runs, Map<Series, Table> series) {
    this.problem = problem;
    this.knots = knots;
    this.tally = tally;
    this.runs = runs;
    this.series = series;
    delays = new Delays(problem);
  }

  /** Fills in the k-th reported queue. */
  void fill(int k, NoisyCurve curve, NoisyCurve.Peak peak) {
    int[] looks =
        Stream.of(
                IntStream.of(knots.outputs()),
                IntStream.of(peak.knot()),
                DoubleStream.of(knots.jumps()).mapToInt(knots::nearest),
                DoubleStream.of(Problem.grid(knots.until(), GRID + 1)).mapToInt(knots::nearest))
            .flatMapToInt(some -> some)
            .sorted()
            .distinct()
            .toArray();
    Map<Series, double[]> values = new EnumMap<>(Series.class);
    for (int look = 0; look < looks.length; look++) {
      for (Map.Entry<Series, Double> value : at(looks[look], k, curve).entrySet()) {
        values.computeIfAbsent(value.getKey(), kind -> new double[looks.length])[look] =
            value.getValue();
      }
    }
    values.forEach(
        (kind, found) -> {
          Table table =
              series.computeIfAbsent(
                  kind, key -> new Table(knots.outputs().length, problem.reported().length));
          for (int t = 0; t < knots.outputs().length; t++) {
            Window window = curve.at(knots.outputs()[t]).reading().window();
            if (kind != Series.SD || window.high() > window.low()) {
              table.set(t, k, found[Arrays.binarySearch(looks, knots.outputs()[t])]);
            }
          }
          peaks.computeIfAbsent(kind, key -> new double[problem.reported().length])[k] =
              plateau(found, look -> noise(kind, found[look], curve.at(looks[look])));
        });
  }

  private Map<Series, Double> at(int knot, int k, NoisyCurve curve) {
    Map<Series, Double> values = new EnumMap<>(Series.class);
    double time = knots.times()[knot];
    int from = Math.min(knots.size() - 2, knots.nearest(time - knots.until() / Knots.CELLS));
    int to = Math.max(from + 1, knots.nearest(time + knots.until() / Knots.CELLS));
    double[] flows = tally.counted(from, to, k, runs * (knots.times()[to] - knots.times()[from]));
    for (int f = 0; f < flows.length; f++) {
      values.put(Series.FLOWS.get(f), flows[f]);
    }
    if (!problem.wants(Problem.Extra.SERIES)) {
      return values;
    }
    Histogram law = pool(knot, k, curve);
    double spread = law.spread();
    double error = curve.at(knot).error();
    double independent =
        error == 0
            ? law.total()
            : Math.min(law.total(), Math.max(runs, spread * spread / (error * error)));
    int index = problem.reported()[k];
    values.put(Series.SD, runs < 2 ? Double.NaN : spread);
    for (Series percentile : Series.PERCENTILES) {
      boolean seen =
          independent * Math.min(percentile.level(), 1 - percentile.level()) >= BEYOND
              || (time == 0 && problem.start() == null);
      values.put(
          percentile,
          seen
              ? law.percentile(percentile.level()) + problem.model().queue(index).floor()
              : Double.NaN);
    }
    // Removals were counted around this time, when the queue may have been far busier than it is
    // now.
    double busy =
        IntStream.rangeClosed(from, to)
            .mapToDouble(other -> tally.histogram(other, k).expect(n -> Math.min(n, 1)))
            .average()
            .orElseThrow();
    flows[Flow.REMOVAL.index()] *= busy > 0 ? law.expect(n -> Math.min(n, 1)) / busy : 0;
    values.put(
        Series.DELAY,
        delays.of(index, time, law::expect, Math.max(0, curve.value(knot)), 0, flows));
    return values;
  }

  private Histogram pool(int knot, int k, NoisyCurve curve) {
    Window window = curve.at(knot).reading().window();
    Histogram own = tally.histogram(knot, k);
    if (window.low() == window.high()) {
      return own;
    }
    double reach = ALIKE * own.spread() + 2 * curve.at(knot).error();
    Histogram pooled = new Histogram();
    pooled.addAll(own);
    for (int step = 1; knot - step >= window.low() || knot + step <= window.high(); step++) {
      int early = Math.max(window.low(), knot - step);
      int late = Math.min(window.high(), knot + step);
      if (Math.abs(curve.value(early) - curve.value(knot)) > reach
          || Math.abs(curve.value(late) - curve.value(knot)) > reach) {
        break;
      }
      for (int other : new int[] {knot - step, knot + step}) {
        if (other >= window.low() && other <= window.high()) {
          pooled.addAll(tally.histogram(other, k));
        }
      }
    }
    return pooled;
  }

  /** A rough standard error: Poisson for a flow, and else in proportion to the mean's. */
  private double noise(Series kind, double value, Estimate mean) {
    if (Series.FLOWS.contains(kind)) {
      return Math.sqrt(Math.abs(value) * Knots.CELLS / (2 * knots.until() * runs));
    }
    return (kind == Series.DELAY ? 1 : TAIL_NOISE)
        * Math.abs(value)
        * mean.error()
        / Math.max(mean.value(), 1);
  }

  /** The average of the values around the highest that its noise cannot tell from it. */
  private static double plateau(double[] values, IntToDoubleFunction noise) {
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
    return Arrays.stream(values, from, to).average().orElseThrow();
  }
}
