package org.sluice.internal.structure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.Hop;
import org.sluice.internal.equations.KernelTable;
import org.sluice.internal.equations.Term;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Claim;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.util.Work;

/**
 * Each factor of the drift as a function of a queue's length, for one count of servers.
 *
 * <p>A longer mean makes every family of distributions here stochastically larger, so an
 * expectation's derivative is a positive mixture of the function's increments from one length to
 * the next.
 */
final class Profiles {
  private static final double ROUNDING = 1e-13;
  private static final double UNMOVED = 1e-14;

  private static final int LONGEST = 200_000;

  /** How values, and changes as {@code ~slot}, move together; NaN for a move of unknown sign. */
  record Increment(Map<Integer, Double> moves, boolean delayed) {
    /** A map's own hash is -1 whenever a slot and its complement move alike. */
    @Override
    public int hashCode() {
      return moves.entrySet().stream()
          .mapToInt(
              move ->
                  (2 * move.getKey() + 1)
                      * (move.getKey() + move.getValue().hashCode())
                      * (move.getKey() < 0 ? 31 : 1))
          .sum();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Increment that && delayed == that.delayed && moves.equals(that.moves);
    }
  }

  private final Drift drift;
  private final TermTable table;
  private final Model model;
  private final List<BlockedTransfer> transfers;
  private final double within;
  private final double until;
  private final Map<Integer, KernelTable> tables = new HashMap<>();
  private final Map<Integer, Interval> ranges = new HashMap<>();

  Profiles(Drift drift, double within, double until) {
    this.drift = drift;
    this.table = drift.table();
    this.model = table.model();
    transfers = table.process().transfers();
    this.within = within;
    this.until = until;
  }

  private static int index(int factor) {
    return factor < 0 ? ~factor : factor;
  }

  int queueOf(int factor) {
    return table.owner(index(factor));
  }

  private KernelTable table(int factor) {
    return tables.computeIfAbsent(
        index(factor),
        slot -> new KernelTable(table.kernel(slot), model.queue(table.owner(slot)), within));
  }

  /** Whether the factor is the expectation of a tabulated function of one length. */
  boolean byLength(int factor) {
    return table.input(index(factor)) == null
        && table(factor).affineFrom() <= LONGEST
        && (factor >= 0 || table(factor).redraw() == null);
  }

  boolean affineInBusy(int factor) {
    return table(factor).affineFrom() <= 1
        && drift.families().geometric(queueOf(factor))
        && drift.peers(queueOf(factor)).length == 1;
  }

  private double at(int factor, int length) {
    KernelTable table = table(factor);
    table.reach(length);
    return factor < 0 ? table.changes()[length] : table.weights()[length];
  }

  private int last(Collection<Integer> factors) {
    int capacity = model.queue(queueOf(factors.iterator().next())).capacity();
    return Math.min(
        capacity,
        factors.stream().mapToInt(factor -> table(factor).affineFrom()).max().orElse(0) + 1);
  }

  Interval range(int factor) {
    return ranges.computeIfAbsent(
        factor,
        key -> {
          Term.Input input = table.input(index(factor));
          if (input instanceof Term.Timed timed) {
            return timed.schedule().reads()
                ? new Interval(0, Double.POSITIVE_INFINITY)
                : Timeline.range(timed.schedule(), until);
          }
          if (byLength(factor)) {
            return range(Map.of(factor, 1.0));
          }
          if (factor >= 0) {
            return input == null && table.kernel(factor).certain()
                ? Interval.ONE
                : new Interval(0, Double.POSITIVE_INFINITY);
          }
          // An adder changes a geometric mean by -x (1 - W(r)).
          boolean lowers =
              table(factor).redraw() != null && drift.families().geometric(queueOf(factor));
          return lowers ? new Interval(Double.NEGATIVE_INFINITY, 0) : Interval.ALL;
        });
  }

