package org.sluice.internal.observe.waits;

import java.util.Objects;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Stations;

/**
 * How a queue's customers occupy servers.
 *
 * @param servers its own, or those of the group whose servers it shares
 */
public record Occupancy(Queue queue, Schedule servers, boolean shared) {
  public static Occupancy of(Stations stations, int index) {
    Queue queue = stations.model().queue(index);
    return stations.groupsAmong(new int[] {index}).stream()
        .filter(Group::shared)
        .findFirst()
        .map(group -> new Occupancy(queue, Objects.requireNonNull(group.servers()), true))
        .orElse(new Occupancy(queue, queue.servers(), false));
  }

  /** The servers that the queue keeps busy. Of shared ones, that is the work it gets done. */
  public double busy(double time, double inService, double throughput) {
    if (shared) {
      return queue.service().at(time) > 0 ? throughput / queue.service().at(time) : 0;
    }
    return queue.service().is(0) ? 0 : inService;
  }

  public double waiting(double mean, double inService) {
    return shared ? 0 : Math.max(0, mean - (queue.service().is(0) ? 0 : inService));
  }

  /** NaN with no servers, or infinitely many. */
  public double share(double time, double busy) {
    double count = servers.at(time);
    return count > 0 && count < Queue.UNLIMITED && !queue.service().is(0)
        ? busy / count
        : Double.NaN;
  }
}
