package org.sluice.internal.observe.waits;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Memory;

/**
 * The law R_i(t) of the time until a customer who comes to queue i at time t completes a journey.
 * It is worked out from the last arrival back.
 *
 * <pre>
 * R_i(t) = stay_i(t) + R_j(t + stay), mixed over the ways out of i and the queues j they lead to
 * </pre>
 *
 * <p>The stays are taken as independent. That is exact at rest on paths without overtaking.
 */
final class Journeys {
  private static final int MOST_ROUNDS = 2000;
  private static final double SETTLED = 1e-5;

  private final Compiled compiled;
  private final double[] times;

  /** Every queue after those that it leads to, but for loops. */
  private final int[] order;

  private final boolean loops;
  private final Map<Integer, TimeLaw[]> remaining = new HashMap<>();
  private final Mixture mixture = new Mixture();

  Journeys(int[] order, Compiled compiled, double[] times) {
    this.compiled = compiled;
    this.times = times;
    this.order = order;
    int[] place = Ints.places(order, compiled.model().size());
    loops =
        IntStream.of(order)
            .anyMatch(i -> onward(compiled.model().queue(i)).anyMatch(j -> place[j] >= place[i]));
    Memory.require(
        2700.0 * times.length * order.length,
        Memory.Use.MARGINAL,
        (double) times.length * order.length);
    IntStream.of(order).forEach(i -> remaining.put(i, new TimeLaw[times.length]));
  }

  static IntStream onward(Queue queue) {
    return Stream.of(queue.next(), queue.late(), queue.onAbandon(), queue.onDrop())
        .flatMapToInt(routing -> IntStream.of(routing.targets()));
  }

  /** The queues that journeys reach, each after those that it leads to. */
  static int[] reached(Compiled compiled) {
    Ints order = new Ints();
    BitSet seen = new BitSet();
    Deque<Integer> open = new ArrayDeque<>();
    compiled.model().journeys().forEach(journey -> open.push(journey.from()));
    while (!open.isEmpty()) {
      int next = open.pop();
      if (next < 0) {
        order.add(~next);
      } else if (!seen.get(next) && !compiled.counts(next)) {
        seen.set(next);
        open.push(~next);
        onward(compiled.model().queue(next)).forEach(open::push);
      }
    }
    return order.toArray();
  }

  /**
   * Whether routings alone say where the journeys go. Transitions and signals that move customers
   * do not.
   */
  static boolean routed(Compiled compiled) {
    return compiled.model().size() <= Problem.MOST_DETAILED
        && IntStream.of(reached(compiled))
            .noneMatch(
                i ->
                    compiled.features().at(Feature.TAKEN, i)
                        || compiled.features().at(Feature.MOVE, i));
  }

  /** Works out every queue's law at the k-th time, once all later times are done. */
  void solve(int k, IntFunction<Fates> fates, IntToDoubleFunction admitted) {
    Fates[] coarse =
        IntStream.of(order)
            .mapToObj(fates)
            .map(own -> new Fates(TimeLaw.NEVER, coarse(own.served()), coarse(own.abandoned())))
            .toArray(Fates[]::new);
    for (int i : order) {
      laws(i)[k] = k + 1 < times.length ? laws(i)[k + 1] : TimeLaw.NEVER;
    }
    double moved = 1;
    for (int round = 0; round < (loops ? MOST_ROUNDS : 1) && moved > SETTLED; round++) {
      moved = 0;
      for (int place = 0; place < order.length; place++) {
        TimeLaw before = laws(order[place])[k];
        TimeLaw after = from(order[place], k, coarse[place], admitted.applyAsDouble(order[place]));
        moved =
            Math.max(
                moved,
                Math.abs(after.total() - before.total())
                    + Math.abs(after.moment() - before.moment()) / (after.moment() + Doubles.TINY));
        laws(order[place])[k] = after;
      }
    }
  }

  /** A customer who reaches a counter has left the network. */
  TimeLaw at(int queue, int k) {
    return compiled.counts(queue) ? TimeLaw.NEVER : laws(queue)[k];
  }

  private TimeLaw[] laws(int queue) {
    return Objects.requireNonNull(remaining.get(queue));
  }

  private TimeLaw coarse(TimeLaw law) {
    if (law.mass.length <= 100) {
      return law;
    }
    mixture.begin(law.greatest()).add(law, 1);
    return mixture.take();
  }

  private TimeLaw from(int index, int k, Fates fates, double admitted) {
    Queue queue = compiled.model().queue(index);
    double later = onward(queue).mapToDouble(j -> at(j, k).greatest()).max().orElse(0);
    mixture.begin(64 * (Math.max(fates.served().greatest(), fates.abandoned().greatest()) + later));
    TimeLaw served = fates.served();
    for (int c = 0; c < served.mass.length; c++) {
      go(
          served.centre[c] > queue.deadline() ? queue.late() : queue.next(),
          true,
          k,
          admitted * served.mass[c],
          served.centre[c],
          served.low[c] == served.high[c]);
    }
    TimeLaw abandoned = fates.abandoned();
    for (int c = 0; c < abandoned.mass.length; c++) {
      go(queue.onAbandon(), false, k, admitted * abandoned.mass[c], abandoned.centre[c], false);
    }
    if (admitted < 1) {
      boolean comesServed =
          compiled.model().journeys().stream().noneMatch(journey -> journey.from() == index);
      go(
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
      Routing routing, boolean completes, int k, double share, double elapsed, boolean atom) {
    double leaves = 1;
    int before = Math.max(k, Doubles.floorIndex(times, times[k] + elapsed));
    double along =
        before + 1 < times.length && times[before + 1] > times[before]
            ? (times[k] + elapsed - times[before]) / (times[before + 1] - times[before])
            : 0;
    for (int r = 0; r < routing.size(); r++) {
      int target = routing.targets()[r];
      double chance = compiled.counts(target) ? 0 : routing.probabilities()[r];
      leaves -= chance;
      mixture.add(at(target, before), share * chance * (1 - along), elapsed, atom);
      if (along > 0) {
        mixture.add(at(target, before + 1), share * chance * along, elapsed, atom);
      }
    }
    if (completes && leaves > 0) {
      mixture.add(TimeLaw.AT_ONCE, share * leaves, elapsed, atom);
    }
  }
}
