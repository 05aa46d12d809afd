package org.sluice.internal.format.trace;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.table.Label;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.util.Words;

/**
 * The keys of a trace. One that is not given is empty, NaN or {@link Label#NONE}.
 *
 * @param where for some columns, the values of the rows to read
 * @param unit the model's
 * @param scaled whether the model scales the values, and so has seen to their unit itself
 */
public record TraceRequest(
    String file,
    Holds holds,
    List<String> time,
    String value,
    Map<String, List<String>> where,
    double bin,
    Label per,
    String stamp,
    String arrive,
    @Nullable Unit unit,
    boolean scaled,
    Hints hints,
    Location at) {
  public enum Holds {
    COUNTS,
    RATES,
    TOTALS,
    EVENTS,
    SERVERS;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** Whether a value holds for as long as its row lasts, and is not spread over that. */
    boolean level() {
      return this == RATES || this == SERVERS;
    }
  }

  boolean binned() {
    return !Double.isNaN(bin);
  }

  public String span(double span) {
    return Words.number(span) + (unit == null ? "" : " " + unit.word());
  }
}
