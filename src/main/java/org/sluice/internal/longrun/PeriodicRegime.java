package org.sluice.internal.longrun;

import static java.util.Objects.requireNonNull;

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
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.sampling.Sampled;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * Where a network ends up whose rates repeat, as averages over one period.
 *
 * @param stable whether no queue grows from period to period; null if that is not known
 * @param mean as users see it; NaN for a queue that grows, or whose average was not found
 * @param critical the queues that get on average just what they can serve, and so grow ever more
 *     slowly
 * @param settled a time by which the fluid's periods had become alike; infinite if they were still
 *     changing when the search ended
 * @param method what gave the means
 * @param error a bound on their error, as a share of each queue's peak; NaN if they are unchecked
 */
public record PeriodicRegime(
    double period,
    @Nullable Boolean stable,
    double[] mean,
    double[] growth,
    BitSet critical,
    double settled,
    MethodId method,
    double error) {
  private static final int MAX_DOUBLINGS = 16;
  private static final double TOLERANCE = 2e-5;
  private static final double ROUNDING = 1e-8;

  /** Averages, or their rises, that differ by less than this share are the same. */
  private static final double ALIKE = 2e-3;

  /** Nothing unless the rates repeat. Finding it may take this many seconds of work. */
  static Optional<PeriodicRegime> of(Compiled compiled, double seconds) {
    double period = Periods.common(compiled.schedules());
    if (!Double.isFinite(period)) {
      return Optional.empty();
    }
    int size = compiled.model().size();
    double offset =
        period
            * Math.ceil(
                compiled.schedules().stream()
                        .mapToDouble(
                            schedule -> schedule.ends() ? schedule.span() : lastStep(schedule))
                        .max()
                        .orElse(0)
                    / period);
    Optional<Steady.Columns> balance = AveragedRates.balance(compiled, offset, period);
    boolean bounded = IntStream.range(0, size).noneMatch(i -> mayGrow(compiled, i));
    PeriodicRegime best =
        new PeriodicRegime(
            period,
            null,
            Doubles.filled(size, Double.NaN),
            new double[size],
            new BitSet(),
            offset + 4 * period,
            MethodId.FLUID,
            Double.NaN);
    double limit = Work.spent() + seconds;
    for (int doubling = 0;
        doubling < MAX_DOUBLINGS && best.stable == null && Probe.possible(compiled);
        doubling++) {
      double stride = period * (1 << doubling);
      Optional<PeriodicRegime> found =
          Work.attempt(limit - Work.spent(), () -> classify(compiled, period, offset, stride));
      if (found.isEmpty()) {
        break;
      }
      best = found.get();
    }
    if (balance.isPresent()) {
      return Optional.of(best.withVerdictOf(balance.get(), compiled));
    }
    return Optional.of(best.stable == null && bounded ? best.knownBounded() : best);
  }

  private static double lastStep(Schedule schedule) {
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

  /**
   * Compares the averages over three periods, a stride apart. There is no verdict if some queue has
   * yet to show its trend.
   */
  private static PeriodicRegime classify(
      Compiled compiled, double period, double offset, double stride) {
    double[] ends = IntStream.of(2, 3, 4).mapToDouble(k -> offset + k * stride).toArray();
    double[] times =
        DoubleStream.concat(
                DoubleStream.of(0),
                DoubleStream.of(ends).flatMap(end -> DoubleStream.of(end - period, end)))
            .sorted()
            .distinct()
            .toArray();
    Problem problem =
        Probe.problem(compiled, times, TOLERANCE).with(Set.of(Problem.Extra.CHECKABLE));
    Sampled[] curves = requireNonNull(Probe.fluid(problem).sampled());
    ObservationTimes observations = ObservationTimes.of(problem);
    double[] mean = new double[curves.length];
    double[] growth = new double[curves.length];
    boolean stable = true;
    boolean shown = true;
    for (int i = 0; i < curves.length; i++) {
      Sampled curve = curves[i];
      double[] averages =
          DoubleStream.of(ends)
              .map(end -> curve.average(observations, end - period, end))
              .toArray();
      double rise = averages[2] - averages[1];
      if (rests(averages[2], averages[1] - averages[0], rise)) {
        mean[i] = averages[2] + compiled.model().queue(i).floor();
      } else if (compiled.counts(i)
          || (!compiled.stations().limited(i)
              && rise > FluidFate.highestSwitch(compiled.model())
              && Math.abs(rise / (averages[1] - averages[0]) - 1) < ALIKE)) {
        mean[i] = Double.NaN;
        growth[i] = rise / stride;
        stable &= compiled.counts(i);
      } else {
        mean[i] = Double.NaN;
        shown = false;
      }
    }
    return new PeriodicRegime(
        period,
        shown ? stable : null,
        mean,
        shown ? growth : new double[growth.length],
        new BitSet(),
        shown ? ends[0] : Double.POSITIVE_INFINITY,
        MethodId.FLUID,
        Double.NaN);
  }

  /** Whether the average has all but stopped moving, after these two rises in equal times. */
  private static boolean rests(double average, double earlier, double rise) {
    double scale = 1 + average;
    // However slow beside a large backlog, a drift that keeps its pace is no error of the solver.
    boolean drifts =
        Math.abs(rise) > ROUNDING * scale && Math.abs(rise - earlier) < Math.abs(rise) / 4;
    return !drifts
        && Math.abs(earlier + rise) < ALIKE * scale
        && Math.abs(rise) <= Math.abs(earlier) / 2 + TOLERANCE * 10 * scale;
  }

  private PeriodicRegime withVerdictOf(Steady.Columns balance, Compiled compiled) {
    double[] means = mean.clone();
    BitSet atTheLimit = new BitSet();
    boolean keepsUp = true;
    for (int i = 0; i < means.length; i++) {
      boolean saturated = balance.saturated()[i] && !compiled.counts(i);
      atTheLimit.set(i, saturated && balance.growth()[i] == 0);
      means[i] = saturated || balance.growth()[i] > 0 ? Double.NaN : means[i];
      keepsUp &= !saturated;
    }
    return new PeriodicRegime(
        period, keepsUp, means, balance.growth(), atTheLimit, settled, method, error);
  }

  private PeriodicRegime knownBounded() {
    return new PeriodicRegime(period, true, mean, growth, critical, settled, method, error);
  }

  /** Whether the queue grows from period to period, however slowly. */
  public boolean grows(int queue) {
    return growth[queue] > 0 || critical.get(queue);
  }

  PeriodicRegime inDoubt() {
    return new PeriodicRegime(
        period,
        null,
        mean,
        DoubleStream.of(growth).map(rate -> rate > 0 ? Double.NaN : 0).toArray(),
        new BitSet(),
        settled,
        method,
        error);
  }

  public Steady.Regime regime() {
    if (stable == null) {
      return Steady.Regime.UNKNOWN;
    }
    return stable ? Steady.Regime.PERIODIC : Steady.Regime.SATURATED;
  }
}
