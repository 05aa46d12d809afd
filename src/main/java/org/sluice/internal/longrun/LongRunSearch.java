package org.sluice.internal.longrun;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Supply;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadyFault;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * What a switching fluid does in the long run. It has no equations to solve for that, so it is
 * integrated, from more than one start, until every queue is seen to rest, grow or cycle.
 */
final class LongRunSearch {
  private static final int POINTS = 401;
  private static final int MOST_DOUBLINGS = 18;
  private static final int MOST_STEPS = 200_000;

  private final Compiled compiled;
  private final Model model;
  private final double[] times;
  private final Trajectory run;

  private LongRunSearch(Compiled compiled, double until) {
    this.compiled = compiled;
    model = compiled.model();
    times = Probe.grid(until, POINTS);
    run = Probe.fluid(compiled, times, Probe.noTargets(compiled), null, 1e-8, true);
  }

  static Steady steady(Compiled frozen) {
    long began = System.nanoTime();
    Model model = frozen.model();
    new FluidSolver()
        .refusal(frozen)
        .ifPresent(
            what -> {
              throw new Failure(new SteadyFault.NoFluidModel(what));
            });
    List<Steady.Outcome> outcomes = new ArrayList<>(List.of(outcome(frozen, "its initial state")));
    boolean[] fed = Supply.of(frozen.process()).fed();
    IntPredicate loadable = i -> fed[i] && model.queue(i).hasDeadline();
    if (IntStream.range(0, fed.length).anyMatch(loadable)) {
      if (model.transitions().isEmpty()
          && IntStream.range(0, fed.length).anyMatch(i -> fed[i] && model.queue(i).initial() > 0)) {
        addIfNew(
            model,
            outcomes,
            outcome(
                new Compiled(model.startingAt(i -> fed[i] ? 0 : model.queue(i).initial())),
                "an empty network"));
      }
      int[] lengths =
          DoubleStream.of(model.initial()).mapToInt(length -> (int) Math.ceil(length)).toArray();
      IntStream.range(0, fed.length)
          .filter(loadable)
          .forEach(
              i ->
                  lengths[i] +=
                      (int)
                          Math.min(
                              frozen.stations().room(i, lengths), 10 * level(model.queue(i)) + 1));
      addIfNew(
          model,
          outcomes,
          outcome(
              new Compiled(
                  model.startingAt(i -> loadable.test(i) ? lengths[i] : model.queue(i).initial())),
              "a large backlog"));
    }
    Steady.Outcome first = outcomes.get(0);
    Steady.Columns seen = first.queues();
    double[] means = seen.mean().clone();
    Arrays.setAll(
        means,
        i ->
            Double.isNaN(first.amplitude()[i]) && first.regime() != Steady.Regime.UNSETTLED
                ? means[i]
                : Double.NaN);
    double[] lengths =
        IntStream.range(0, means.length)
            .mapToDouble(
                i ->
                    seen.saturated()[i] ? Drift.SATURATED : seen.mean()[i] - model.queue(i).floor())
            .toArray();
    Feature cause = frozen.uses(Feature.DEADLINE) ? Feature.DEADLINE : Feature.OBSERVING_DISPATCH;
    return new Steady(
        frozen,
        outcomes.size() > 1 ? Steady.Regime.COEXISTING : first.regime(),
        new Basis.Integrated(frozen.features().first(cause)),
        new Equilibrium(lengths, "integration", new double[0]),
        Double.NaN,
        new Steady.Columns(
            means, seen.busy(), seen.throughput(), seen.full(), seen.growth(), seen.saturated()),
        List.of(),
        outcomes,
        (System.nanoTime() - began) / 1e9);
  }

  private static void addIfNew(Model model, List<Steady.Outcome> outcomes, Steady.Outcome found) {
    if (found.regime() != Steady.Regime.UNSETTLED
        && outcomes.stream().noneMatch(known -> alike(model, known, found))) {
      outcomes.add(found);
    }
  }

  /**
   * A stock that has stopped filling holds what the start left in it, which is no second outcome.
   */
  private static boolean alike(Model model, Steady.Outcome a, Steady.Outcome b) {
    return a.regime() == b.regime()
        && Arrays.equals(a.queues().saturated(), b.queues().saturated())
        && (a.regime() == Steady.Regime.FROZEN
            || IntStream.range(0, a.period().length)
                .filter(i -> !model.queue(i).service().is(0))
                .noneMatch(
                    i ->
                        Math.abs(a.queues().mean()[i] - b.queues().mean()[i])
                            > 0.05 * Math.max(1, a.queues().mean()[i])));
  }

  /** The length at which the queue's customers turn late. */
  private static double level(Queue queue) {
    return queue.hasDeadline()
        ? queue.deadline()
            * queue.service().at(0)
            * (queue.serversAt(0) % Queue.UNLIMITED)
            * queue.speed().greatest()
        : 0;
  }

