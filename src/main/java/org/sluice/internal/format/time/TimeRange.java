package org.sluice.internal.format.time;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A cell such as 6AM-7AM, 6-7pm or 2026-03-04 08:00 - 08:30, as the texts of its two ends. */
public record TimeRange(String from, String to) {
  private static final String END =
      "\\d{1,2}(?:[:h.]\\d\\d(?::\\d\\d)?)? ?(?:([ap])\\.?m\\.?)?|noon|midnight";
  private static final Pattern FORM =
      Pattern.compile(
          "(.{6,40}[ T])??("
              + END
              + ") ?(?:[-\u2013\u2014~]|to|(?<= )\\p{L}{1,3}(?= )) ?(?:.{6,40}[ T])??("
              + END
              + ")",
          Pattern.CASE_INSENSITIVE);

  /** Null unless the cell is a range of times of day. */
  public static @Nullable TimeRange of(String cell) {
    Matcher range = FORM.matcher(cell.replace('\u202f', ' ').replace('\u00a0', ' '));
    if (cell.length() > 100 || !range.matches()) {
      return null;
    }
    String day = range.group(1) == null ? "" : range.group(1);
    String from = range.group(2);
    Stamp end = Timestamps.any(range.group(4));
    if (end != null
        && range.group(3) == null
        && range.group(5) != null
        && Character.isDigit(from.charAt(0))) {
      // In 11-1pm the start is in whichever half of the day makes the range shorter.
      Stamp morning = Timestamps.any(from + "am");
      from +=
          morning != null
                  && (end.second() - morning.second() + Stamp.DAY) % Stamp.DAY <= Stamp.DAY / 2
              ? "am"
              : "pm";
    }
    return end == null || Timestamps.any(day + from) == null
        ? null
        : new TimeRange(day + from, range.group(4));
  }

  /** The start of the range in a cell, or the cell if it holds none. */
  public static String start(String cell) {
    TimeRange range = of(cell);
    return range == null ? cell : range.from;
  }

  /** Its length in seconds. An end such as 08:29 or 08:59:59 is inside it. */
  public double seconds() {
    double start = Objects.requireNonNull(Timestamps.any(from)).second();
    double length =
        (Objects.requireNonNull(Timestamps.any(to)).second() - start + Stamp.DAY) % Stamp.DAY;
    return inclusive(start, length);
  }

  /** The length of a stretch whose end may be written as its last minute or second. */
  public static double inclusive(double start, double length) {
    if (length % 60 == 59) {
      return length + 1;
    }
    if (length % 300 == 240 && start % 300 == 0) {
      return length + 60;
    }
    return length == 0 ? Stamp.DAY : length;
  }
}
