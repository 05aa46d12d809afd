package org.sluice.internal.observe.waits;

import java.util.List;
import java.util.stream.Stream;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.SchedulesPastEnd;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.util.Doubles;

/** A queue's rate of service and count of servers, from time 0 for ever. */
public final class Timetable {
  private final Queue queue;
  private final double[] bounds;
  private final double horizon;
  private final double until;

  public Timetable(Queue queue, double until) {
    this.queue = queue;
    this.until = until;
    List<Schedule> varying =
        Stream.of(queue.service(), queue.servers()).filter(Schedule::varies).toList();
    bounds = varying.isEmpty() ? new double[] {0} : SchedulesPastEnd.of(varying, until).bounds();
    horizon = bounds[bounds.length - 1];
  }

  Queue queue() {
    return queue;
  }

  double until() {
    return until;
  }

  double[] bounds() {
    return bounds;
  }

  boolean varies() {
    return horizon > 0;
  }

  private double clamped(double time) {
    return Math.min(time, Timeline.justBefore(horizon));
  }

  double service(double time) {
    return queue.service().at(clamped(time));
  }

  int servers(double time) {
    return queue.serversAt(clamped(time));
  }

  /** The next edge after this time; infinite if there is none. */
  double edgeAfter(double time) {
    int next = Doubles.floorIndex(bounds, time) + 1;
    return next < bounds.length ? bounds[next] : Double.POSITIVE_INFINITY;
  }

  /** A time up to which the rates of this one can be taken as constant. */
  double steadyUntil(double time) {
    double edge = edgeAfter(time);
    if (!queue.service().smooth() || Double.isInfinite(edge)) {
      return edge;
    }
    double start = bounds[Math.max(0, Doubles.floorIndex(bounds, time))];
    return Math.min(
        edge, time + Math.min((edge - start) / 24, Math.max(until / 400, (time - until) / 20)));
  }

  /** The fewest servers there are before a service that starts now has surely ended. */
  int fewestServers(double time) {
    int fewest = servers(time);
    double services = 0;
    for (double now = time; queue.servers().varies() && services < 20 && now < horizon; ) {
      double next = edgeAfter(now);
      fewest = Math.min(fewest, servers((now + next) / 2));
      services += service((now + next) / 2) * (next - now);
      now = next;
    }
    return fewest;
  }
}
