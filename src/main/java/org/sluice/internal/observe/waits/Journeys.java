package org.sluice.internal.observe.waits;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Memory;

/**
 * The distribution R_i(t) of the time until a customer who comes to queue i at time t completes a
 * journey. It is worked out from the last arrival back.
 *
 * <pre>
 * R_i(t) = stay_i(t) + R_j(t + stay), mixed over the ways out of i and the queues j they lead to
 * </pre>
 *
 * <p>The stays are taken as independent. That is exact at rest on paths without overtaking. At a
 * fork the stay is the greatest of the R of its branches, which are taken as independent too.
 */
final class Journeys {
  private static final int MAX_ROUNDS = 2000;
  private static final double SETTLED = 1e-5;

  private final Compiled compiled;
  private final double[] times;

  private final Stops stops;

  /** Every stop after those that it leads to, but for loops. */
  private final int[] order;

  private final boolean loops;
  private final Map<Integer, TimeDistribution[]> remaining = new HashMap<>();
  private final Mixture mixture = new Mixture();

  /** Unless {@code followed}, it has nothing to do. */
  Journeys(Compiled compiled, double[] times, boolean followed) {
    this.compiled = compiled;
    this.times = times;
    stops = new Stops(compiled);
    order = followed ? stops.reached() : new int[0];
    Map<Integer, Integer> place = new HashMap<>();
    IntStream.of(order).forEach(stop -> place.put(stop, place.size()));
    loops =
        IntStream.of(order)
            .anyMatch(
                i ->
                    stops
                        .onward(i)
                        .anyMatch(j -> place.getOrDefault(j, -1) >= place.getOrDefault(i, -1)));
    Memory.require(
        2700.0 * times.length * order.length,
        Memory.Use.MARGINAL,
        (double) times.length * order.length);
    IntStream.of(order).forEach(i -> remaining.put(i, new TimeDistribution[times.length]));
  }

  /** Works out every queue's distribution at the k-th time, once all later times are done. */
  void solve(int k, IntFunction<Fates> fates, IntToDoubleFunction admitted) {
    Fates[] coarse =
        IntStream.of(order)
            .map(stops::queueAt)
            .mapToObj(fates)
            .map(
                own ->
                    new Fates(
                        TimeDistribution.NEVER, coarse(own.served()), coarse(own.abandoned())))
            .toArray(Fates[]::new);
    for (int i : order) {
      distributions(i)[k] = k + 1 < times.length ? distributions(i)[k + 1] : TimeDistribution.NEVER;
    }
    double moved = 1;
    for (int round = 0; round < (loops ? MAX_ROUNDS : 1) && moved > SETTLED; round++) {
      moved = 0;
      for (int place = 0; place < order.length; place++) {
        TimeDistribution before = distributions(order[place])[k];
        TimeDistribution after =
            from(
                order[place],
                k,
                coarse[place],
                admitted.applyAsDouble(stops.queueAt(order[place])));
        moved =
            Math.max(
                moved,
                Math.abs(after.total() - before.total())
                    + Math.abs(after.moment() - before.moment()) / (after.moment() + Doubles.TINY));
        distributions(order[place])[k] = after;
      }
    }
  }

  /** A customer who reaches a counter has left the network. */
  private TimeDistribution at(int stop, int k) {
    return compiled.counts(stops.queueAt(stop)) ? TimeDistribution.NEVER : distributions(stop)[k];
  }

  TimeDistribution fromOutside(int queue, int k) {
    return at(stops.towards(-1, queue), k);
  }

  /** The distribution for one who is sent to a queue or a dispatcher. */
  TimeDistribution sentTo(int target, int k) {
    mixture.begin(
        64
            * compiled
                .model()
                .behind(target)
                .mapToDouble(queue -> fromOutside(queue, k).greatest())
                .max()
                .orElse(0));
    go(-1, Routing.always(target), true, k, 1, 0, true);
    return mixture.take();
  }

  /** The time until all of a fork's tasks have been completed. */
  private TimeDistribution tasks(Queue fork, int k) {
    TimeDistribution all = TimeDistribution.AT_ONCE;
    Map<Integer, TimeDistribution> known = new HashMap<>();
    for (int branch : fork.branches()) {
      all = coarse(all.later(known.computeIfAbsent(branch, target -> sentTo(target, k))));
    }
    return all;
  }

  private TimeDistribution[] distributions(int queue) {
    return Objects.requireNonNull(remaining.get(queue));
  }

  private TimeDistribution coarse(TimeDistribution distribution) {
    if (distribution.mass.length <= 100) {
      return distribution;
    }
    mixture.begin(distribution.greatest()).add(distribution, 1);
    return mixture.take();
  }

  private TimeDistribution from(int stop, int k, Fates met, double letIn) {
    int index = stops.queueAt(stop);
    Queue queue = compiled.model().queue(index);
    Fates fates =
        queue.fork()
            ? new Fates(TimeDistribution.NEVER, tasks(queue, k), TimeDistribution.NEVER)
            : met;
    double admitted = queue.fork() ? 1 : letIn;
    double later = stops.onward(stop).mapToDouble(j -> at(j, k).greatest()).max().orElse(0);
    mixture.begin(64 * (Math.max(fates.served().greatest(), fates.abandoned().greatest()) + later));
    TimeDistribution served = fates.served();
    for (int c = 0; c < served.mass.length; c++) {
      go(
          index,
          served.centre[c] > queue.deadline() ? queue.late() : stops.next(stop),
          true,
          k,
          admitted * served.mass[c],
          served.centre[c],
          served.low[c] == served.high[c]);
    }
    TimeDistribution abandoned = fates.abandoned();
    for (int c = 0; c < abandoned.mass.length; c++) {
      go(
          index,
          queue.onAbandon(),
          false,
          k,
          admitted * abandoned.mass[c],
          abandoned.centre[c],
          false);
    }
    if (admitted < 1) {
      boolean comesServed =
          compiled.model().followed().stream().noneMatch(journey -> journey.from() == index);
      go(
          index,
          queue.skips() ? queue.next() : queue.onDrop(),
          queue.skips() && comesServed,
          k,
          1 - admitted,
          0,
          true);
    }
    return mixture.take();
  }

  /**
   * Adds those who take a routing after this much time. Leaving {@code completes} the journey or
   * fails it.
   */
  private void go(
      int from,
      Routing written,
      boolean completes,
      int k,
      double share,
      double elapsed,
      boolean atom) {
    Routing routing = compiled.model().spread(written);
    double leaves = 1;
    int before = Math.max(k, Doubles.floorIndex(times, times[k] + elapsed));
    double along =
        before + 1 < times.length && times[before + 1] > times[before]
            ? (times[k] + elapsed - times[before]) / (times[before + 1] - times[before])
            : 0;
    for (int r = 0; r < routing.size(); r++) {
      int target = stops.towards(from, routing.targets()[r]);
      double probability = compiled.counts(stops.queueAt(target)) ? 0 : routing.probabilities()[r];
      leaves -= probability;
      mixture.add(at(target, before), share * probability * (1 - along), elapsed, atom);
      if (along > 0) {
        mixture.add(at(target, before + 1), share * probability * along, elapsed, atom);
      }
    }
    if (completes && leaves > 0) {
      mixture.add(TimeDistribution.AT_ONCE, share * leaves, elapsed, atom);
    }
  }
}
