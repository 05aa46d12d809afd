package org.sluice.internal.observe.waits;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Region;
import org.sluice.internal.process.Stations;

/**
 * How a queue's customers occupy servers.
 *
 * @param servers its own, or those of its group
 * @param shared whether everyone is in service, at a share of them
 * @param pooled whether the group gives them out one by one
 * @param inside for the entrance of a limit, whose places are its servers, the queues that hold
 *     them; else empty
 */
public record Occupancy(
    Queue queue, Schedule servers, boolean shared, boolean pooled, int[] inside) {
  public static Occupancy of(Stations stations, int index) {
    Queue queue = stations.model().queue(index);
    if (queue.entrance()) {
      Region region =
          Region.of(stations.model()).stream()
              .filter(own -> own.entrance() == index)
              .findFirst()
              .orElseThrow();
      return new Occupancy(queue, new Constant(region.places()), false, false, region.inside());
    }
    Group staff = stations.staffOf(index);
    return new Occupancy(
        queue,
        stations.servers(index),
        staff != null && staff.shared(),
        staff != null && staff.pooled(),
        new int[0]);
  }

  /** Whether the length does not tell how many are in service, so that they must be counted. */
  public boolean counted() {
    return pooled || queue.entrance() || queue.finishesShift() || queue.servers().reads();
  }

  /** With the mean count that was observed of servers that read the state. */
  public Occupancy staffedBy(Schedule observed) {
    return new Occupancy(queue, observed, shared, pooled, inside);
  }

  /** The servers that the queue keeps busy. Of shared ones, that is the work it gets done. */
  public double busy(double time, double inService, double throughput) {
    if (shared && queue.service().reads()) {
      return Double.NaN;
    }
    if (shared) {
      return queue.service().at(time) > 0 ? throughput / queue.service().at(time) : 0;
    }
    return serves() ? inService : 0;
  }

  private boolean serves() {
    return queue.entrance() || !queue.service().is(0);
  }

  /** The places of a limit that are in use, given each queue's length. */
  public double inside(IntToDoubleFunction length) {
    return IntStream.of(inside).mapToDouble(length).sum();
  }

  public double waiting(double mean, double inService) {
    return shared ? 0 : Math.max(0, mean - (queue.service().is(0) ? 0 : inService));
  }

  /** The utilisation of the servers; NaN with none, or infinitely many. */
  public double utilisation(double time, double busy) {
    double count = servers.at(time);
    return count > 0 && count < Queue.UNLIMITED && serves() ? busy / count : Double.NaN;
  }
}
