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
 * Finds the customers who can never move. It starts from everyone who is held, and drops those
 * whose way would be clear once all the others had gone, until that drops nobody: a greatest fixed
 * point.
 */
final class Deadlock {
  private final CustomerState crowd;
  private final Holdings holdings;
  private final Model model;
  private final BitSet transfers = new BitSet();
  private final List<Region> entrances;
  private final int[] stuck;

  Deadlock(CustomerState crowd, Holdings holdings) {
    this.crowd = crowd;
    this.holdings = holdings;
    model = crowd.process.model();
    stuck = new int[model.size()];
    entrances = new ArrayList<>(holdings.regions);
    entrances.removeIf(region -> crowd.lengths[region.entrance()] == 0 || region.places() == 0);
    for (int k = 0; k < holdings.transfers.length; k++) {
      transfers.set(
          k,
          holdings.blocked[k].size() > 0
              && model.queue(holdings.transfers[k].to()).capacity() > 0
              && !DeadlockCycles.struck(crowd.process.features(), holdings.transfers[k].from()));
    }
  }

  BitSet queues() {
    for (boolean dropped = true; dropped && !(transfers.isEmpty() && entrances.isEmpty()); ) {
      count();
      int[] free =
          transfers.stream().filter(k -> holdings.hasRoom(holdings.transfers[k], stuck)).toArray();
      IntStream.of(free).forEach(transfers::clear);
      dropped =
          entrances.removeIf(region -> region.count(stuck) < region.places()) || free.length > 0;
    }
    BitSet queues = new BitSet();
    transfers.stream()
        .forEach(
            k -> {
              queues.set(holdings.transfers[k].from());
              queues.set(holdings.transfers[k].to());
            });
    entrances.forEach(region -> queues.set(region.entrance()));
    return queues;
  }

  /**
   * Those who are held, those who wait for servers that only they hold, and those who wait for any
   * of these as tasks.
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
    transfers.stream()
        .forEach(
            k -> {
              stuck[holdings.transfers[k].from()] += holdings.blocked[k].size();
              holdings.blocked[k].forEach(task);
            });
    int[] holding = stuck.clone();
    BitSet waiting = new BitSet();
    entrances.forEach(region -> waiting.set(region.entrance()));
    for (int i = 0; i < stuck.length; i++) {
      Group pool = holdings.stations.poolOf(i);
      int held = pool == null ? holding[i] : pool.total(holding);
      if (held > 0
          && !model.queue(i).fork()
          && model.queue(i).abandon() == 0
          && !DeadlockCycles.struck(crowd.process.features(), i)
          && held >= most(i)) {
        waiting.set(i);
      }
    }
    waiting.stream()
        .forEach(
            i -> {
              Line line = Objects.requireNonNull(crowd.lines[i]);
              stuck[i] += line.waiting();
              line.forEachWaiting(task);
            });
    parents.forEach(parent -> stuck[parent.fork]++);
  }

  private double most(int queue) {
    Schedule servers = holdings.stations.servers(queue);
    if (servers.reads()) {
      return Double.POSITIVE_INFINITY;
    }
    return servers.varies()
        ? Timeline.greatest(servers, Math.max(1, 2 * servers.span()))
        : holdings.stations.places(queue, 0);
  }
}
