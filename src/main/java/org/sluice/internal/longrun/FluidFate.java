package org.sluice.internal.longrun;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Tracker;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * What a switching fluid does in the long run from one start. It has no equations to solve for
 * that, so it is integrated for longer and longer, until every queue is seen to rest, grow or
 * cycle.
 */
final class FluidFate {
  private static final int POINTS = 401;
  private static final int MAX_DOUBLINGS = 18;

  /** A curve that spreads over less than this share of itself in the second half is at rest. */
  private static final double AT_REST = 1e-5;

  /** Two successive rises that differ by less than this share are a steady growth. */
  private static final double EVEN_GROWTH = 0.01;

  /** Near the limit on counts, which stands for unlimited servers and caps what a rule reads. */
  private static final double RUNAWAY = Queue.UNLIMITED / 10.0;

  private static final double ALL_RETURN = 1e-9;
  private static final double NOT_EMPTY = 1e-3;

  private final Compiled frozen;
  private final Model model;
  private final double span;
  private final Trajectory run;

  private FluidFate(Compiled frozen, double span, Trajectory run) {
    this.frozen = frozen;
    this.span = span;
    this.run = run;
    model = frozen.model();
  }

  /** From the initial lengths of a network whose rates stay. */
  static Steady.Outcome from(Compiled frozen, Steady.Origin origin, Depth depth) {
    return search(
        frozen,
        origin,
        64 * Probe.timeScale(frozen),
        depth.searchSeconds,
        span -> Probe.problem(frozen, Problem.grid(span, POINTS), depth.tolerance));
  }

  /** After a run under the model's schedules, which then stay as they are. */
  static Steady.Outcome after(
      Compiled compiled, double until, Problem.@Nullable Start start, Depth depth) {
    Compiled frozen = compiled.frozenAt(until);
    Problem run =
        Probe.problem(compiled, new double[] {0, until}, depth.tolerance).startingAt(start);
    return search(
        frozen,
        Steady.Origin.END_OF_RUN,
        Math.max(64 * Probe.timeScale(frozen), 4 * until),
        depth.searchSeconds,
        span -> run.prolonged(Problem.grid(span, POINTS)));
  }

  private static Steady.Outcome search(
      Compiled frozen,
      Steady.Origin origin,
      double firstSpan,
      double seconds,
      DoubleFunction<Problem> problems) {
    int size = frozen.model().size();
    double[] none = Doubles.filled(size, Double.NaN);
    Steady.Outcome best =
        new Steady.Outcome(
            origin,
            Steady.Regime.UNSETTLED,
            new Steady.Columns(none, none, none, none, new double[size], new boolean[size]),
            none,
            none,
            Steady.Averages.unknown(frozen.model()));
    // Held customers and feedback make each step dearer, and every such model needs the search.
    double limit = Work.spent() + seconds * (frozen.holds() || frozen.loops() ? 3 : 1);
    double span = firstSpan;
    for (int doubling = 0; doubling <= MAX_DOUBLINGS; doubling++, span *= 2) {
      Problem problem = Probe.withFlows(problems.apply(span));
      Optional<Trajectory> run =
          Work.unlessOverrun(limit - Work.spent(), () -> Probe.fluid(problem));
      if (run.isEmpty()) {
        break;
      }
      Steady.Outcome outcome = new FluidFate(frozen, span, run.get()).classify(origin);
      if (outcome.regime() != Steady.Regime.UNSETTLED) {
        return outcome;
      }
      // Behind a queue that grows for good, another may take for ever to come to rest.
      boolean grewTwice = grows(best) && grows(outcome);
      best = outcome;
      if (grewTwice) {
        break;
      }
    }
    return grows(best) ? best.with(Steady.Regime.SATURATED) : best;
  }

  static boolean grows(Steady.Outcome outcome) {
    return IntStream.range(0, outcome.period().length)
        .anyMatch(i -> outcome.queues().saturated()[i]);
  }

