package org.sluice.internal.methods.crowd;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Group;
import org.sluice.internal.process.Lane;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Region;
import org.sluice.internal.process.Stations;

/** The customers who wait in {@link Lane lanes}, and whose turn has come. */
final class Holdings {
  final Stations stations;
  final List<Region> regions;
  final List<Pool> pools;

  /** The lanes of those who are blocked, and who is in each. */
  final Lane[] lanes;

  final WaitingRoom[] blocked;
  private final Map<Lane, Integer> numbers = new HashMap<>();
  private final BitSet occupied = new BitSet();
  private final BitSet sources = new BitSet();
  private final @Nullable Pool[] poolOf;
  private final int[] lengths;
  private final @Nullable Line[] lines;

  /** Those at forks who have tasks still to send, and those whose tasks have all ended. */
  private final Deque<Customer> forking = new ArrayDeque<>();

  private final Deque<Customer> joined = new ArrayDeque<>();
  private int sent;

  /** The customer whose turn {@link #ready} last announced; for a task, its parent. */
  @Nullable Customer chosen;

  Holdings(NetworkProcess process, List<Lane> all, int[] lengths, @Nullable Line[] lines) {
    this.lengths = lengths;
    this.lines = lines;
    stations = process.stations();
    regions = Region.of(process.model());
    pools =
        process.model().groups().stream()
            .filter(Group::pooled)
            .map(group -> new Pool(group, lines))
            .toList();
    poolOf = new Pool[lengths.length];
    pools.forEach(
        pool -> IntStream.of(pool.group.members()).forEach(member -> poolOf[member] = pool));
    lanes = all.stream().filter(lane -> lane.kind() == Lane.Kind.BLOCKED).toArray(Lane[]::new);
    blocked = Stream.generate(WaitingRoom::new).limit(lanes.length).toArray(WaitingRoom[]::new);
    for (int k = 0; k < lanes.length; k++) {
      numbers.put(lanes[k], k);
      sources.set(lanes[k].from());
    }
  }

  boolean mayBlock(int queue) {
    return sources.get(queue);
  }

  void settle(int queue, double now) {
    Pool pool = poolOf[queue];
    if (pool != null) {
      pool.settle(now);
    }
  }

  void clear(ObjIntConsumer<Customer> each) {
    for (int k = occupied.nextSetBit(0); k >= 0; k = occupied.nextSetBit(k + 1)) {
      while (blocked[k].size() > 0) {
        each.accept(blocked[k].removeLast(), lanes[k].from());
      }
    }
    occupied.clear();
    forking.clear();
    joined.clear();
    sent = 0;
    chosen = null;
  }

  void block(Customer customer, Lane lane, long ticket) {
    int number = Objects.requireNonNull(numbers.get(lane));
    customer.lane = lane;
    customer.ticket = ticket;
    blocked[number].addLast(customer);
    occupied.set(number);
  }

  Customer unblock(Customer customer) {
    int number = Objects.requireNonNull(numbers.get(customer.lane));
    blocked[number].remove(customer);
    occupied.set(number, blocked[number].size() > 0);
    return customer;
  }

  /** Of those who are blocked at a queue, the one who was blocked last. */
  Customer lastBlocked(int queue) {
    List<Customer> there = new ArrayList<>();
    occupied.stream()
        .filter(k -> lanes[k].from() == queue)
        .forEach(k -> blocked[k].forEach(there::add));
    return Collections.max(there, Comparator.comparingLong(customer -> customer.ticket));
  }

  void forks(Customer customer, int fork) {
    customer.fork = fork;
    customer.tasks = stations.model().queue(fork).branches().length;
    customer.failed = false;
    forking.add(customer);
  }

  void taskEnded(Customer parent, boolean lost) {
    parent.failed |= lost;
    if (--parent.tasks == 0) {
      joined.add(parent);
    }
  }

  /** Those who are blocked go before a newcomer from a fork or an entrance can take their room. */
  @Nullable Lane ready() {
    chosen = unblocked();
    for (int r = 0; chosen == null && forking.isEmpty() && r < regions.size(); r++) {
      Region region = regions.get(r);
      if (lengths[region.entrance()] > 0 && region.count(lengths) < region.places()) {
        chosen = Objects.requireNonNull(lines[region.entrance()]).firstWaiting();
      }
    }
    if (chosen != null) {
      return chosen.lane;
    }
    if (!forking.isEmpty()) {
      Customer parent = forking.element();
      chosen = parent;
      Lane task = new Lane(Lane.Kind.TASK, parent.fork, sent++);
      if (sent == stations.model().queue(parent.fork).branches().length) {
        forking.remove();
        sent = 0;
      }
      return task;
    }
    chosen = joined.poll();
    return chosen == null
        ? null
        : new Lane(chosen.failed ? Lane.Kind.FAILED : Lane.Kind.JOINED, chosen.fork, -1);
  }

  /** Of those who now have room, the one who was blocked first. */
  private @Nullable Customer unblocked() {
    Customer first = null;
    for (int k = occupied.nextSetBit(0); k >= 0; k = occupied.nextSetBit(k + 1)) {
      if (hasRoom(lanes[k], lengths)
          && (first == null || blocked[k].first().ticket < first.ticket)) {
        first = blocked[k].first();
      }
    }
    return first;
  }

  /** The customer's own place counts as free. */
  boolean hasRoom(Lane lane, int[] among) {
    among[lane.from()]--;
    boolean room = stations.room(lane.to(), among) > 0;
    among[lane.from()]++;
    return room;
  }

  /** Whether anyone is blocked, or waits at an entrance. */
  boolean anyHeld() {
    return !occupied.isEmpty()
        || regions.stream().anyMatch(region -> lengths[region.entrance()] > 0);
  }
}
