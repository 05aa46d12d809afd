package org.sluice.internal.model;

import java.util.List;
import org.sluice.error.InputException;

/**
 * The schedules past the end of a run, which those who arrived during it still meet.
 *
 * @param bounds of the pieces from time 0 on; after the last the rates stay as they are
 */
public record SchedulesPastEnd(double[] bounds) {
  /** Schedules that never end are followed for this many times the run. */
  private static final double RUNS = 4;

  public static SchedulesPastEnd of(List<Schedule> schedules, double until) {
    double horizon = RUNS * until;
    for (Schedule schedule : schedules) {
      boolean known = schedule.ends() || Double.isFinite(schedule.period());
      horizon = Math.max(horizon, known ? 1.01 * schedule.span() : 0);
    }
    try {
      return new SchedulesPastEnd(Timeline.bounds(schedules, horizon));
    } catch (InputException pastTheEnd) {
      // A formula need be valid only during the run.
      return new SchedulesPastEnd(Timeline.bounds(schedules, until));
    }
  }
}
