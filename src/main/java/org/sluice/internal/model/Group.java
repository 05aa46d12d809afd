package org.sluice.internal.model;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Queues coupled by their total length.
 *
 * @param servers shared among the members by processor sharing; null if each has its own
 * @param limit the greatest total
 */
public record Group(
    String name, int[] members, @Nullable Schedule servers, Speed speed, Quantity limit) {
  public int capacity() {
    return (int) limit.value();
  }

  public boolean shared() {
    return servers != null;
  }

  public boolean bounded() {
    return capacity() < Queue.UNLIMITED;
  }

  /** Whether it changes its members' service rates. */
  public boolean paces() {
    return shared() || !speed.constant() || speed.at(1) != 1;
  }

  public int total(int[] lengths) {
    int total = 0;
    for (int member : members) {
      total += lengths[member];
    }
    return total;
  }

  /** The factor on each member's rate at this total, which is at least 1. */
  public double factor(int total, double within) {
    return speed.at(total) * (servers == null ? 1 : Math.min(total, servers.at(within)) / total);
  }

  Group withSchedules(UnaryOperator<Schedule> change) {
    return servers == null ? this : new Group(name, members, change.apply(servers), speed, limit);
  }

  public Group unbounded() {
    return new Group(name, members, servers, speed, Queue.NO_CAPACITY);
  }
}
