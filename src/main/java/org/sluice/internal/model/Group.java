package org.sluice.internal.model;

import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Doubles;

/**
 * Queues coupled by their total length.
 *
 * @param servers null if each member has its own
 * @param room the greatest total, past which arrivals are turned away
 * @param limit null if nobody waits to get in
 */
public record Group(
    String name,
    int[] members,
    @Nullable Servers servers,
    Speed speed,
    Quantity room,
    @Nullable Limit limit) {
  /** How servers are given out. Priority falls in the order of the members. */
  public enum Order {
    SHARED,
    FCFS,
    PRIORITY,
    PREEMPTIVE
  }

  /**
   * A group's servers, and who gets them.
   *
   * @param ranks of the members, rising from 0; those of one rank are served in order of arrival
   * @param weights of one customer of each member under sharing; empty if they are equal
   * @param finishes whether a server who goes off shift completes the customer in hand
   */
  public record Servers(
      Schedule count, Order order, int[] ranks, double[] weights, boolean finishes) {
    /** The place of the first member with the rank of this one. */
    public int firstOfRank(int place) {
      return (int) IntStream.of(ranks).filter(rank -> rank < ranks[place]).count();
    }

    /** The place after the last of them. */
    public int endOfRank(int place) {
      return (int) IntStream.of(ranks).filter(rank -> rank <= ranks[place]).count();
    }
  }

  /** At most {@code most} are inside, and the others wait in the queue {@code entrance}. */
  public record Limit(Quantity most, int entrance) {
    public int places() {
      return (int) most.value();
    }
  }

  public int capacity() {
    return (int) room.value();
  }

  public boolean staffed() {
    return servers != null;
  }

  /** The count of servers of a group that has them. */
  public Schedule count() {
    return Objects.requireNonNull(servers).count;
  }

  /** Whether everyone in it is in service, at a share of the servers. */
  public boolean shared() {
    return servers != null && servers.order == Order.SHARED;
  }

  /** Whether each server has one customer, and the others wait. */
  public boolean pooled() {
    return servers != null && servers.order != Order.SHARED;
  }

  public boolean weighted() {
    return servers != null && servers.weights.length > 0;
  }

  public boolean bounded() {
    return capacity() < Queue.UNLIMITED;
  }

  /** Whether it changes its members' service rates. */
  public boolean paces() {
    return staffed() || !speed.constant() || speed.at(1) != 1;
  }

  /** Whether it acts on its members other than through a limit. */
  public boolean couples() {
    return limit == null || paces() || bounded();
  }

  public int placeOf(int queue) {
    int place = members.length - 1;
    while (place >= 0 && members[place] != queue) {
      place--;
    }
    return place;
  }

  public int total(int[] lengths) {
    int total = 0;
    for (int member : members) {
      total += lengths[member];
    }
    return total;
  }

  /** The factor on each customer's rate at this total, which is at least 1, under equal sharing. */
  public double factor(int total, double within) {
    return speed.at(total)
        * (servers == null ? 1 : Math.min(total, servers.count.at(within)) / total);
  }

  /**
   * The share of a server that one customer of each member gets, when {@code busy} servers are
   * shared by weight. Nobody gets more than a whole one, and what that leaves goes to the others.
   */
  public double[] shares(double[] present, double busy) {
    double[] weights = Objects.requireNonNull(servers).weights;
    double[] shares = new double[weights.length];
    for (boolean capped = true; capped; ) {
      double left = busy;
      double claims = Doubles.TINY;
      for (int m = 0; m < shares.length; m++) {
        left -= shares[m] == 1 ? present[m] : 0;
        claims += shares[m] == 1 ? 0 : present[m] * weights[m];
      }
      capped = false;
      for (int m = 0; m < shares.length; m++) {
        if (shares[m] < 1) {
          shares[m] = Math.min(1, weights[m] * Math.max(0, left) / claims);
          capped |= shares[m] == 1;
        }
      }
    }
    return shares;
  }

  public Group with(Servers changed) {
    return new Group(name, members, changed, speed, room, limit);
  }

  public Group withSchedules(UnaryOperator<Schedule> change) {
    if (servers == null) {
      return this;
    }
    Schedule count = change.apply(servers.count);
    return with(
        new Servers(count, servers.order, servers.ranks, servers.weights, servers.finishes));
  }

  public Group unbounded() {
    return new Group(name, members, servers, speed, Queue.NO_CAPACITY, limit);
  }
}
