package org.sluice.internal.methods.customers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.process.Region;

/**
 * Finds the customers who can never move. It starts from everyone who is blocked, and drops those
 * whose way would be clear once all the others had gone, until that drops nobody: a greatest fixed
 * point.
 */
final class DeadlockSearch {
  private final CustomerState state;
  private final BlockedCustomers blocking;
  private final Model model;
  private final BitSet transfers = new BitSet();
  private final List<Region> entrances;
  private final int[] stuck;

  DeadlockSearch(CustomerState state, BlockedCustomers blocking) {
    this.state = state;
    this.blocking = blocking;
    model = state.process.model();
    stuck = new int[model.size()];
    entrances = new ArrayList<>(blocking.regions);
    entrances.removeIf(region -> state.lengths[region.entrance()] == 0 || region.places() == 0);
    for (int k = 0; k < blocking.transfers.length; k++) {
      transfers.set(
          k,
          blocking.blocked[k].size() > 0
              && model.queue(blocking.transfers[k].to()).capacity() > 0
              && !DeadlockCycles.struck(state.process.features(), blocking.transfers[k].from()));
    }
  }

  BitSet queues() {
    for (boolean dropped = true; dropped && !(transfers.isEmpty() && entrances.isEmpty()); ) {
      count();
      int[] free =
          transfers.stream().filter(k -> blocking.hasRoom(blocking.transfers[k], stuck)).toArray();
      IntStream.of(free).forEach(transfers::clear);
      dropped =
          entrances.removeIf(region -> region.count(stuck) < region.places()) || free.length > 0;
    }
    BitSet queues = new BitSet();
    for (int k : transfers.stream().toArray()) {
      queues.set(blocking.transfers[k].from());
      queues.set(blocking.transfers[k].to());
    }
    entrances.forEach(region -> queues.set(region.entrance()));
    return queues;
  }

  /**
   * Those who are blocked, those who wait for servers that only they hold, and those who wait for
   * any of these as tasks.
   */
  private void count() {
    Arrays.fill(stuck, 0);
    Set<Customer> parents = Collections.newSetFromMap(new IdentityHashMap<>());
    Consumer<Customer> task =
        customer -> {
          for (Customer up = customer.parent; up != null; up = up.parent) {
            parents.add(up);
          }
        };
    for (int k : transfers.stream().toArray()) {
      stuck[blocking.transfers[k].from()] += blocking.blocked[k].size();
      blocking.blocked[k].forEach(task);
    }
    int[] holding = stuck.clone();
    for (int i = 0; i < stuck.length; i++) {
      if (neverServes(i, holding)) {
        Line line = Objects.requireNonNull(state.lines[i]);
        stuck[i] += line.waiting();
        line.forEachWaiting(task);
      }
    }
    parents.forEach(parent -> stuck[parent.fork]++);
  }

  /** Whether a queue's waiting customers are stuck, given how many are blocked at each queue. */
  private boolean neverServes(int queue, int[] holding) {
    Group pool = blocking.stations.poolOf(queue);
    int blocked = pool == null ? holding[queue] : pool.total(holding);
    return entrances.stream().anyMatch(region -> region.entrance() == queue)
        || (blocked > 0
            && !model.queue(queue).fork()
            && model.queue(queue).abandon() == 0
            && !DeadlockCycles.struck(state.process.features(), queue)
            && blocked >= maxServers(queue));
  }

  private double maxServers(int queue) {
    Schedule servers = blocking.stations.servers(queue);
    if (servers.reads()) {
      return Double.POSITIVE_INFINITY;
    }
    return servers.varies()
        ? Timeline.greatest(servers, Math.max(1, 2 * servers.span()))
        : blocking.stations.places(queue, 0);
  }
}
