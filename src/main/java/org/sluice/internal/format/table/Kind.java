package org.sluice.internal.format.table;

import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.TimeRange;
import org.sluice.internal.format.time.Timestamps;

/** What a cell, or most of a column, holds. */
public enum Kind {
  EMPTY,
  NUMBER,
  DATE,
  TIME_OF_DAY,
  DATE_AND_TIME,
  TEXT;

  private static final Set<String> MISSING =
      Set.of(
          "",
          "na",
          "n/a",
          "#n/a",
          "nan",
          "null",
          "none",
          "-",
          "--",
          "\u2013",
          "\u2014",
          "undefined",
          "\\n");

  static boolean missing(String cell) {
    return cell.length() < 10 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  static Kind of(String cell) {
    if (missing(cell)) {
      return EMPTY;
    }
    if (Amount.isOne(cell)) {
      return NUMBER;
    }
    TimeRange range = TimeRange.of(cell);
    Stamp stamp = Timestamps.any(range == null ? cell : range.from());
    if (stamp == null) {
      return TEXT;
    }
    if (stamp.date() == null) {
      return TIME_OF_DAY;
    }
    return stamp.timed() ? DATE_AND_TIME : DATE;
  }

  /** The commonest kind among the cells that are not empty. */
  static Kind of(Stream<String> cells) {
    int[] counts = new int[values().length];
    cells.map(Kind::of).forEach(kind -> counts[kind.index()] += kind == EMPTY ? 0 : 1);
    Kind most = EMPTY;
    for (Kind kind : values()) {
      most = counts[kind.index()] > counts[most.index()] ? kind : most;
    }
    return most;
  }

  @SuppressWarnings("EnumOrdinal")
  private int index() {
    return ordinal();
  }

  public boolean time() {
    return this == DATE || this == TIME_OF_DAY || this == DATE_AND_TIME;
  }

  boolean value() {
    return this == NUMBER || time();
  }
}
