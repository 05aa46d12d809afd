package org.sluice.internal.format.trace;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.trace.TraceRequest.Holds;
import org.sluice.internal.model.Clock;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** Reads the rows of a trace that were asked for, and puts them in time order. */
final class TraceRows {
  private static final int MAX_NAMED = 8;

  /**
   * @param values NaN where a row has none
   * @param series the places of each series' rows
   */
  record Sorted(Moments moments, double[] values, List<int[]> series) {}

  private final Csv csv;
  private final TraceRequest request;
  private final TimeColumns columns;
  private final Map<Integer, List<String>> where = new LinkedHashMap<>();
  private final Set<Integer> carried = new HashSet<>();

  /** Null in a log of events. */
  private final @Nullable ValueColumn value;

  TraceRows(Csv csv, TraceRequest request) {
    this.csv = csv;
    this.request = request;
    if (csv.sampleSize() == 0) {
      throw csv.at(0).error("the trace has no rows of data");
    }
    request.where().forEach((name, wanted) -> where.put(csv.require(name), wanted));
    for (Map.Entry<Integer, List<String>> test : where.entrySet()) {
      if (writtenOnce(test.getKey()) && !test.getValue().contains("")) {
        carried.add(test.getKey());
        csv.warn(
            "an empty cell in "
                + Words.quote(csv.header().get(test.getKey()))
                + " is read as the one above it");
      }
    }
    int named = request.value().isEmpty() ? -1 : csv.require(request.value());
    boolean events = request.holds() == Holds.EVENTS;
    columns =
        new TimeColumns(
            csv,
            request.time(),
            column -> column == named || where.containsKey(column),
            request.binned() && !events);
    boolean timed = !columns.all().isEmpty();
    if (!timed && !request.binned()) {
      throw csv.at(0)
          .error(
              "there is no column of times; name it with `time`, or give `bin` if the rows are"
                  + " consecutive intervals");
    }
    if (timed
        && request.binned()
        && (request.holds() == Holds.RATES || request.holds() == Holds.TOTALS)) {
      throw request.at().error("`bin` has no use here, where each row lasts until the next");
    }
    int counted = Math.max(csv.find("count"), csv.find("counts"));
    if (events
        && counted >= 0
        && request.arrive().isEmpty()
        && !csv.sample(counted).stream().allMatch("1"::equals)) {
      throw csv.at(counted)
          .error(
              "this log has counts; add them up with `holds: counts`, or say `arrive: replay` if"
                  + " each row is one arrival");
    }
    // Without times, a first column beside another only labels the rows.
    int[] others =
        IntStream.range(timed || csv.header().size() == 1 ? 0 : 1, csv.header().size())
            .filter(column -> !columns.all().contains(column) && !where.containsKey(column))
            .toArray();
    value = events ? null : new ValueColumn(csv, request, others);
  }

  /** Whether a row's time is the end of its interval. */
  boolean stampsEnds() {
    return request.stamp().isEmpty()
        ? columns.headedAsEnds() && value != null && request.holds() != Holds.TOTALS
        : request.stamp().equals("end");
  }

  boolean daily() {
    return columns.daily();
  }

  String column() {
    return csv.header().get(value == null ? columns.main() : value.column);
  }

  String meaning(Intervals intervals) {
    return Objects.requireNonNull(value).meaning(intervals.lengths())
        + (stampsEnds() ? " up to its stamp" : "");
  }

  private void forEachWanted(Problems problems, Consumer<Row> visitor) {
    Map<Integer, String> cells = new HashMap<>();
    csv.forEach(
        problems,
        row -> {
          where
              .keySet()
              .forEach(
                  column ->
                      cells.merge(
                          column,
                          row.text(column),
                          (above, own) -> own.isEmpty() && carried.contains(column) ? above : own));
          if (where.isEmpty()
              || where.entrySet().stream()
                  .allMatch(
                      test ->
                          test.getValue().stream()
                              .anyMatch(
                                  wanted -> same(cells.getOrDefault(test.getKey(), ""), wanted)))) {
            visitor.accept(row);
          }
        });
  }

  /** Whether the column names each block of rows only once, as merged cells do. */
  private boolean writtenOnce(int column) {
    List<String> cells = csv.sample(column);
    return cells.size() < csv.sampleSize() - 1
        && IntStream.range(1, cells.size()).noneMatch(k -> cells.get(k).equals(cells.get(k - 1)));
  }

  private static boolean same(String cell, String wanted) {
    return cell.equals(wanted)
        || (cell.length() < 15 && Numerals.plain(cell) == Numerals.plain(wanted));
  }

