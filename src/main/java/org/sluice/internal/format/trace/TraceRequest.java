package org.sluice.internal.format.trace;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.util.Words;

/**
 * How to read a trace. {@code time} and {@code value} may be empty, and {@code bin} NaN, for the
 * default.
 *
 * @param where for some columns, the values of the rows to read
 * @param clocked whether the model has a clock of its own
 * @param flow whether the values are rates, and not a count such as of servers
 * @param scaled whether the model scales them, and so has seen to their unit itself
 */
public record TraceRequest(
    String file,
    Holds holds,
    List<String> time,
    String value,
    Map<String, List<String>> where,
    double bin,
    @Nullable Unit unit,
    boolean clocked,
    boolean flow,
    boolean scaled,
    Hints hints,
    Location at) {
  public enum Holds {
    COUNTS,
    RATES,
    EVENTS;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  boolean binned() {
    return !Double.isNaN(bin);
  }

  String span(double span) {
    return Words.number(span) + (unit == null ? "" : " " + unit.word());
  }
}
