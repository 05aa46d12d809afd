package org.sluice.internal.methods.customers;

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
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Region;
import org.sluice.internal.process.Stations;

/** The customers who wait in {@link BlockedTransfer}s, and whose turn has come. */
final class BlockedCustomers {
  final Stations stations;
  final List<Region> regions;
  final List<ServerPool> pools;

  /** The blocked transfers of those who are blocked, and who is in each. */
  final BlockedTransfer[] transfers;

  final WaitingRoom[] blocked;
  private final Map<BlockedTransfer, Integer> numbers = new HashMap<>();
  private final BitSet occupied = new BitSet();
  private final BitSet sources = new BitSet();
  private final @Nullable ServerPool[] poolOf;
  private final int[] lengths;
  private final @Nullable Line[] lines;

  /** Those at forks who have tasks still to send, and those whose tasks have all ended. */
  private final Deque<Customer> forking = new ArrayDeque<>();

  private final Deque<Customer> joined = new ArrayDeque<>();
  private int sent;

  /** The customer whose turn {@link #ready} last announced; for a task, its parent. */
  @Nullable Customer chosen;

  BlockedCustomers(
      NetworkProcess process, List<BlockedTransfer> all, int[] lengths, @Nullable Line[] lines) {
    this.lengths = lengths;
    this.lines = lines;
    stations = process.stations();
    regions = Region.of(process.model());
    pools =
        process.model().groups().stream()
            .filter(Group::pooled)
            .map(group -> new ServerPool(group, lines))
            .toList();
    poolOf = new ServerPool[lengths.length];
    pools.forEach(
        pool -> IntStream.of(pool.group.members()).forEach(member -> poolOf[member] = pool));
    transfers =
        all.stream()
            .filter(transfer -> transfer.kind() == BlockedTransfer.Kind.BLOCKED)
            .toArray(BlockedTransfer[]::new);
    blocked = Stream.generate(WaitingRoom::new).limit(transfers.length).toArray(WaitingRoom[]::new);
    for (int k = 0; k < transfers.length; k++) {
      numbers.put(transfers[k], k);
      sources.set(transfers[k].from());
    }
  }

  boolean mayBlock(int queue) {
    return sources.get(queue);
  }

  void settle(int queue, double now) {
    ServerPool pool = poolOf[queue];
    if (pool != null) {
      pool.settle(now);
    }
  }

  void clear(ObjIntConsumer<Customer> each) {
    for (int k = occupied.nextSetBit(0); k >= 0; k = occupied.nextSetBit(k + 1)) {
      while (blocked[k].size() > 0) {
        each.accept(blocked[k].removeLast(), transfers[k].from());
      }
    }
    occupied.clear();
    forking.clear();
    joined.clear();
    sent = 0;
    chosen = null;
  }

  void block(Customer customer, BlockedTransfer transfer, long ticket) {
    int number = Objects.requireNonNull(numbers.get(transfer));
    customer.transfer = transfer;
    customer.ticket = ticket;
    blocked[number].addLast(customer);
    occupied.set(number);
  }

  Customer unblock(Customer customer) {
    int number = Objects.requireNonNull(numbers.get(customer.transfer));
    blocked[number].remove(customer);
    Objects.requireNonNull(lines[transfers[number].from()]).blocked--;
    occupied.set(number, blocked[number].size() > 0);
    return customer;
  }

  /** Of those who are blocked at a queue, the one who was blocked last. */
  Customer lastBlocked(int queue) {
    List<Customer> there = new ArrayList<>();
    occupied.stream()
        .filter(k -> transfers[k].from() == queue)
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
  @Nullable BlockedTransfer ready() {
    chosen = unblocked();
    for (int r = 0; chosen == null && forking.isEmpty() && r < regions.size(); r++) {
      Region region = regions.get(r);
      if (lengths[region.entrance()] > 0 && region.count(lengths) < region.places()) {
        chosen = Objects.requireNonNull(lines[region.entrance()]).firstWaiting();
      }
    }
    if (chosen != null) {
      return chosen.transfer;
    }
    if (!forking.isEmpty()) {
      Customer parent = forking.element();
      chosen = parent;
      BlockedTransfer task = new BlockedTransfer(BlockedTransfer.Kind.TASK, parent.fork, sent++);
      if (sent == stations.model().queue(parent.fork).branches().length) {
        forking.remove();
        sent = 0;
      }
      return task;
    }
    chosen = joined.poll();
    if (chosen == null) {
      return null;
    }
    return new BlockedTransfer(
        chosen.failed ? BlockedTransfer.Kind.FAILED : BlockedTransfer.Kind.JOINED, chosen.fork, -1);
  }

  /** Of those who now have room, the one who was blocked first. */
  private @Nullable Customer unblocked() {
    Customer first = null;
    for (int k = occupied.nextSetBit(0); k >= 0; k = occupied.nextSetBit(k + 1)) {
      if (hasRoom(transfers[k], lengths)
          && (first == null || blocked[k].first().ticket < first.ticket)) {
        first = blocked[k].first();
      }
    }
    return first;
  }

  /** The customer's own place counts as free. */
  boolean hasRoom(BlockedTransfer transfer, int[] among) {
    among[transfer.from()]--;
    boolean room = stations.room(transfer.to(), among) > 0;
    among[transfer.from()]++;
    return room;
  }

  /** Whether anyone is blocked, or waits at an entrance. */
  boolean anyBlocked() {
    return !occupied.isEmpty()
        || regions.stream().anyMatch(region -> lengths[region.entrance()] > 0);
  }
}
