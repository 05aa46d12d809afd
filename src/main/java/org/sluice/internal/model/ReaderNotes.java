package org.sluice.internal.model;

import java.util.List;

/**
 * What the reader of a model's files has to tell.
 *
 * @param warnings such as of a gap in a trace
 */
public record ReaderNotes(List<String> warnings, List<TraceReading> traces) {
  /**
   * How one trace was read.
   *
   * @param column the heading of its values, or of a log's times
   * @param unit what a row means, such as "a rate per h"
   * @param from the start of its first row, in the model's time
   * @param total the integral of the schedule, from then {@code to} the end of its last row
   * @param flow whether the total counts customers, and not the time of servers
   */
  public record TraceReading(
      String file,
      String column,
      String unit,
      double from,
      double to,
      double total,
      boolean flow) {}
}
