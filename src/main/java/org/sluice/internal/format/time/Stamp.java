package org.sluice.internal.format.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Clock;

/**
 * A date, a time of day, or both, as one cell gives them.
 *
 * @param second since midnight, and may pass a day; NaN for a date alone
 * @param zone as it was written; empty if there is none
 */
public record Stamp(@Nullable LocalDate date, double second, String zone) {
  public static final double DAY = 86_400;

  /** The day from which spreadsheets count. */
  public static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);

  public boolean timed() {
    return !Double.isNaN(second);
  }

  /** The seconds from the midnight that starts this day. Without a date, it is that day. */
  public double since(LocalDate day) {
    return (date == null ? 0 : DAY * (date.toEpochDay() - day.toEpochDay()))
        + (timed() ? second : 0);
  }

  /** Its date, or the day that stands for none. */
  public LocalDate day() {
    return date == null ? Clock.FIRST_DAY : date;
  }

  public LocalDateTime local() {
    double seconds = since(day());
    return day()
        .atStartOfDay()
        .plusSeconds((long) seconds)
        .plusNanos(1000 * Math.round(seconds % 1 * 1e6));
  }

  public Clock clock() {
    ZoneId known = Zones.named(zone);
    return new Clock(
        local().atZone(known == null ? ZoneOffset.UTC : known),
        date == null ? Clock.Day.UNKNOWN : Clock.Day.DATE,
        known != null);
  }
}
