package org.sluice.internal.observe;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.hipparchus.special.Gamma;
import org.sluice.error.InputException;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The expected stay of a customer who arrives at some time and is admitted.
 *
 * <p>One who finds n others stays {@code (n + 1) / d(n + 1)}, where d is the rate of leaving. That
 * is exact for first come, first served at constant rates, with abandonment too, and it obeys
 * Little's law in any steady state. Where service or servers change, d is integrated ahead until it
 * has cleared those customers. A stock or a member of a group uses Little's law directly.
 */
public final class Delays {
  private static final double NO_REMOVAL = 1e-12;
  private static final double ALWAYS_FULL = 1e-6;
  private static final double CLEARED = 1e-9;

  /** The expectation of a function of the length. */
  public interface Expectation {
    double of(IntToDoubleFunction function);
  }

  private static final int SMOOTH_PIECES = 2000;

  private final Problem problem;
  private final Map<Integer, double[]> boundsByQueue = new HashMap<>();

  public Delays(Problem problem) {
    this.problem = problem;
  }

  /**
   * {@code extra} customers, besides the law's, stand ahead; the result is NaN if it is unbounded.
   */
  public double of(
      int index, double time, Expectation law, double mean, double extra, double[] flows) {
    Queue queue = problem.model().queue(index);
    if (queue.service().is(0) || problem.compiled().stations().groupsOf(index).length > 0) {
      return finite(
          mean
              / (flows[Flow.THROUGHPUT.index()]
                  + flows[Flow.ABANDONMENT.index()]
                  + flows[Flow.REMOVAL.index()]));
    }
    double removal = flows[Flow.REMOVAL.index()];
    double signals =
        removal > NO_REMOVAL ? removal / Math.max(NO_REMOVAL, law.of(n -> Math.min(n, 1))) : 0;
    Distribution duration = queue.serviceTime();
    double residual = duration == null ? 0 : (duration.variability() - 1) / 2;
    int servers = queue.serversAt(time);
    IntToDoubleFunction stay =
        n ->
            clearing(
                index,
                time,
                n + 1,
                n + 1 + extra + (n >= servers ? residual : 0),
                signals,
                duration == null);
    double room = queue.bounded() || queue.balk().ever() ? law.of(queue::admits) : 1;
    return finite(
        room < ALWAYS_FULL
            ? stay.applyAsDouble(
                Math.min(
                        queue.capacity(),
                        queue.balk().ever() ? queue.balk().flatFrom() : Queue.UNLIMITED)
                    - 1)
            : law.of(n -> queue.admits(n) > 0 ? queue.admits(n) * stay.applyAsDouble(n) : 0)
                / room);
  }

  /** The stay in a deterministic fluid of this length. */
  public double ofFluid(int index, double time, double length, double[] flows) {
    int customers =
        (int)
            Math.min(
                Queue.UNLIMITED, Math.ceil(length) + problem.model().queue(index).serversAt(time));
    Queue queue = problem.model().queue(index);
    return length <= 0 && queue.service().at(time) * queue.serversAt(time) > 0
        ? 0
        : finite(
            clearing(
                index,
                time,
                Math.max(1, customers),
                Math.max(length, Doubles.TINY),
                flows[Flow.REMOVAL.index()],
                false));
  }

  private static double finite(double delay) {
    return Double.isFinite(delay) ? Math.max(0, delay) : Double.NaN;
  }

  /**
   * The mean time to clear this much work, of fixed or {@code random} size, at the rate of leaving
   * for this many customers.
   */
  private double clearing(
      int index, double time, int customers, double work, double signals, boolean random) {
    Queue queue = problem.model().queue(index);
    if (!queue.service().varies() && !queue.servers().varies()) {
      return work / (signals + queue.leaving(customers, queue.service().at(0), queue.serversAt(0)));
    }
    Work.spend(600);
    double[] bounds = boundsByQueue.computeIfAbsent(index, key -> bounds(queue));
    double now = time;
    boolean erlang = random && !queue.service().smooth();
    double offered = 0;
    double cleared = 0;
    double stay = 0;
    for (int piece = Doubles.floorIndex(bounds, time); ; piece++) {
      double end = bounds[piece + 1];
      double middle = (now + end) / 2;
      double rate =
          signals + queue.leaving(customers, queue.service().at(middle), queue.serversAt(middle));
      if (piece + 2 == bounds.length) {
        return stay + (work - cleared) / rate;
      }
      Work.spend(100);
      offered += rate * (end - now);
      double done = erlang ? clearedOf(work, offered) : Math.min(work, offered);
      stay +=
          rate > 0
              ? (done - cleared) / rate
              : (end - now) * (erlang && offered > 0 ? Gamma.regularizedGammaQ(work, offered) : 1);
      if (done >= work * (1 - CLEARED)) {
        return stay;
      }
      cleared = done;
      now = end;
    }
  }

  /** {@code E min(G, x) = k P(k + 1, x) + x Q(k, x)} for G of the gamma law with shape k. */
  private static double clearedOf(double k, double x) {
    return x <= 0 || Math.abs(x - k) > 8 * Math.sqrt(k) + 20
        ? Math.min(k, x)
        : k * Gamma.regularizedGammaP(k + 1, x) + x * Gamma.regularizedGammaQ(k, x);
  }

  private double[] bounds(Queue queue) {
    double horizon =
        Math.max(
            2 * problem.until(),
            1.01
                * Math.max(
                    queue.service().smooth() ? 0 : queue.service().span(), queue.servers().span()));
    List<Schedule> schedules = List.of(queue.service(), queue.servers());
    Doubles bounds = new Doubles();
    try {
      DoubleStream.of(Timeline.bounds(schedules, horizon)).forEach(bounds::add);
    } catch (InputException pastTheEnd) {
      // A formula need be valid only during the run; after it, it counts as 0 where negative.
      DoubleStream.of(Timeline.bounds(schedules, problem.until())).forEach(bounds::add);
      bounds.add(horizon);
    }
    for (int k = 1; queue.service().smooth() && k < SMOOTH_PIECES; k++) {
      bounds.add(horizon * k / SMOOTH_PIECES);
    }
    return bounds.sortedDistinct();
  }
}