  static Steady.Outcome outcome(Compiled frozen, String start) {
    double until = 64 * Probe.timeScale(frozen);
    for (int doubling = 0; ; doubling++, until *= 2) {
      LongRunSearch attempt = new LongRunSearch(frozen, until);
      Steady.Outcome outcome = attempt.classify(start);
      if (outcome.regime() != Steady.Regime.UNSETTLED
          || doubling == MOST_DOUBLINGS
          || Probe.steps(attempt.run) > MOST_STEPS) {
        return outcome;
      }
    }
  }

  private Steady.Outcome classify(String start) {
    int size = model.size();
    Steady.Columns queues = Steady.Columns.of(size);
    double[] amplitude = Doubles.filled(size, Double.NaN);
    double[] period = Doubles.filled(size, Double.NaN);
    // A queue that is still filling towards a switch only looks as if it grew for good.
    double highestSwitch =
        Math.max(
            model.queues().stream().mapToDouble(LongRunSearch::level).max().orElse(0),
            model.dispatchers().stream()
                .mapToDouble(d -> d.rule() instanceof Dispatcher.Threshold t ? t.below(model) : 0)
                .max()
                .orElse(0));
    double until = times[POINTS - 1];
    double longest =
        Stream.of(run.measures().cycles())
            .filter(Objects::nonNull)
            .mapToDouble(Measures.Cycle::period)
            .max()
            .orElse(until / 4);
    int window =
        Math.max(
            1, (int) Math.round(Math.max(1, Math.floor(until / 2 / longest)) * longest / times[1]));
    Set<Steady.Regime> seen = EnumSet.noneOf(Steady.Regime.class);
    for (int i = 0; i < size; i++) {
      Queue queue = model.queue(i);
      double[] curve = run.means().column(i);
      double early = average(curve, POINTS / 2, POINTS / 4);
      double middle = average(curve, 3 * POINTS / 4, POINTS / 4);
      double late = average(curve, POINTS - 1, POINTS / 4);
      double spread =
          Arrays.stream(curve, POINTS / 2, POINTS).max().orElseThrow()
              - Arrays.stream(curve, POINTS / 2, POINTS).min().orElseThrow();
      Measures.Cycle cycle = run.measures().cycles()[i];
      queues.mean()[i] = cycle == null ? curve[POINTS - 1] : average(curve, POINTS - 1, window);
      queues.throughput()[i] = average(Series.THROUGHPUT, i, window);
      queues.full()[i] =
          average(Series.LOSS, i, window) / Math.max(1e-300, average(Series.ARRIVALS, i, window));
      if (cycle != null) {
        amplitude[i] = cycle.amplitude();
        period[i] = cycle.period();
        seen.add(Steady.Regime.CYCLE);
      } else if (spread <= 1e-5 * (1 + Math.abs(late))) {
        boolean frozen =
            queue.hasDeadline()
                && queue.next().to(i) > 1 - 1e-9
                && late - queue.floor() > 1e-3
                && average(Series.DELAY, i, 1) <= 1.1 * queue.deadline()
                && (queue.arrivals().is(0) || queues.full()[i] > 0)
                && average(Series.ARRIVALS, i, 1) > 0;
        seen.add(frozen ? Steady.Regime.FROZEN : Steady.Regime.EQUILIBRIUM);
      } else if (!queue.bounded()
          && late - middle > 3 * highestSwitch + 1
          && Math.abs((late - middle) / (middle - early) - 1) < 0.01) {
        queues.saturated()[i] = true;
        queues.growth()[i] = (late - middle) / (until / 4);
        queues.mean()[i] = Double.NaN;
        seen.add(Steady.Regime.SATURATED);
      } else {
        seen.add(Steady.Regime.UNSETTLED);
      }
    }
    busy(queues, period);
    Steady.Regime regime =
        Stream.of(
                Steady.Regime.UNSETTLED,
                Steady.Regime.CYCLE,
                Steady.Regime.FROZEN,
                Steady.Regime.SATURATED)
            .filter(seen::contains)
            .findFirst()
            .orElse(Steady.Regime.EQUILIBRIUM);
    return new Steady.Outcome(start, regime, queues, amplitude, period);
  }

  private void busy(Steady.Columns queues, double[] period) {
    Drift drift = new Drift(compiled.fluidCoupling());
    drift.close(
        IntStream.range(0, period.length)
            .mapToDouble(i -> run.measures().last()[i] - model.queue(i).floor())
            .toArray(),
        ParallelLoop.ALONE);
    for (int i = 0; i < period.length; i++) {
      Queue queue = model.queue(i);
      double used =
          Math.min(
              1,
              queues.throughput()[i]
                  / queue.leaving(queue.serversAt(0), queue.service().at(0), queue.serversAt(0)));
      queues.busy()[i] =
          queues.saturated()[i]
              ? 1
              : queue.sharp() || (!Double.isNaN(period[i]) && queue.servers().is(1))
                  ? used
                  : Double.isNaN(period[i]) ? drift.busy(i) : Double.NaN;
    }
  }

  private double average(Series kind, int queue, int window) {
    Table table = run.series().get(kind);
    return table == null ? Double.NaN : average(table.column(queue), POINTS - 1, window);
  }

  private static double average(double[] curve, int last, int count) {
    return Arrays.stream(curve, Math.max(0, last + 1 - count), last + 1).average().orElseThrow();
  }
}
