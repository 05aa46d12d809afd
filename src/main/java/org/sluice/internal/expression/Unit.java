package org.sluice.internal.expression;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A unit of time. */
public enum Unit {
  NS(1, "ns", "nanos", "nanosecond"),
  US(1e3, "us", "\u00b5s", "\u03bcs", "micros", "microsecond"),
  MS(1e6, "ms", "msec", "millis", "millisecond"),
  S(1e9, "s", "sec", "second"),
  MIN(60e9, "min", "minute"),
  H(3600e9, "h", "hr", "hour"),
  D(86_400e9, "d", "day"),
  WEEK(604_800e9, "wk", "week");

  public static final String NEEDED = "the model needs a `time_unit`: ms, s, min, h or d";

  private static final Map<String, Unit> BY_WORD = new HashMap<>();

  static {
    for (Unit unit : values()) {
      for (String word : unit.words.split(" ", -1)) {
        BY_WORD.put(word, unit);
        if (word.length() > 1 && !word.endsWith("s")) {
          BY_WORD.put(word + "s", unit);
        }
      }
    }
  }

  private final double nanoseconds;
  private final String words;

  Unit(double nanoseconds, String... words) {
    this.nanoseconds = nanoseconds;
    this.words = String.join(" ", words);
  }

  /** The unit of this name, in any letter case; null if there is none. */
  public static @Nullable Unit named(String word) {
    return BY_WORD.get(word.toLowerCase(Locale.ROOT));
  }

  public String word() {
    return words.substring(0, words.indexOf(' '));
  }

  /** So many of this unit, in another. Only a whole ratio is used, so 90 s is exactly 1.5 min. */
  public double in(Unit other, double count) {
    return nanoseconds >= other.nanoseconds
        ? count * (nanoseconds / other.nanoseconds)
        : count / (other.nanoseconds / nanoseconds);
  }
}
