package org.sluice.internal.methods.customers;

import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;

/** Gives a group's servers out among the lines of its members. */
final class ServerPool {
  final Group group;
  private final Line[] members;
  private final Group.Order order;
  private final int[] ranks;
  private final boolean finishes;
  private int servers;

  ServerPool(Group group, @Nullable Line[] lines) {
    this.group = group;
    Group.Servers staff = Objects.requireNonNull(group.servers());
    order = staff.order();
    ranks = staff.ranks();
    finishes = staff.finishes();
    members =
        IntStream.of(group.members())
            .mapToObj(i -> Objects.requireNonNull(lines[i]))
            .toArray(Line[]::new);
    Stream.of(members).forEach(line -> line.pooled = true);
  }

  void recount(double count) {
    servers = (int) Math.min(count, Queue.UNLIMITED);
  }

  void settle(double now) {
    int used = 0;
    for (Line member : members) {
      used += member.occupied();
    }
    for (; used > servers && !finishes && last() >= 0; used--) {
      members[last()].interrupt(now);
    }
    for (int next = next(); next >= 0; next = next()) {
      if (used < servers) {
        used++;
      } else if (order == Group.Order.PREEMPTIVE && last() >= 0 && ranks[last()] > ranks[next]) {
        members[last()].interrupt(now);
      } else {
        return;
      }
      members[next].startFirst(now);
    }
  }

  /** The member whose customer is next to start, or -1. */
  private int next() {
    int next = -1;
    for (int m = 0; m < members.length; m++) {
      if (members[m].waiting() > 0
          && (next < 0
              || (ranks[m] == ranks[next]
                  && members[m].firstWaiting().ticket < members[next].firstWaiting().ticket))) {
        next = m;
      }
    }
    return next;
  }

  /** The member whose customer is first to be interrupted, or -1. */
  private int last() {
    int last = -1;
    for (int m = 0; m < members.length; m++) {
      if (members[m].busy() > 0
          && (last < 0
              || ranks[m] > ranks[last]
              || members[m].newestServed().ticket > members[last].newestServed().ticket)) {
        last = m;
      }
    }
    return last;
  }
}
