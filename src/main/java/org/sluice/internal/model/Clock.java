package org.sluice.internal.model;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import org.sluice.internal.expression.Unit;

/**
 * The moment that time 0 stands for.
 *
 * @param start on {@link #FIRST_DAY} or soon after, unless it has a date
 * @param zoned whether its offset from UTC is known. If not, its zone tells only of summer time
 */
public record Clock(ZonedDateTime start, Day day, boolean zoned) {
  public static final LocalDate FIRST_DAY = LocalDate.EPOCH;

  /** About thirty thousand years, past which a date means nothing. */
  private static final double MAX_SECONDS = 1e12;

  /** How much is known of the day, from least to most. */
  public enum Day {
    UNKNOWN,
    NUMBER,
    WEEKDAY,
    DATE
  }

  public static Clock local(LocalDateTime start, Day day) {
    return new Clock(start.atZone(ZoneOffset.UTC), day, false);
  }

  public boolean dated() {
    return day == Day.DATE;
  }

  /** Whether the clock may go forward or back. */
  public boolean hasSummerTime() {
    return dated() && !start.getZone().getRules().isFixedOffset();
  }

  /** The clock that starts so many seconds later, to the microsecond. */
  public Clock plus(double seconds) {
    long microseconds = Math.round(1e6 * Math.min(seconds, MAX_SECONDS));
    return new Clock(start.plus(microseconds, ChronoUnit.MICROS), day, zoned);
  }

  /** How many seconds the clock has gone forward by, so many seconds after its start. */
  public double gained(double seconds) {
    return hasSummerTime()
        ? plus(seconds).start.getOffset().getTotalSeconds() - start.getOffset().getTotalSeconds()
        : 0;
  }

  /** This clock, with the other's zone and day where the other knows more. */
  public Clock completedBy(Clock other) {
    ZoneId zone =
        !zoned && (other.zoned || other.hasSummerTime()) ? other.start.getZone() : start.getZone();
    if (day != Day.UNKNOWN && day.compareTo(other.day) >= 0) {
      return new Clock(start.withZoneSameLocal(zone), day, zoned || other.zoned);
    }
    LocalDate date =
        (other.zoned && other.dated() ? other.start.withZoneSameInstant(zone) : other.start)
            .toLocalDate();
    if (day == Day.WEEKDAY) {
      date = date.with(TemporalAdjusters.previousOrSame(start.getDayOfWeek()));
    }
    return new Clock(
        ZonedDateTime.of(date, start.toLocalTime(), zone), other.day, zoned || other.zoned);
  }

  /** The time from this clock's start to the other's, which is negative if that is earlier. */
  public double until(Clock other, Unit unit) {
    Clock from = completedBy(other);
    Duration wait = Duration.between(from.start, other.completedBy(from).start);
    return Unit.S.in(unit, wait.toSeconds() + wait.toNanosPart() / 1e9);
  }

  /** When the other's start comes; for a time of day, when it next comes. */
  public double next(Clock other, Unit unit) {
    double wait = until(other, unit);
    return wait < 0 && !other.dated() ? wait + other.completedBy(this).untilTomorrow(unit) : wait;
  }

  /** How long it is until the same time on the next day, which may be 23 or 25 hours. */
  public double untilTomorrow(Unit unit) {
    return Unit.S.in(unit, (double) Duration.between(start, start.plusDays(1)).toSeconds());
  }
}