  /** The range of a weighted sum of factors of one queue. */
  Interval range(Map<Integer, Double> weights) {
    int last = last(weights.keySet());
    Work.spend(60.0 * last * weights.size());
    double before = 0;
    double sum = 0;
    Interval range = null;
    for (int n = 0; n <= last; n++) {
      before = sum;
      sum = 0;
      for (Map.Entry<Integer, Double> part : weights.entrySet()) {
        sum += part.getValue() * at(part.getKey(), n);
      }
      range = range == null ? Interval.of(sum) : range.hull(Interval.of(sum));
    }
    boolean open =
        !model.queue(queueOf(weights.keySet().iterator().next())).bounded()
            && Math.abs(sum - before) > ROUNDING * Math.abs(sum);
    return requireNonNull(range)
        .hull(Interval.of(open ? Math.copySign(Double.POSITIVE_INFINITY, sum - before) : sum));
  }

  /** Whether {@link #increments} covers the queue's own drift too, and nothing switches. */
  boolean smooth(int queue) {
    return table.stations().groupsOf(queue).length == 0
        && table.hops().isEmpty()
        && drift.families().smoothing(queue) > 0
        && IntStream.of(table.slotsOf(queue)).allMatch(slot -> byLength(~slot));
  }

  /** Every way in which the factors move when this queue's mean rises. */
  Set<Increment> increments(int queue) {
    Set<Increment> increments = new LinkedHashSet<>();
    if (table.stations().groupsOf(queue).length > 0) {
      grouped(queue, increments);
    } else {
      alone(queue, increments);
    }
    blocked(queue, increments);
    if (model.queue(queue).hasDeadline()) {
      increments.add(
          new Increment(
              swap(Gate.of(Gate.Kind.ON_TIME, queue), Gate.of(Gate.Kind.LATE, queue)), true));
    }
    for (int d = 0; d < model.dispatchers().size(); d++) {
      Dispatcher dispatcher = model.dispatchers().get(d);
      int[] queues = dispatcher.rule().queues();
      int watched = dispatcher.rule() instanceof Dispatcher.Threshold ? 1 : queues.length;
      for (int k = 0; dispatcher.observes() && k < watched; k++) {
        for (int other = 0; queues[k] == queue && other < queues.length; other++) {
          if (other != k) {
            increments.add(new Increment(swap(Gate.share(d, k), Gate.share(d, other)), false));
          }
        }
      }
    }
    return increments;
  }

  /**
   * The flow of a blocked transfer depends on who waits, which is no mean. Nothing is claimed for
   * the queues at or next to one.
   */
  private void blocked(int queue, Set<Increment> increments) {
    Set<Integer> near = new HashSet<>(List.of(queue));
    IntStream.of(drift.peers(queue)).forEach(near::add);
    table.hops().stream()
        .map(Hop.Rated::hop)
        .filter(hop -> hop.from() == queue)
        .forEach(hop -> near.add(hop.to()));
    for (BlockedTransfer transfer : transfers) {
      boolean forks =
          model.queue(transfer.from()).fork() && transfer.kind() != BlockedTransfer.Kind.BLOCKED;
      boolean tied =
          near.contains(transfer.from())
              || (forks
                  ? transfer.kind() != BlockedTransfer.Kind.TASK
                      && Reach.ofTasks(model, model.queue(transfer.from()).branches()).get(queue)
                  : near.contains(transfer.to())
                      || (transfer.kind() == BlockedTransfer.Kind.ENTRANCE
                          && IntStream.of(
                                  Claim.of(table.stations(), transfer.from(), within).rivals())
                              .anyMatch(near::contains)));
      int gate = table.indexOf(Gate.transfer(transfer));
      if (tied && gate >= 0) {
        increments.add(new Increment(Map.of(gate, Double.NaN), false));
      }
    }
  }

  private Map<Integer, Double> swap(Gate falling, Gate rising) {
    return table.indexOf(falling) < 0 || table.indexOf(rising) < 0
        ? Map.of()
        : Map.of(table.indexOf(falling), -1.0, table.indexOf(rising), 1.0);
  }

