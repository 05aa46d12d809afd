package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.process.AwaitedPlaces;
import org.sluice.internal.process.BlockedTransfer;

/**
 * Makes a {@link AdmissionLine} for each limit, for each room that blocks, and for each group that
 * does not interrupt.
 */
final class AdmissionLines {
  private final Counts counts;
  private final Model model;
  private final double until;

  /**
   * By transfer: the node that holds those who wait for it, and the mean rate at which they go on.
   */
  final Map<BlockedTransfer, Integer> nodes = new LinkedHashMap<>();

  final Map<BlockedTransfer, Variate> transfers = new HashMap<>();

  /**
   * By queue: the line that its customers wait in, the node of those who wait for a group's server,
   * and the line for its room.
   */
  final Map<Integer, AdmissionLine> waitedIn = new HashMap<>();

  final Map<Integer, Integer> pooled = new HashMap<>();
  final Map<Integer, AdmissionLine> forRoom = new HashMap<>();

  /** {@code used} are the transfers that anyone can come to wait for. */
  AdmissionLines(Counts counts, Collection<BlockedTransfer> used, double until) {
    this.counts = counts;
    this.until = until;
    model = counts.model;
    for (Group group : model.groups()) {
      if (group.pooled() && requireNonNull(group.servers()).order() != Group.Order.PREEMPTIVE) {
        IntStream.of(group.members()).forEach(queue -> pooled.put(queue, counts.node(queue)));
      }
    }
    for (AwaitedPlaces own : AwaitedPlaces.of(model, counts.stations, used)) {
      int capacity =
          own.room()
              ? (int) Math.min(Queue.UNLIMITED, own.places() + mostBlocked(own))
              : Queue.UNLIMITED;
      AdmissionLine line = admit(own.inside(), own.places(), own.transfers(), capacity);
      if (own.room()) {
        IntStream.of(own.inside()).forEach(queue -> forRoom.put(queue, line));
      } else {
        waitedIn.put(own.transfers().get(0).from(), line);
      }
    }
  }

  /** Each who is blocked holds a server of the queue that they come from. */
  private double mostBlocked(AwaitedPlaces room) {
    return room.transfers().stream()
        .mapToInt(BlockedTransfer::from)
        .distinct()
        .mapToDouble(
            from ->
                counts.stations.places(from, 0) == Queue.UNLIMITED
                    ? Queue.UNLIMITED
                    : Timeline.greatest(counts.stations.servers(from), until))
        .sum();
  }

  private AdmissionLine admit(int[] inside, int places, List<BlockedTransfer> own, int capacity) {
    List<AdmissionLine.Member> members = new ArrayList<>();
    for (BlockedTransfer transfer : own) {
      boolean whole = own.size() == 1 && transfer.kind() == BlockedTransfer.Kind.ENTRANCE;
      int node = whole ? transfer.from() : counts.node(transfer.from());
      Map<Integer, Double> jump = new TreeMap<>(Map.of(transfer.from(), -1.0, transfer.to(), 1.0));
      jump.put(node, -1.0);
      if (pooled.containsKey(transfer.to())) {
        jump.put(pooled.get(transfer.to()), 1.0);
      }
      members.add(new AdmissionLine.Member(node, 0, jump));
      if (!whole) {
        nodes.put(transfer, node);
      }
    }
    Variate all =
        counts.total(
            IntStream.concat(
                    IntStream.of(inside), members.stream().mapToInt(AdmissionLine.Member::node))
                .toArray());
    Count total;
    if (inside.length == 1 && counts.stations.staffOf(inside[0]) == null) {
      Schedule servers = model.queue(inside[0]).servers();
      Count.Design design = counts.design(inside[0], capacity, 1);
      total =
          counts.add(
              all,
              counts.value(servers),
              (count, time, within) -> design.shape(Math.min(count, places), time, within),
              counts.shaping(inside[0], servers));
      counts.alias(inside[0], total, places);
    } else {
      double servers =
          Math.min(
              places,
              IntStream.of(inside)
                  .mapToDouble(i -> Timeline.greatest(counts.stations.servers(i), until))
                  .sum());
      total =
          counts.add(
              all,
              counts.constant(places),
              (count, time, within) ->
                  new Shape(Math.max(1, servers), 0, capacity, Shape.Pace.EVEN, 1, 1),
              List.of());
    }
    AdmissionLine line = new AdmissionLine(counts, total, places, members, fastest(inside));
    IntStream.range(0, own.size()).forEach(k -> transfers.put(own.get(k), line.admissions.get(k)));
    return line;
  }