  private Steady.Outcome classify(Steady.Origin origin) {
    int size = model.size();
    Steady.Columns queues = Steady.Columns.of(size);
    double[] amplitude = Doubles.filled(size, Double.NaN);
    double[] period = Doubles.filled(size, Double.NaN);
    double longest =
        Stream.of(run.measures().cycles())
            .filter(Objects::nonNull)
            .mapToDouble(Measures.Cycle::period)
            .max()
            .orElse(span / 4);
    int window =
        Math.max(
            1,
            (int)
                Math.round(
                    Math.max(1, Math.floor(span / 2 / longest)) * longest / span * (POINTS - 1)));
    Set<Steady.Regime> seen = EnumSet.noneOf(Steady.Regime.class);
    boolean explodes = IntStream.range(0, size).anyMatch(this::explodes);
    for (int i = 0; i < size; i++) {
      queues.throughput()[i] = average(Series.THROUGHPUT, i, window);
      queues.full()[i] =
          average(Series.LOSS, i, window)
              / Math.max(Double.MIN_NORMAL, average(Series.ARRIVALS, i, window));
      Measures.Cycle cycle = run.measures().cycles()[i];
      if (frozen.counts(i)) {
        queues.growth()[i] = average(Series.ARRIVALS, i, window);
        queues.mean()[i] = queues.growth()[i] > 0 ? Double.NaN : run.measures().last()[i];
      } else if (explodes && run.measures().last()[i] > RUNAWAY / 100) {
        queues.mean()[i] = Double.NaN;
        queues.throughput()[i] = Double.NaN;
        queues.saturated()[i] = true;
        queues.growth()[i] = Double.POSITIVE_INFINITY;
        seen.add(Steady.Regime.SATURATED);
      } else if (cycle != null) {
        queues.mean()[i] = average(Series.MEAN, i, window);
        amplitude[i] = cycle.amplitude();
        period[i] = cycle.period();
        seen.add(Steady.Regime.CYCLE);
      } else {
        seen.add(classify(i, queues));
      }
    }
    busy(queues, period);
    Steady.Averages loops = averages(run.responses(), window);
    if (variablesDrift(loops.variables(), seen)) {
      seen.add(Steady.Regime.UNSETTLED);
    }
    Steady.Regime regime =
        Stream.of(
                Steady.Regime.UNSETTLED,
                Steady.Regime.CYCLE,
                Steady.Regime.FROZEN,
                Steady.Regime.SATURATED)
            .filter(seen::contains)
            .findFirst()
            .orElse(Steady.Regime.EQUILIBRIUM);
    return new Steady.Outcome(origin, regime, queues, amplitude, period, loops);
  }

  /** Whether a queue's growth feeds itself, and so was slowed only by the limit on counts. */
  private boolean explodes(int i) {
    if (model.rules().isEmpty() || frozen.counts(i) || run.measures().last()[i] < RUNAWAY) {
      return false;
    }
    Table arrivals = run.series().get(Series.ARRIVALS);
    return model.queue(i).servers().is(Queue.UNLIMITED)
        || (arrivals != null
            && model.rules().stream()
                .flatMap(rule -> rule.gauges().stream())
                .anyMatch(gauge -> gauge.ofQueue() && gauge.index() == i)
            && arrivals.get(POINTS - 1, i)
                > 1e3 * Math.max(arrivals.get(0, i), average(Series.THROUGHPUT, i, 1)));
  }

  /** Over the last outputs of a run. */
  static Steady.Averages averages(Responses found, int window) {
    ToDoubleFunction<Experience.Curve> lately =
        curve -> average(curve.values(), curve.values().length - 1, window);
    return new Steady.Averages(
        found.clients().stream()
            .map(calls -> calls.rates().stream().mapToDouble(lately).toArray())
            .toArray(double[][]::new),
        found.variables().stream().mapToDouble(lately).toArray());
  }

  /**
   * Takes away the average of each variable that has none, and says whether one that is read may
   * yet move the queues.
   */
  private boolean variablesDrift(double[] averages, Set<Steady.Regime> seen) {
    boolean drifts = false;
    for (int v = 0; v < averages.length; v++) {
      double[] curve = run.responses().variables().get(v).values();
      DoubleSummaryStatistics late = Arrays.stream(curve, POINTS / 2, POINTS).summaryStatistics();
      double range = late.getMax() - late.getMin();
      if (range
          <= (frozen.uses(Feature.CANCEL) ? Tracker.HELD_RATES : AT_REST)
              * (1 + Math.abs(averages[v]))) {
        averages[v] = curve[POINTS - 1];
      } else if (Math.abs(
              average(curve, POINTS - 1, POINTS / 4) - average(curve, 3 * POINTS / 4, POINTS / 4))
          > range / 4) {
        averages[v] = Double.NaN;
        drifts |= model.reads(v) && !seen.contains(Steady.Regime.SATURATED);
      }
    }
    return drifts;
  }

