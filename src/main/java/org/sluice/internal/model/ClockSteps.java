package org.sluice.internal.model;

import java.time.Duration;
import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.util.Doubles;

/**
 * Repeating steps whose times are clock times, so that they move when summer time starts or ends.
 */
public record ClockSteps(Steps base, Hours hours) implements Schedule.Derived {
  /** A clock that has summer time, and the model's unit. */
  public record Hours(Clock clock, Unit unit) {
    public static @Nullable Hours of(@Nullable Clock clock, @Nullable Unit unit) {
      return clock != null && unit != null && clock.hasSummerTime() ? new Hours(clock, unit) : null;
    }

    /** What to add to a time in the model to get the time that the clock has counted. */
    public double gained(double time) {
      return Unit.S.in(unit, clock.gained(unit.in(Unit.S, time)));
    }
  }

  @Override
  public double at(double time, double within) {
    return base.at(within + hours.gained(within));
  }

  @Override
  public double[] edges(double until) {
    Clock clock = hours.clock;
    Unit unit = hours.unit;
    double[] onTheClock = base.edges(until + Unit.D.in(unit, 1));
    ZoneRules rules = clock.start().getZone().getRules();
    Instant start = clock.start().toInstant();
    Doubles edges = new Doubles();
    double from = 0;
    for (ZoneOffsetTransition change = rules.nextTransition(start); from < until; ) {
      double to = until;
      if (change != null) {
        double seconds = Duration.between(start, change.getInstant()).toMillis() / 1e3;
        to = Math.min(until, Unit.S.in(unit, seconds));
        change = rules.nextTransition(change.getInstant());
      }
      double gained = hours.gained((from + to) / 2);
      for (int k = Doubles.floorIndex(onTheClock, from + gained) + 1;
          k < onTheClock.length && onTheClock[k] - gained < to;
          k++) {
        edges.add(onTheClock[k] - gained);
      }
      if (to < until) {
        edges.add(to);
      }
      from = to;
    }
    return edges.toArray();
  }
}
