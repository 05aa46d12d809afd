package org.sluice.internal.format.table;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.sluice.internal.format.time.DateOrder;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.Timestamps;

/** Settles the order of a column's dates from all its rows. */
final class DateOrders {
  /** A reading that spreads the rows over this many times as many days is not what was meant. */
  private static final int SPREAD = 20;

  private final Map<DateOrder, long[]> days = new java.util.EnumMap<>(DateOrder.class);
  private final List<DateOrder> possible = new ArrayList<>(DateOrder.KNOWN);
  private String previous = "";

  /** Takes in a cell, and says whether the order is still open. */
  boolean see(String cell) {
    List<DateOrder> orders = cell.equals(previous) ? List.of() : Timestamps.orders(cell);
    previous = cell;
    if (!Collections.disjoint(orders, possible)) {
      possible.retainAll(orders);
    }
    for (DateOrder order : orders) {
      LocalDate date = Objects.requireNonNull(Timestamps.read(cell, order)).date();
      if (date != null) {
        long day = date.toEpochDay();
        days.merge(
            order,
            new long[] {day, day},
            (a, b) -> new long[] {Math.min(a[0], day), Math.max(a[1], day)});
      }
    }
    return possible.size() > 1;
  }

  /** The orders that fit every row and read this cell differently. */
  List<DateOrder> fitting(String cell) {
    Set<Stamp> readings = new HashSet<>();
    boolean dotted =
        cell.matches("\\d{1,2}\\. ?\\d{1,2}\\..*") && possible.contains(DateOrder.DAY_FIRST);
    // A date with dots never has its month first.
    return possible.stream()
        .filter(order -> !(dotted && order == DateOrder.MONTH_FIRST))
        .filter(order -> readings.add(Timestamps.read(cell, order)))
        .toList();
  }

  /**
   * Whether the year is surely last: with it first, rows that are days apart would be years apart.
   */
  boolean yearLast(List<DateOrder> orders) {
    if (orders.size() != 2 || orders.get(1) != DateOrder.YEAR_FIRST) {
      return false;
    }
    return span(DateOrder.YEAR_FIRST) >= SPREAD * span(orders.get(0));
  }

  private long span(DateOrder order) {
    long[] ends = days.getOrDefault(order, new long[2]);
    return ends[1] - ends[0];
  }
}