  Sorted read(@Nullable Clock clock) {
    Problems problems = new Problems();
    Times times = new Times(csv, columns, request.unit(), clock);
    Doubles read = new Doubles();
    forEachWanted(
        problems,
        row -> {
          double number = value == null ? 1 : value.of(row);
          times.add(row);
          read.add(number);
        });
    problems.throwIfAny();
    double[] values = read.toArray();
    checkAny(values);
    Optional<SeriesColumn> series =
        value == null || columns.all().isEmpty()
            ? Optional.empty()
            : SeriesColumn.find(
                csv,
                Stream.concat(columns.all().stream(), Stream.of(value.column)).toList(),
                times.raw(),
                visitor -> forEachWanted(new Problems(), visitor));
    int[] ofRow = series.map(SeriesColumn::ofRow).orElse(new int[values.length]);
    Moments moments =
        times.finish(ofRow, stampsEnds(), request.holds() == Holds.SERVERS, request.at());
    if (columns.all().isEmpty()) {
      Arrays.setAll(moments.times(), k -> k * request.bin());
    }
    int total = series.map(found -> admit(found, moments.times(), values)).orElse(-1);
    int[] kept = IntStream.range(0, values.length).filter(row -> ofRow[row] != total).toArray();
    int[] order = Moments.rising(moments.times(), kept);
    if (series.isEmpty()) {
      checkOrder(moments, order, values);
    }
    Sorted sorted =
        new Sorted(
            moments.pick(order),
            Moments.pick(values, order),
            Moments.bySeries(Moments.pick(ofRow, order)));
    if (value != null) {
      value.refuseTotals(sorted.values, sorted.series);
    }
    return sorted;
  }

  private void checkAny(double[] values) {
    long missing = DoubleStream.of(values).filter(Double::isNaN).count();
    if (values.length == 0 && !where.isEmpty()) {
      throw noRowMatches();
    }
    if (missing == values.length) {
      throw csv.at(0).error("no row of the trace has a value");
    }
    if (missing > 0) {
      csv.warn("a gap where " + missing + (missing == 1 ? " row has" : " rows have") + " no value");
    }
  }

  private InputException noRowMatches() {
    for (Map.Entry<Integer, List<String>> test : where.entrySet()) {
      Set<String> seen = new LinkedHashSet<>();
      csv.forEach(
          new Problems(),
          row -> {
            if (seen.size() < 1000) {
              seen.add(row.text(test.getKey()));
            }
          });
      if (Collections.disjoint(seen, test.getValue())) {
        String wanted = test.getValue().get(0);
        return request
            .at()
            .error(
                "no row has "
                    + Words.quote(wanted)
                    + " in the column "
                    + Words.quote(csv.header().get(test.getKey()))
                    + "; "
                    + Words.suggest(wanted, seen));
      }
    }
    return request.at().error("no row has all the values in `where`");
  }

  /**
   * Refuses several series of rates. Counts add up, without the series that it returns: their
   * total.
   */
  private int admit(SeriesColumn series, double[] times, double[] values) {
    String column = csv.header().get(series.column());
    String found =
        series.names().size()
            + " series in the column "
            + Words.quote(column)
            + " ("
            + Words.list(series.names(), MAX_NAMED)
            + ")";
    String choose =
        "choose with `where: {"
            + Words.shorten(column, 80)
            + ": "
            + Words.shorten(series.names().get(0), 80)
            + "}`";
    boolean listed = where.containsKey(series.column());
    if (request.holds().level()) {
      throw csv.at(series.column()).error("the file holds " + found + "; " + choose);
    }
    int total = series.total(times, values);
    String name = total < 0 ? "" : Words.quote(series.names().get(total));
    if (total >= 0 && !series.calledTotal(total)) {
      if (listed) {
        return -1;
      }
      throw csv.at(series.column())
          .error("of " + found + ", " + name + " may be the total of the rest; " + choose);
    }
    if (!listed || total >= 0) {
      csv.warn(
          "the counts of "
              + found
              + " are added up"
              + (total < 0 ? "" : ", leaving out " + name)
              + "; or "
              + choose);
    }
    return total;
  }

  /** Refuses rows of one series whose times repeat, or start again as on another day. */
  private void checkOrder(Moments moments, int[] order, double[] values) {
    double[] times = moments.times();
    boolean addsUp =
        value == null
            || moments.widths().length == times.length
            || (request.binned() && request.holds() == Holds.COUNTS);
    for (int k = 1; k < order.length && !addsUp; k++) {
      boolean harmless =
          request.holds() != Holds.COUNTS && values[order[k]] == values[order[k - 1]];
      if (times[order[k]] == times[order[k - 1]] && !harmless) {
        throw new Location(csv.name(), moments.lines()[order[k]], 1)
            .error(
                "this row and line "
                    + moments.lines()[order[k - 1]]
                    + " have the same time; if they are of different series or days, choose with"
                    + " `where` or add the dates"
                    + (request.holds() == Holds.COUNTS ? ", and to add them up give `bin`" : ""));
      }
    }
    Unit unit = request.unit();
    if (value == null && unit != null && daily()) {
      int[] back =
          IntStream.range(1, times.length)
              .filter(k -> times[k - 1] - times[k] > Unit.H.in(unit, 1))
              .toArray();
      if (back.length > 0 && 10 * back.length < times.length) {
        throw new Location(csv.name(), moments.lines()[back[0]], 1)
            .error(
                "the times of day start again here; if this is another day, add a column of dates,"
                    + " and if not, sort the rows by time");
      }
    }
  }
}
