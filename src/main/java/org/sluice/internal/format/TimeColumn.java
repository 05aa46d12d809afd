package org.sluice.internal.format;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Problems;

/** A column of times: numbers in the model's unit, or timestamps counted from the first. */
final class TimeColumn {
  private static final Map<String, Double> SECONDS =
      Map.of("ms", 1e-3, "s", 1.0, "min", 60.0, "h", 3600.0, "d", 86_400.0);

  private final int column;
  private final String unit;
  private boolean numeric;
  private @Nullable Instant origin;

  TimeColumn(int column, String unit) {
    this.column = column;
    this.unit = unit;
  }

  double read(Csv.Row row) {
    numeric |= origin == null && !Double.isNaN(row.numberOrNaN(column));
    if (numeric) {
      return row.number(column);
    }
    Instant instant = row.timestamp(column);
    origin = origin == null ? instant : origin;
    Duration since = Duration.between(origin, instant);
    return (since.toSeconds() + since.toNanosPart() / 1e9) / SECONDS.getOrDefault(unit, 1.0);
  }

  /** The moment that a time read from this column stands for; null if the times are numbers. */
  @Nullable Instant moment(double time) {
    return origin == null
        ? null
        : origin.plusMillis(Math.round(1000 * time * SECONDS.getOrDefault(unit, 1.0)));
  }

  /**
   * A warning if numbers that start here look like dates counted in another unit than the model's.
   */
  Optional<String> doubt(double first, double last) {
    String own = numeric ? unitOfDates(first, last) : "";
    return own.isEmpty() || own.equals(unit)
        ? Optional.empty()
        : Optional.of(
            "the times look like "
                + (own.equals("d") ? "spreadsheet dates" : "Unix times")
                + ", and are read as plain numbers in the model's unit; if they are, use"
                + " `time_unit: "
                + own
                + "` or write them as dates");
  }

  void checkUnit(Location at, Problems problems) {
    if (origin != null && unit.isEmpty()) {
      problems.add(
          at, "the file has timestamps, so the model needs a `time_unit`: ms, s, min, h or d");
    }
  }

  /** The unit in which these numbers would be dates of our time, or the empty text. */
  private static String unitOfDates(double first, double last) {
    if (first > 1e9 && last < 4e9) {
      return "s";
    }
    if (first > 1e12 && last < 4e12) {
      return "ms";
    }
    return first > 36_000 && last < 55_000 ? "d" : "";
  }
}
