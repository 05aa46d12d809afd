package org.sluice.internal.observe.waits;

import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Stations;

/**
 * How a queue's customers occupy servers.
 *
 * @param servers its own, or those of its group
 * @param shared whether everyone is in service, at a share of them
 * @param pooled whether the group gives them out one by one
 */
public record Occupancy(Queue queue, Schedule servers, boolean shared, boolean pooled) {
  public static Occupancy of(Stations stations, int index) {
    Group staff = stations.staffOf(index);
    return new Occupancy(
        stations.model().queue(index),
        stations.servers(index),
        staff != null && staff.shared(),
        staff != null && staff.pooled());
  }

  /** Whether the length does not tell how many are in service, so that they must be counted. */
  public boolean counted() {
    return pooled || queue.finishesShift() || queue.servers().reads();
  }

  /** With the mean count that was observed of servers that read the state. */
  public Occupancy staffedBy(Schedule observed) {
    return new Occupancy(queue, observed, shared, pooled);
  }

  /** The servers that the queue keeps busy. Of shared ones, that is the work it gets done. */
  public double busy(double time, double inService, double throughput) {
    if (shared && queue.service().reads()) {
      return Double.NaN;
    }
    if (shared) {
      return queue.service().at(time) > 0 ? throughput / queue.service().at(time) : 0;
    }
    return queue.service().is(0) ? 0 : inService;
  }

  public double waiting(double mean, double inService) {
    return shared ? 0 : Math.max(0, mean - (queue.service().is(0) ? 0 : inService));
  }

  /** The utilisation of the servers; NaN with none, or infinitely many. */
  public double utilisation(double time, double busy) {
    double count = servers.at(time);
    return count > 0 && count < Queue.UNLIMITED && !queue.service().is(0)
        ? busy / count
        : Double.NaN;
  }
}
