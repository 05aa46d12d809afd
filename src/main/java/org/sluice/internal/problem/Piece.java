package org.sluice.internal.problem;

import java.util.List;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;

/**
 * The stretch of time being integrated, over which no schedule jumps.
 *
 * @param within a time inside it, at which steps are read
 * @param frozen the time whose rates stay in force throughout, or NaN if time runs
 * @param smooth whether any schedule changes between its edges
 */
public record Piece(double within, double frozen, boolean smooth) {
  /** The rates of time 0, frozen while a run warms up. */
  public static final Piece BEFORE = new Piece(0, 0, false);

  public static Piece between(double from, double to, boolean smooth) {
    return new Piece((from + to) / 2, Double.NaN, smooth);
  }

  /** The rates in force at the end of a run, frozen. */
  public static Piece after(double until) {
    return new Piece(Timeline.justBefore(until), until, false);
  }

  /** Whether any of these counts of servers differs from the piece before. */
  public boolean recounts(Piece before, List<Schedule> counts) {
    return counts.stream().anyMatch(count -> count.at(within) != count.at(before.within));
  }

  /** The time at which to read a rule, and which its errors name. */
  public double moment(double time) {
    return Double.isNaN(frozen) ? time : frozen;
  }

  /** The time at which to read the schedules. */
  public double clock(double time) {
    if (smooth) {
      return time;
    }
    return Double.isNaN(frozen) ? within : frozen;
  }
}