  /** Fills in the mean and the growth of a queue that has no cycle. */
  private Steady.Regime classify(int i, Steady.Columns queues) {
    double[] curve = run.means().column(i);
    double early = average(curve, POINTS / 2, POINTS / 4);
    double middle = average(curve, 3 * POINTS / 4, POINTS / 4);
    double late = average(curve, POINTS - 1, POINTS / 4);
    DoubleSummaryStatistics secondHalf =
        Arrays.stream(curve, POINTS / 2, POINTS).summaryStatistics();
    if (secondHalf.getMax() - secondHalf.getMin()
        <= (frozen.uses(Feature.CANCEL) ? Tracker.HELD_RATES : AT_REST) * (1 + Math.abs(late))) {
      queues.mean()[i] = curve[POINTS - 1];
      return freezes(i, late, queues) ? Steady.Regime.FROZEN : Steady.Regime.EQUILIBRIUM;
    }
    queues.mean()[i] = Double.NaN;
    // Requests that are never given up add to the load for ever.
    boolean endless =
        model.variables().isEmpty()
            && model.clients().stream().anyMatch(client -> client.attempts() == Queue.UNLIMITED);
    // A queue that is still filling towards a switch only looks as if it grew for good.
    if (!frozen.stations().limited(i)
        && late - middle > 3 * highestSwitch(model) + 1
        && (Math.abs((late - middle) / (middle - early) - 1) < EVEN_GROWTH
            || (endless && late - middle > middle - early))) {
      queues.saturated()[i] = true;
      queues.growth()[i] = (late - middle) / (span / 4);
      return Steady.Regime.SATURATED;
    }
    return Steady.Regime.UNSETTLED;
  }

  /** The longest length at which the fluid changes its mode. */
  static double highestSwitch(Model model) {
    return Stream.of(
            model.queues().stream().mapToDouble(queue -> queue.lateFrom(0)),
            model.dispatchers().stream()
                .mapToDouble(d -> d.rule() instanceof Dispatcher.Threshold t ? t.below(model) : 0),
            model.rules().stream().mapToDouble(rule -> rule.expression().largest()),
            model.clients().stream()
                .flatMapToDouble(
                    client ->
                        Reach.of(model, client.to()).stream()
                            .mapToDouble(i -> client.limit() * LongRunSearch.capacity(model, i))))
        .flatMapToDouble(lengths -> lengths)
        .max()
        .orElse(0);
  }

  /** Whether the same customers go round for good, all in time, and no newcomer gets in. */
  private boolean freezes(int i, double length, Steady.Columns queues) {
    Queue queue = model.queue(i);
    double held = length - queue.floor();
    return queue.hasDeadline()
        && queue.next().to(i) > 1 - ALL_RETURN
        && held > NOT_EMPTY
        && held <= 1.1 * queue.deadline() * queues.throughput()[i]
        && (queue.arrivals().is(0) || queues.full()[i] > 0);
  }

  private void busy(Steady.Columns queues, double[] period) {
    Drift drift = new Drift(frozen.fluidTerms());
    drift.close(
        IntStream.range(0, period.length)
            .mapToDouble(i -> run.measures().last()[i] - model.queue(i).floor())
            .toArray(),
        ParallelLoop.ALONE);
    for (int i = 0; i < period.length; i++) {
      Queue queue = model.queue(i);
      boolean cycles = !Double.isNaN(period[i]);
      if (queues.growth()[i] > 0) {
        queues.busy()[i] = 1;
      } else if (frozen.stations().servers(i).reads() || (queue.service().reads() && cycles)) {
        queues.busy()[i] = Double.NaN;
      } else if (queue.sharp() || (cycles && queue.servers().is(1))) {
        queues.busy()[i] =
            Math.min(
                1,
                queues.throughput()[i]
                    / queue.leaving(queue.serversAt(0), queue.service().at(0), queue.serversAt(0)));
      } else {
        queues.busy()[i] =
            cycles
                    || (frozen.holds()
                        && Discipline.of(frozen, i) == Discipline.HELD
                        && !frozen.features().at(Feature.BLOCK, i))
                ? Double.NaN
                : drift.busy(i);
      }
    }
  }

  private double average(Series kind, int queue, int window) {
    Table table = run.series().get(kind);
    return table == null ? Double.NaN : average(table.column(queue), POINTS - 1, window);
  }

  static double average(double[] curve, int last, int count) {
    return Arrays.stream(curve, Math.max(0, last + 1 - count), last + 1).average().orElseThrow();
  }
}
