package org.sluice.internal.model;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;

/**
 * The moment that time 0 stands for.
 *
 * @param dated whether the date is known; if not, {@code start} is on {@link #FIRST_DAY} or after
 * @param offset null for a local time of no stated zone
 */
public record Clock(LocalDateTime start, boolean dated, @Nullable ZoneOffset offset) {
  public static final LocalDate FIRST_DAY = LocalDate.EPOCH;

  /** About thirty thousand years, past which a date means nothing. */
  private static final double MOST_SECONDS = 1e12;

  /** The local time so many seconds on, to the millisecond. */
  public LocalDateTime after(double seconds) {
    return start.plus(Duration.ofMillis(Math.round(1000 * Math.min(seconds, MOST_SECONDS))));
  }

  /** This clock, on the other's day if only that one has a date. */
  public Clock onDayOf(Clock other) {
    return dated || !other.dated
        ? this
        : new Clock(
            other.start.toLocalDate().atTime(start.toLocalTime()),
            true,
            offset == null ? other.offset : offset);
  }

  /** The time from this clock's start to the other's, which is negative if that is earlier. */
  public double until(Clock other, Unit unit) {
    Duration gap = Duration.between(onDayOf(other).start, other.onDayOf(this).start);
    int zones =
        offset == null || other.offset == null
            ? 0
            : offset.getTotalSeconds() - other.offset.getTotalSeconds();
    return Unit.S.in(unit, gap.toSeconds() + zones + gap.toNanosPart() / 1e9);
  }

  /** When the other's start comes; for a time of day, when it next comes. */
  public double next(Clock other, Unit unit) {
    double gap = until(other, unit);
    return gap < 0 && !other.dated ? gap + Unit.D.in(unit, 1) : gap;
  }
}