  /** The line for a group's servers. An admission moves nobody between queues. */
  void pool(Group group, Count total) {
    int[] ranks = requireNonNull(group.servers()).ranks();
    List<AdmissionLine.Member> members = new ArrayList<>();
    for (int queue : group.members()) {
      int node = requireNonNull(pooled.get(queue));
      members.add(new AdmissionLine.Member(node, ranks[members.size()], Map.of(node, -1.0)));
    }
    AdmissionLine line = new AdmissionLine(counts, total, -1, members, fastest(group.members()));
    for (int k = 0; k < members.size(); k++) {
      counts.covariances.drift(members.get(k).node()).add(-1, line.admissions.get(k));
      waitedIn.put(group.members()[k], line);
    }
  }

  /**
   * Sends back to wait those whose servers have gone as of the last evaluation, the lowest rank
   * first. In the highest they are the latest arrivals, whom the exchange finds by itself.
   */
  void interrupt(double[] state) {
    for (Group group : model.groups()) {
      int[] queues = group.members();
      if (!group.pooled() || !pooled.containsKey(queues[0])) {
        continue;
      }
      int[] places = IntStream.of(queues).map(i -> place(requireNonNull(pooled.get(i)))).toArray();
      double gone = -requireNonNull(waitedIn.get(queues[0])).excess();
      Group.Servers staff = requireNonNull(group.servers());
      for (int to = queues.length; staff.firstOfRank(to - 1) > 0 && gone > 0; ) {
        int from = staff.firstOfRank(to - 1);
        double served =
            IntStream.range(from, to).mapToDouble(k -> state[queues[k]] - state[places[k]]).sum();
        double fraction = served > gone ? gone / served : 1;
        for (; to > from; to--) {
          state[places[to - 1]] += fraction * (state[queues[to - 1]] - state[places[to - 1]]);
        }
        gone -= served;
      }
    }
  }

  /** Where a node's mean stands in the state. */
  private int place(int node) {
    return counts.circuit.placeOf(counts.means.get(node));
  }

  /** It only sets how fast the exchange is, so a rule's typical value will do. */
  private double fastest(int[] queues) {
    return IntStream.of(queues)
        .mapToDouble(i -> Timeline.greatest(model.queue(i).service().nominal(), until))
        .filter(rate -> rate > 0)
        .max()
        .orElse(1 / until);
  }

  /** Puts all who start at a pool or an entrance in its line. */
  void begin(double[] state) {
    pooled.forEach((queue, node) -> state[place(node)] = state[queue]);
    nodes.forEach(
        (transfer, node) -> {
          long classes =
              nodes.keySet().stream().filter(other -> other.from() == transfer.from()).count();
          state[place(node)] =
              transfer.kind() == BlockedTransfer.Kind.ENTRANCE
                  ? state[transfer.from()] / classes
                  : 0;
        });
  }

  /** How many of a queue's customers have finished, and hold their servers. */
  Variate blocked(int queue) {
    return counts.total(
        nodes.entrySet().stream()
            .filter(
                entry ->
                    entry.getKey().from() == queue
                        && entry.getKey().kind() == BlockedTransfer.Kind.BLOCKED)
            .mapToInt(Map.Entry::getValue)
            .toArray());
  }
}