  private void alone(int queue, Set<Increment> increments) {
    List<Integer> factors = new ArrayList<>();
    for (int slot : table.slotsOf(queue)) {
      if (byLength(slot)) {
        factors.add(slot);
      } else if (!table.kernel(slot).certain()) {
        increments.add(new Increment(Map.of(slot, Double.NaN), false));
      }
      if (byLength(~slot)) {
        factors.add(~slot);
      }
    }
    for (int n = 0, last = factors.isEmpty() ? 0 : last(factors); n < last; n++) {
      int length = n;
      double largest =
          factors.stream()
              .mapToDouble(factor -> Math.abs(at(factor, length + 1) - at(factor, length)))
              .max()
              .orElse(0);
      Map<Integer, Double> moves = new LinkedHashMap<>();
      for (int factor : largest > UNMOVED ? factors : List.<Integer>of()) {
        double move = (at(factor, n + 1) - at(factor, n)) / largest;
        if (Math.abs(move) > ROUNDING) {
          moves.put(factor, move);
        }
      }
      increments.add(new Increment(moves, false));
    }
    boolean rising = model.queue(queue).speed().rising();
    gates(queue, kind -> kind == Gate.Kind.SERVING && !rising ? Double.NaN : 1, increments);
  }

  /**
   * At a station with no weights or speed a member's share of service rises with its own mean and
   * falls with any other, and the station fills with either. Nothing is claimed of other groups.
   */
  private void grouped(int queue, Set<Increment> increments) {
    int[] peers = drift.peers(queue);
    List<Group> groups = table.stations().groupsAmong(peers);
    Group first = groups.get(0);
    boolean plain =
        Closures.station(model, groups) && first.speed().constant() && !first.weighted();
    boolean station = plain && first.shared();
    boolean preemptive =
        plain
            && !first.bounded()
            && requireNonNull(first.servers()).order() == Group.Order.PREEMPTIVE
            && IntStream.of(requireNonNull(first.servers()).ranks()).distinct().count()
                == peers.length;
    for (int peer : peers) {
      // Under pre-emption a member is not moved by those after it.
      if (preemptive
          && first.placeOf(peer) < first.placeOf(queue)
          && !DeadlockCycles.struck(table.process().features(), peer)
          && !model.queue(peer).balk().ever()) {
        continue;
      }
      ToDoubleFunction<Gate.Kind> atStation =
          kind ->
              kind == Gate.Kind.STRUCK || kind == Gate.Kind.SPARED
                  ? Double.NaN
                  : kind == Gate.Kind.SERVING && peer != queue ? -1 : 1;
      gates(peer, station || preemptive ? atStation : kind -> Double.NaN, increments);
      for (int slot : table.slotsOf(peer)) {
        for (int factor : new int[] {slot, ~slot}) {
          if (range(factor).low() != range(factor).high()) {
            increments.add(new Increment(Map.of(factor, Double.NaN), false));
          }
        }
      }
    }
  }

  /** A full gate rises just as its room gate falls. */
  private void gates(int queue, ToDoubleFunction<Gate.Kind> direction, Set<Increment> increments) {
    for (int index : table.gatesOf(queue)) {
      Gate gate = (Gate) requireNonNull(table.input(index));
      double move = direction.applyAsDouble(gate.kind());
      if (gate.kind() == Gate.Kind.FULL) {
        for (double way : Double.isNaN(move) ? new double[] {1, -1} : new double[] {move}) {
          increments.add(
              new Increment(
                  Map.of(
                      index,
                      way,
                      table.indexOf(new Gate(Gate.Kind.ROOM, queue, gate.detail())),
                      -way),
                  false));
        }
      } else if (gate.kind() != Gate.Kind.ROOM) {
        increments.add(new Increment(Map.of(index, move), false));
      }
    }
  }
}
