package org.sluice.internal.longrun;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.observe.LongRunDriver;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.BatchMeans;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/**
 * The late part of a run by any method, read over three windows and judged by the stopping rules.
 */
public final class Tail {
  /** Three windows of one width, by the times at which they end. */
  record Windows(double first, double second, double last, double width) {
    static Windows quarters(double span) {
      return new Windows(span / 2, 3 * span / 4, span, span / 4);
    }
  }

  private static final double FAIR_PART = 0.02;

  final Compiled network;
  final Trajectory run;
  final StoppingRules rules;
  private final Problem problem;
  private final Windows windows;
  private final Trajectory.@Nullable Runs runs;

  /** Null unless an ODE kept its integrals. Without them its output times must be evenly spaced. */
  private final @Nullable ObservationTimes observations;

  /** How long flows are averaged for: half of the run or, if an ODE oscillates, whole cycles. */
  private final double late;

  public Tail(Problem problem, Trajectory run) {
    this(problem.compiled(), problem, run, Windows.quarters(problem.until()));
  }

  /** {@code network} has the rates that are in force in the windows. */
  Tail(Compiled network, Problem problem, Trajectory run, Windows windows) {
    this.network = network;
    this.problem = problem;
    this.run = run;
    this.windows = windows;
    runs = run.runs();
    observations = run.sampled() == null ? null : ObservationTimes.of(problem);
    rules =
        StoppingRules.of(
            network, problem.settings().tolerance(), runs != null, windows.last - windows.first);
    double half = problem.until() / 2;
    double period =
        Stream.of(run.measures().cycles())
            .mapToDouble(cycle -> cycle == null || runs != null ? 0 : cycle.period())
            .reduce(0, Math::max);
    late = period > 0 ? Math.max(1, Math.floor(half / period)) * period : half;
  }

  /** The k-th reported queue's average over a stretch of time, as users see it. */
  public Estimate average(int k, double from, double to) {
    int floor = network.model().queue(problem.reported()[k]).floor();
    if (runs != null) {
      BatchMeans.Reading reading = runs.batches().of(k).average(from, to);
      return new Estimate(reading.value() + floor, reading.deviations());
    }
    return new Estimate(
        observations == null
            ? average(run.means().column(k), from, to)
            : requireNonNull(run.sampled())[k].average(observations, from, to) + floor);
  }

  /** The average of a series at the output times after {@code from}, up to {@code to}. */
  private double average(double[] curve, double from, double to) {
    int last = (int) Math.round(to / problem.until() * (curve.length - 1));
    int count = (int) Math.max(1, Math.round((to - from) / problem.until() * (curve.length - 1)));
    return Arrays.stream(curve, Math.max(0, last + 1 - count), last + 1).average().orElseThrow();
  }

  private double lately(double[] curve) {
    return average(curve, problem.until() - late, problem.until());
  }

  double lately(Series kind, int i) {
    Table table = run.series().get(kind);
    return table == null ? Double.NaN : lately(table.column(i));
  }

  /** Of a curve at the output times that has no sampling error. */
  StoppingRules.Readings read(double[] curve) {
    DoubleSummaryStatistics range =
        Arrays.stream(curve, curve.length / 2, curve.length).summaryStatistics();
    return read(
        end -> new Estimate(average(curve, end - windows.width, end)),
        range.getMax() - range.getMin());
  }

  private StoppingRules.Readings read(int i) {
    return runs == null && observations == null
        ? read(run.means().column(i))
        : read(end -> average(i, end - windows.width, end), Double.NaN);
  }

  /** Where the curve's own {@code range} is NaN, its spread is taken from the windows. */
  private StoppingRules.Readings read(DoubleFunction<Estimate> endingAt, double range) {
    Estimate first = endingAt.apply(windows.first);
    Estimate second = endingAt.apply(windows.second);
    Estimate last = endingAt.apply(windows.last);
    double stretch = (windows.last - windows.second) / (windows.second - windows.first);
    Estimate spread = Double.isNaN(range) ? last.minus(first, 1) : new Estimate(range);
    return new StoppingRules.Readings(
        last, last.minus(second, 1), second.minus(first, stretch), spread);
  }

  /** A counter that does not rest grows, and a queue whose room is limited cannot. */
  Trend trend(int i) {
    StoppingRules.Readings readings = read(i);
    Trend trend = rules.judge(readings);
    if (network.counts(i)) {
      return trend == Trend.RESTS ? trend : Trend.GROWS;
    }
    if (trend == Trend.RESTS && runs != null) {
      double present = readings.level().value() - network.model().queue(i).floor();
      double arrived = lately(Series.ARRIVALS, i) * (windows.last - windows.first);
      return arrived > 0 && arrived < StoppingRules.TIME_SCALES * present ? Trend.UNCLEAR : trend;
    }
    // Abandonment bends a rise only after about one patience.
    double patiences = network.model().queue(i).abandon() * (windows.last - windows.first);
    boolean mayStop = network.stations().limited(i) || (patiences > 0 && patiences < 1);
    return trend == Trend.GROWS && mayStop ? Trend.RISES : trend;
  }

  /** The number in all the queues but the counters, over the three windows. */
  private StoppingRules.Readings total() {
    return read(
        end ->
            IntStream.range(0, network.model().size())
                .filter(i -> !network.counts(i))
                .mapToObj(i -> average(i, end - windows.width, end))
                .reduce(Estimate::plus)
                .orElseThrow(),
        Double.NaN);
  }

