package org.sluice.internal.longrun;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Formula;
import org.sluice.internal.model.Periods;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.observe.LongRunDriver;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * Where a network ends up whose rates repeat, as averages over one period.
 *
 * @param stable whether no queue grows from period to period; null if that is not known
 * @param calm whether, in the fluid, nothing grows and every client is served well over whole
 *     periods
 * @param mean as users see it; NaN for a queue that grows, or whose average was not found
 * @param critical the queues that get on average just what they can serve, and so grow ever more
 *     slowly
 * @param settled a time by which the fluid's periods had become alike; infinite if they were still
 *     changing when the search ended
 * @param method what gave the means
 * @param error a bound on their error, as a fraction of each queue's peak; NaN if they are
 *     unchecked
 */
public record PeriodicRegime(
    double period,
    @Nullable Boolean stable,
    boolean calm,
    double[] mean,
    double[] growth,
    BitSet critical,
    double settled,
    MethodId method,
    double error) {
  private static final int MAX_RUNS = 16;
  private static final double TOLERANCE = 2e-5;

  /** Nothing unless the rates repeat. Finding it may take this many seconds of work. */
  static Optional<PeriodicRegime> of(Compiled compiled, double seconds) {
    double period = Periods.common(compiled.schedules());
    if (!Double.isFinite(period)) {
      return Optional.empty();
    }
    double lastChange =
        compiled.schedules().stream().mapToDouble(PeriodicRegime::lastChange).reduce(0, Math::max);
    double offset = period * Math.ceil(lastChange / period);
    int size = compiled.model().size();
    Optional<LongRunDriver.Last<Steady.Outcome>> last =
        Work.attempt(
                Double.POSITIVE_INFINITY,
                () ->
                    Tail.follow(
                        new LongRunDriver(
                            period, 2, Probe.possible(compiled) ? MAX_RUNS : 0, seconds),
                        stride -> outcome(compiled, period, offset, stride)))
            .flatMap(found -> found);
    Steady.Regime regime = last.map(run -> run.result().regime()).orElse(Steady.Regime.UNSETTLED);
    double[] mean =
        last.map(run -> run.result().queues().mean()).orElse(Doubles.filled(size, Double.NaN));
    double settled =
        last.map(run -> run.decided() ? offset + 2 * run.span() : Double.POSITIVE_INFINITY)
            .orElse(offset + 4 * period);
    Boolean stable = null;
    double[] growth = new double[size];
    BitSet critical = new BitSet();
    Steady.Columns balance = AveragedRates.balance(compiled, offset, period).orElse(null);
    if (balance != null) {
      stable = true;
      growth = balance.growth();
      for (int i = 0; i < size; i++) {
        boolean saturated = balance.saturated()[i] && !compiled.counts(i);
        critical.set(i, saturated && growth[i] == 0);
        mean[i] = saturated || growth[i] > 0 ? Double.NaN : mean[i];
        stable &= !saturated;
      }
    } else if (regime != Steady.Regime.UNSETTLED) {
      stable = regime == Steady.Regime.EQUILIBRIUM;
      growth = last.orElseThrow().result().queues().growth();
    } else if (IntStream.range(0, size).noneMatch(i -> mayGrow(compiled, i))) {
      stable = true;
    }
    boolean calm =
        !Boolean.FALSE.equals(stable)
            && last.map(run -> Resilience.calm(run.result())).orElse(true);
    return Optional.of(
        new PeriodicRegime(
            period, stable, calm, mean, growth, critical, settled, MethodId.FLUID, Double.NaN));
  }

  /** The time from which a schedule only repeats itself. */
  private static double lastChange(Schedule schedule) {
    if (schedule.ends()) {
      return schedule.span();
    }
    return schedule instanceof Formula formula ? formula.lastJump() : 0;
  }

  private static boolean mayGrow(Compiled compiled, int i) {
    Queue queue = compiled.model().queue(i);
    boolean selfLimiting =
        !compiled.loops() && (queue.abandon() > 0 || queue.servers().is(Queue.UNLIMITED));
    // Those who leave may come back, and all of them may.
    return !compiled.counts(i)
        && !compiled.stations().limited(i)
        && !(selfLimiting
            && queue.next().size() + queue.onAbandon().size() + queue.late().size() == 0
            && !queue.service().is(0));
  }

  /** Judges the fluid by its averages over three periods, a stride apart. */
  private static Steady.Outcome outcome(
      Compiled compiled, double period, double offset, double stride) {
    double[] ends = {offset + 2 * stride, offset + 3 * stride, offset + 4 * stride};
    double[] times =
        DoubleStream.concat(
                DoubleStream.of(0),
                DoubleStream.of(ends).flatMap(end -> DoubleStream.of(end - period, end)))
            .sorted()
            .distinct()
            .toArray();
    Problem problem =
        Probe.problem(compiled, times, TOLERANCE).with(Set.of(Problem.Extra.CHECKABLE));
    Tail.Windows windows = new Tail.Windows(ends[0], ends[1], ends[2], period);
    Trajectory run = Probe.fluid(problem);
    Steady.Outcome seen = new Tail(compiled, problem, run, windows).outcome(Steady.Origin.INITIAL);
    // The output times are too few to average the clients' rates over, so their totals stand for
    // them.
    Arrays.setAll(seen.loops().clients(), c -> run.responses().clients().get(c).totals());
    return seen;
  }

  /** The same with means by another method, within a bound. */
  public PeriodicRegime withMeans(double[] means, MethodId by, double bound) {
    return new PeriodicRegime(period, stable, calm, means, growth, critical, settled, by, bound);
  }

  /** Whether the queue grows from period to period, however slowly. */
  public boolean grows(int queue) {
    return growth[queue] > 0 || critical.get(queue);
  }

  PeriodicRegime inDoubt() {
    double[] unsure = DoubleStream.of(growth).map(rate -> rate > 0 ? Double.NaN : 0).toArray();
    return new PeriodicRegime(
        period, null, calm, mean, unsure, new BitSet(), settled, method, error);
  }

  public Steady.Regime regime() {
    if (stable == null) {
      return Steady.Regime.UNKNOWN;
    }
    return stable ? Steady.Regime.PERIODIC : Steady.Regime.SATURATED;
  }
}
