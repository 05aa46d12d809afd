package org.sluice.internal.process;

import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Schedule;

/** The factor by which the state multiplies an event's rate. */
public sealed interface Intensity {
  Intensity ONE = new One();

  /** The factor at these lengths, with counts of servers read at {@code within}. */
  double at(int[] lengths, double within);

  /** The queues whose lengths it depends on. */
  int[] reads();

  <R> R accept(Visitor<R> visitor);

  interface Visitor<R> {
    R one();

    R serving(int queue);

    R waiting(int queue);

    R copies(Bag bag, Schedule servers);

    R ready(BlockedTransfer transfer);
  }

  record One() implements Intensity {
    @Override
    public double at(int[] lengths, double within) {
      return 1;
    }

    @Override
    public int[] reads() {
      return new int[0];
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.one();
    }
  }

  /** The customers in service, times the pace at which each is served. */
  record Serving(int queue, Stations stations) implements Intensity {
    @Override
    public double at(int[] lengths, double within) {
      return stations.serving(queue, lengths, within);
    }

    @Override
    public int[] reads() {
      return stations.pacedBy(queue);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.serving(queue);
    }
  }

  /** The customers who have no server: {@code max(n - c, 0)}. */
  record Waiting(int queue, Stations stations) implements Intensity {
    @Override
    public double at(int[] lengths, double within) {
      return Math.max(0, lengths[queue] - stations.places(queue, within));
    }

    @Override
    public int[] reads() {
      return stations.poolOf(queue) == null ? new int[] {queue} : stations.pacedBy(queue);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.waiting(queue);
    }
  }

  /** The copies of a bag that are present, up to a count of servers. */
  record Copies(Bag bag, Schedule servers) implements Intensity {
    @Override
    public double at(int[] lengths, double within) {
      return Math.min(servers.at(within), bag.copiesIn(lengths));
    }

    @Override
    public int[] reads() {
      return bag.queues();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.copies(bag, servers);
    }
  }

  /** A transfer fires when the {@link Machine} says that its customer is ready, and at no rate. */
  record Ready(BlockedTransfer transfer) implements Intensity {
    @Override
    public double at(int[] lengths, double within) {
      return 0;
    }

    @Override
    public int[] reads() {
      return new int[0];
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.ready(transfer);
    }
  }
}
