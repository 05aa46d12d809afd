package org.sluice.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * Queues coupled by their total length.
 *
 * @param servers shared among the members by processor sharing; null if each has its own
 */
public record Group(
    String name, int[] members, @Nullable Schedule servers, Speed speed, int capacity) {
  public boolean shared() {
    return servers != null;
  }

  public boolean bounded() {
    return capacity < Queue.UNLIMITED;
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
}
