package org.sluice.internal.format.table;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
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
      Set.of("|na|n/a|#n/a|nan|null|none|-|--|\u2013|\u2014|undefined|\\n".split("\\|"));

  static boolean missing(String cell) {
    boolean numbered = !cell.isEmpty() && Character.isDigit(cell.charAt(cell.length() - 1));
    return !numbered && cell.length() < 10 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  static Kind of(String cell) {
    if (missing(cell)) {
      return EMPTY;
    }
    if (Amount.isOne(cell)) {
      return NUMBER;
    }
    Stamp stamp = Timestamps.any(TimeRange.start(cell));
    if (stamp == null) {
      return TEXT;
    }
    if (stamp.date() == null) {
      return TIME_OF_DAY;
    }
    return stamp.timed() ? DATE_AND_TIME : DATE;
  }

  /** The commonest kind among cells that are not empty. */
  static Kind of(List<String> cells) {
    List<Kind> kinds = cells.stream().map(Kind::of).toList();
    return Collections.max(
        List.of(values()), Comparator.comparingInt(kind -> Collections.frequency(kinds, kind)));
  }

  public boolean time() {
    return this == DATE || this == TIME_OF_DAY || this == DATE_AND_TIME;
  }

  boolean value() {
    return this == NUMBER || time();
  }
}
