package org.sluice.internal.format.table;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sluice.internal.format.table.Lines.Line;
import org.sluice.internal.format.time.DateOrder;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.TimeRange;
import org.sluice.internal.format.time.Timestamps;

/** Settles from all its rows whether a column's dates start with the day, the month or the year. */
final class DateOrders {
  /** A reading that spreads the rows over this many times as many days is not what was meant. */
  private static final int SPREAD = 20;

  private DateOrders() {}

  /** The column's order. It is refused if several fit every row, and give different dates. */
  static DateOrder of(Csv csv, int column) {
    Line first = csv.firstRow(line -> Kind.of(line.cell(column)).value());
    String text = first == null ? "" : TimeRange.start(first.cell(column));
    // A cell such as 2026-03-04 is the same under every order, and then so is its column.
    if (first == null
        || !text.matches("\\[?(\\p{L}+\\.?,? +)?(\\d{1,2}[-/., \\p{L}].*|\\d{6}\\b.*)")) {
      return DateOrder.DAY_FIRST;
    }
    Map<DateOrder, Set<Long>> days = new EnumMap<>(DateOrder.class);
    DateOrder.KNOWN.forEach(order -> days.put(order, new LinkedHashSet<>()));
    csv.scan(line -> narrow(days, TimeRange.start(line.cell(column))));
    if (text.matches("\\d{1,2}\\. ?\\d{1,2}\\..*") && days.containsKey(DateOrder.DAY_FIRST)) {
      // A date with dots never has its month first.
      days.remove(DateOrder.MONTH_FIRST);
    }
    Set<List<Long>> readings = new HashSet<>();
    days.values().removeIf(reading -> !readings.add(List.copyOf(reading)));
    List<DateOrder> orders = List.copyOf(days.keySet());
    List<Long> spans = days.values().stream().map(DateOrders::span).toList();
    if (orders.size() == 1
        || (orders.get(1) == DateOrder.YEAR_FIRST && spans.get(1) >= SPREAD * spans.get(0))) {
      return orders.get(0);
    }
    throw new Row(csv, first)
        .at(column)
        .error(
            "the date '%s' is ambiguous, and no row settles it; say which is meant with %s",
            text, csv.hints().how("dates", orders.stream().map(DateOrder::word).toList()));
  }

  /** Drops the orders that cannot read the cell, and says whether several are left. */
  private static boolean narrow(Map<DateOrder, Set<Long>> days, String cell) {
    Map<DateOrder, Long> read = new EnumMap<>(DateOrder.class);
    for (DateOrder order : days.keySet()) {
      Stamp stamp = Timestamps.read(cell, order);
      if (stamp != null && stamp.date() != null) {
        read.put(order, stamp.date().toEpochDay());
      }
    }
    if (!read.isEmpty()) {
      days.keySet().retainAll(read.keySet());
      days.forEach((order, seen) -> seen.add(read.get(order)));
    }
    return days.size() > 1;
  }

  private static long span(Set<Long> days) {
    return days.isEmpty() ? 0 : Collections.max(days) - Collections.min(days);
  }
}
