package org.sluice.internal.equations;

import java.util.List;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Profile;

/** The intensities of events, as functions of one length. */
final class LengthProfiles {
  private LengthProfiles() {}

  private static int bend(double servers) {
    return servers < Queue.UNLIMITED ? (int) servers : 0;
  }

  record Serving(Queue queue) implements Profile {
    @Override
    public Kind kind() {
      return Kind.SERVING;
    }

    @Override
    public double at(int length, double within) {
      return queue.serving(length, queue.serversAt(within));
    }

    @Override
    public int affineFrom(double within) {
      return Math.max(bend(queue.serversAt(within)), queue.speed().flatFrom());
    }
  }

  record Waiting(Queue queue) implements Profile {
    @Override
    public Kind kind() {
      return Kind.WAITING;
    }

    @Override
    public double at(int length, double within) {
      return Math.max(0, length - queue.serversAt(within));
    }

    @Override
    public int affineFrom(double within) {
      return Math.max(1, bend(queue.serversAt(within)));
    }
  }

  /** {@code min(n, servers)}. */
  record Capped(Schedule servers) implements Profile {
    @Override
    public Kind kind() {
      return Kind.CAPPED;
    }

    @Override
    public double at(int length, double within) {
      return Math.min(length, servers.at(within));
    }

    @Override
    public int affineFrom(double within) {
      return Math.max(1, bend(servers.at(within)));
    }

    @Override
    public List<Schedule> schedules() {
      return List.of(servers);
    }
  }
}
