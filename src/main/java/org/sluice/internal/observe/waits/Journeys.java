package org.sluice.internal.observe.waits;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.observe.Recorder;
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
 * <p>The sojourn times are taken as independent. That is exact in steady state on paths without
 * overtaking. At a fork the sojourn time is the greatest of the R of its branches, which are taken
 * as independent too.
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

  /** The sums for each journey, and then for each client. */
  private final List<Cohorts> cohorts = new ArrayList<>();

  private final List<Requests> requests = new ArrayList<>();

  Journeys(Compiled compiled, Stops stops, double[] times, Recorder.View view) {
    this.compiled = compiled;
    this.stops = stops;
    this.times = times;
    order = stops.reached();
    double size = (double) times.length * order.length;
    Memory.require(2700 * size, Memory.Use.MARGINAL, size);
    boolean leadsBack = false;
    for (int stop : order) {
      leadsBack |=
          stops.onward(stop).anyMatch(next -> !isCounter(next) && !remaining.containsKey(next));
      remaining.put(stop, new TimeDistribution[times.length]);
    }
    loops = leadsBack;
    compiled.model().followed().forEach(journey -> cohorts.add(new Cohorts(times)));
    for (Client client : compiled.model().clients()) {
      int c = requests.size();
      requests.add(new Requests(client, times, time -> view.retried(c, time)));
    }
  }

  /**
   * Follows the journeys and requests that start at the k-th time, once all later times are done.
   *
   * @param passages the times of one who comes to each queue then
   * @param requested the rate of each client's requests then
   */
  void follow(
      int k,
      Map<Integer, PassageTimes> passages,
      IntFunction<QueueWaits> queues,
      double[] requested) {
    solve(k, passages, queues);
    List<Journey> followed = compiled.model().followed();
    for (int j = 0; j < followed.size(); j++) {
      Journey journey = followed.get(j);
      int c = j - compiled.model().journeys().size();
      if (c < 0) {
        double rate = queues.apply(journey.from()).fromOutside(k);
        cohorts.get(j).add(k, journey, rate, fromOutside(journey.from(), k));
      } else {
        TimeDistribution attempt = sentTo(compiled.model().clients().get(c).to(), k);
        cohorts.get(j).add(k, journey, requested[c], requests.get(c).solve(k, attempt));
      }
    }
  }

  List<Experience> experiences(int[] outputs, double until, double[] bounds) {
    return cohorts.stream()
        .map(own -> own.experience(outputs, until, own.ofJourney(bounds)))
        .toList();
  }

  /** Works out every stop's distribution at the k-th time, by fixed-point iteration round loops. */
  private void solve(int k, Map<Integer, PassageTimes> passages, IntFunction<QueueWaits> queues) {
    PassageTimes[] coarse = new PassageTimes[order.length];
    for (int place = 0; place < order.length; place++) {
      PassageTimes own = Objects.requireNonNull(passages.get(stops.queueAt(order[place])));
      coarse[place] = new PassageTimes(own.start(), coarse(own.served()), coarse(own.abandoned()));
      TimeDistribution[] all = distributions(order[place]);
      all[k] = k + 1 < times.length ? all[k + 1] : TimeDistribution.NEVER;
    }
    double moved = 1;
    for (int round = 0; round < (loops ? MAX_ROUNDS : 1) && moved > SETTLED; round++) {
      moved = 0;
      for (int place = 0; place < order.length; place++) {
        int stop = order[place];
        TimeDistribution before = distributions(stop)[k];
        TimeDistribution after =
            from(stop, k, coarse[place], queues.apply(stops.queueAt(stop)).admitted(k));
        double inMean =
            Math.abs(after.moment() - before.moment()) / (after.moment() + Doubles.TINY);
        moved = Math.max(moved, Math.abs(after.total() - before.total()) + inMean);
        distributions(stop)[k] = after;
      }
    }
  }

  /** A customer who reaches a counter has left the network. */
  private boolean isCounter(int stop) {
    return compiled.counts(stops.queueAt(stop));
  }

  private TimeDistribution at(int stop, int k) {
    return isCounter(stop) ? TimeDistribution.NEVER : distributions(stop)[k];
  }

  private TimeDistribution fromOutside(int queue, int k) {
    return at(stops.towards(-1, queue), k);
  }

  /** The distribution for one who is sent to a queue or a dispatcher. */
  private TimeDistribution sentTo(int target, int k) {
    IntStream queues = compiled.model().behind(target);
    mixture.begin(64 * queues.mapToDouble(i -> fromOutside(i, k).greatest()).max().orElse(0));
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
    return distribution.mass.length <= 100 ? distribution : mixture.of(distribution);
  }

  private TimeDistribution from(int stop, int k, PassageTimes passage, double admission) {
    int index = stops.queueAt(stop);
    Queue queue = compiled.model().queue(index);
    TimeDistribution served = queue.fork() ? tasks(queue, k) : passage.served();
    TimeDistribution abandoned = queue.fork() ? TimeDistribution.NEVER : passage.abandoned();
    double admitted = queue.fork() ? 1 : admission;
    double later = stops.onward(stop).mapToDouble(j -> at(j, k).greatest()).max().orElse(0);
    mixture.begin(64 * (Math.max(served.greatest(), abandoned.greatest()) + later));
    for (int c = 0; c < served.mass.length; c++) {
      Routing next = served.centre[c] > queue.deadline() ? queue.late() : stops.next(stop);
      go(index, next, true, k, admitted * served.mass[c], served.centre[c], served.atom(c));
    }
    for (int c = 0; c < abandoned.mass.length; c++) {
      double mass = admitted * abandoned.mass[c];
      go(index, queue.onAbandon(), false, k, mass, abandoned.centre[c], false);
    }
    if (admitted < 1) {
      boolean comesServed =
          compiled.model().followed().stream().noneMatch(journey -> journey.from() == index);
      Routing next = queue.skips() ? queue.next() : queue.onDrop();
      go(index, next, queue.skips() && comesServed, k, 1 - admitted, 0, true);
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
      double mass,
      double elapsed,
      boolean atom) {
    Routing routing = compiled.model().spread(written);
    double leaves = 1;
    int before = Math.max(k, Doubles.floorIndex(times, times[k] + elapsed));
    double along = Doubles.along(times, before, times[k] + elapsed);
    for (int r = 0; r < routing.size(); r++) {
      int target = stops.towards(from, routing.targets()[r]);
      double probability = isCounter(target) ? 0 : routing.probabilities()[r];
      leaves -= probability;
      mixture.add(at(target, before), mass * probability * (1 - along), elapsed, atom);
      if (along > 0) {
        mixture.add(at(target, before + 1), mass * probability * along, elapsed, atom);
      }
    }
    if (completes && leaves > 0) {
      mixture.add(TimeDistribution.AT_ONCE, mass * leaves, elapsed, atom);
    }
  }
}