  boolean totalRises() {
    Estimate spread = total().spread();
    return spread.value()
        > Math.max(rules.leastChange(), StoppingRules.SIGNIFICANT * spread.error());
  }

  /**
   * Queues that take turns to hold a growing backlog may each show no trend. If the total grows,
   * each that holds a fair part of it over the last half of the run grows by that part.
   */
  Steady.Outcome withSharedGrowth(Steady.Outcome seen) {
    StoppingRules.Readings total = total();
    Steady.Columns queues = seen.queues();
    if (seen.regime() != Steady.Regime.UNSETTLED || rules.judge(total) != Trend.GROWS) {
      return seen;
    }
    double whole = total.level().value() - total.rise().value() / 2;
    for (int i = 0; i < queues.mean().length; i++) {
      double part = average(i, windows.first, windows.last).value() / whole;
      if (!network.counts(i) && !network.stations().limited(i) && part > FAIR_PART) {
        queues.mean()[i] = Double.NaN;
        queues.saturated()[i] = true;
        queues.growth()[i] = part * total.spread().value() / (windows.last - windows.first);
      }
    }
    return seen;
  }

  /**
   * Whether the k-th queue's level clearly moved, by more than this fraction of it or of 1, over
   * the last three windows.
   */
  boolean moves(int k, double fraction) {
    StoppingRules.Readings readings = read(k);
    double least =
        Math.max(
            fraction * Math.max(1, readings.level().value()),
            StoppingRules.SIGNIFICANT * readings.spread().error());
    return Math.abs(readings.spread().value()) > least;
  }

  /**
   * Whether the runs were too short for a queue to forget its start. Each arrival adds about 1 to
   * the variance of a random walk, so a queue at rest has had many times its variance in arrivals.
   */
  boolean wanders(int i) {
    double arrived = lately(Series.ARRIVALS, i) * problem.until();
    double variance = Math.pow(lately(Series.SD, i), 2);
    return runs != null && arrived > 0 && arrived < StoppingRules.TIME_SCALES * variance;
  }

  double growth(int i) {
    return read(i).rise().value() / (windows.last - windows.second);
  }

  /**
   * Where a queue that rests does so. A simulation averages two windows, for their lesser error.
   */
  private double level(int i) {
    if (runs == null && observations == null) {
      return run.means().last(i);
    }
    return average(i, (runs == null ? windows.last : windows.second) - windows.width, windows.last)
        .value();
  }

  /** What became of every queue, all of which the run must report. */
  Steady.Outcome outcome(Steady.Origin origin) {
    int size = network.model().size();
    Steady.Columns queues = Steady.Columns.of(size);
    for (int i = 0; i < size; i++) {
      Trend trend = trend(i);
      queues.mean()[i] = trend == Trend.RESTS ? level(i) : Double.NaN;
      queues.growth()[i] = trend == Trend.GROWS ? growth(i) : 0;
      queues.saturated()[i] = trend == Trend.GROWS && !network.counts(i);
      queues.busy()[i] = Double.NaN;
      queues.throughput()[i] = lately(Series.THROUGHPUT, i);
      queues.full()[i] =
          lately(Series.LOSS, i) / Math.max(Double.MIN_NORMAL, lately(Series.ARRIVALS, i));
    }
    ToDoubleFunction<Experience.Curve> lately = curve -> lately(curve.values());
    Steady.Averages loops =
        new Steady.Averages(
            run.responses().clients().stream()
                .map(calls -> calls.rates().stream().mapToDouble(lately).toArray())
                .toArray(double[][]::new),
            run.responses().variables().stream().mapToDouble(lately).toArray());
    double[] none = Doubles.filled(size, Double.NaN);
    return new Steady.Outcome(origin, regime(queues), queues, none, none.clone(), loops);
  }

  /** Unsettled while some queue has neither a mean nor a growth. */
  Steady.Regime regime(Steady.Columns queues) {
    Steady.Regime regime = Steady.Regime.EQUILIBRIUM;
    for (int i = 0; i < queues.mean().length; i++) {
      if (queues.saturated()[i]) {
        regime = Steady.Regime.SATURATED;
      } else if (Double.isNaN(queues.mean()[i]) && !network.counts(i)) {
        return Steady.Regime.UNSETTLED;
      }
    }
    return regime;
  }

  static boolean grows(Steady.Outcome outcome) {
    return IntStream.range(0, outcome.period().length)
        .anyMatch(i -> outcome.queues().saturated()[i]);
  }

  /**
   * Runs for longer until every queue has shown its trend, or until growth has been seen twice:
   * behind a queue that grows for good, another may take for ever to settle.
   */
  static Optional<LongRunDriver.Last<Steady.Outcome>> follow(
      LongRunDriver driver, DoubleFunction<Steady.Outcome> run) {
    return driver
        .follow(
            run,
            (before, now, span) ->
                now.regime() != Steady.Regime.UNSETTLED
                    || (before != null && grows(before) && grows(now)))
        .map(
            last ->
                last.result().regime() == Steady.Regime.UNSETTLED && grows(last.result())
                    ? new LongRunDriver.Last<>(
                        last.result().with(Steady.Regime.SATURATED), last.span(), false)
                    : last);
  }
}
