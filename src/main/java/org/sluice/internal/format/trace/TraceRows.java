package org.sluice.internal.format.trace;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Amount;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Label;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.trace.TraceRequest.Holds;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** Reads the rows of a trace that were asked for, and puts them in time order. */
final class TraceRows {
  private static final List<String> VALUE_NAMES =
      List.of("value", "count", "counts", "rate", "rates", "_value", "servers");
  private static final int MOST_NAMED = 8;

  /**
   * @param values NaN where a row has none
   * @param series whether the rows are of several
   * @param spacing the usual step between the rows of one series; NaN if there is none
   */
  record Sorted(Moments moments, double[] values, boolean series, double spacing) {}

  private final Csv csv;
  private final TraceRequest request;
  private final TimeColumns columns;
  private final Map<Integer, List<String>> where = new LinkedHashMap<>();
  private final Set<Integer> carried = new HashSet<>();
  private final int value;
  private final Label heading;

  TraceRows(Csv csv, TraceRequest request) {
    this.csv = csv;
    this.request = request;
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
            csv, request.time(), column -> column == named, request.binned() && !events);
    if (columns.all().isEmpty() && !request.binned()) {
      throw csv.at(0)
          .error(
              "there is no column of times; name it with `time`, or give `bin` if the rows are"
                  + " consecutive intervals");
    }
    if (request.holds() == Holds.RATES && request.binned() && !columns.all().isEmpty()) {
      throw request
          .at()
          .error("`bin` has no use with rates that have times, which hold until the next row");
    }
    value = named >= 0 || events ? named : valueColumn();
    heading = value < 0 ? Label.NONE : heading();
    if (events && Stream.of("count", "counts").anyMatch(name -> csv.find(name) >= 0)) {
      csv.warn(
          "each row is read as one arrival, whatever its count; to add the counts up, use `holds:"
              + " counts`");
    }
  }

  private int valueColumn() {
    int[] others =
        IntStream.range(0, csv.header().size())
            .filter(column -> !columns.all().contains(column) && !where.containsKey(column))
            .toArray();
    int[] numbers =
        IntStream.of(others)
            .filter(column -> csv.kind(column) == Kind.NUMBER && !csv.aside(column))
            .toArray();
    if (columns.all().isEmpty() && numbers.length == 2 && numbers[0] == 0) {
      return numbers[1];
    }
    return Stream.of(
            VALUE_NAMES.stream()
                .mapToInt(csv::find)
                .filter(column -> column >= 0 && !columns.all().contains(column)),
            IntStream.of(numbers).filter(column -> numbers.length == 1),
            IntStream.of(others).filter(column -> others.length == 1))
        .flatMapToInt(candidates -> candidates)
        .findFirst()
        .orElseThrow(
            () ->
                csv.at(0)
                    .error(
                        others.length == 0
                            ? "the file has only one column; give `bin` if its rows are consecutive"
                                + " intervals, or use `holds: events` if they are times"
                            : "say which column holds the "
                                + request.holds().word()
                                + " with `value`; the columns are "
                                + Words.list(csv.header(), 20)));
  }

  /** The unit that the column's heading gives to values that have none of their own. */
  private Label heading() {
    Label label = csv.label(value);
    String name = Words.quote(csv.header().get(value));
    if (!request.flow() || (request.scaled() && csv.unitsCell(value).isEmpty())) {
      return Label.NONE;
    }
    if (label.lasts() && !csv.bare(value).equals(csv.header().get(value))) {
      throw csv.at(value)
          .error(
              name
                  + " is a time, and this key needs a rate or a count; add a column of one over"
                  + " it");
    }
    if (label.factor() != 1) {
      csv.warn(
          name + " is multiplied by " + Words.number(label.factor()) + ", as its heading says");
    }
    Unit unit = request.unit();
    if (!label.per() || request.holds() != Holds.RATES || unit == null) {
      return new Label(label.factor(), "", 1, null, false);
    }
    if (label.span(unit) != 1) {
      csv.warn(
          name
              + " is read "
              + label.shown()
              + ", as its heading says, and converted to a rate per "
              + unit.word());
    }
    return label;
  }

  private double value(Row row) {
    if (value < 0 || row.missing(value)) {
      return value < 0 ? 1 : Double.NaN;
    }
    Amount amount = row.finite(value);
    Label label = amount.label().unit() == null ? heading : amount.label();
    double number =
        amount.value()
            * (amount.label().factor() == 1 && !row.text(value).endsWith("%")
                ? heading.factor()
                : 1);
    if (number < 0) {
      throw row.at(value).error("the value is " + Words.number(number) + "; it must be 0 or more");
    }
    if (label.unit() == null) {
      return number;
    }
    if (label.lasts() || !request.flow() || request.holds() != Holds.RATES) {
      throw row.wrong(
          value,
          label.per() && request.flow()
              ? "it is a rate, so use `holds: rates`"
              : "it must be a count or a rate, in keeping with its key");
    }
    if (request.unit() == null) {
      throw row.wrong(value, "it has a unit, so " + Unit.NEEDED);
    }
    return number / label.span(request.unit());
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

  Sorted read() {
    Problems problems = new Problems();
    Times times = new Times(csv, columns, request.unit(), request.clocked());
    Doubles read = new Doubles();
    forEachWanted(
        problems,
        row -> {
          double number = value(row);
          times.add(row);
          read.add(number);
        });
    problems.throwIfAny();
    double[] values = read.toArray();
    checkAny(values);
    Optional<SeriesColumn> series =
        request.holds() == Holds.EVENTS || columns.all().isEmpty()
            ? Optional.empty()
            : SeriesColumn.find(
                csv,
                Stream.concat(columns.all().stream(), Stream.of(value)).toList(),
                times.raw(),
                visitor -> forEachWanted(new Problems(), visitor));
    Moments moments =
        times.finish(series.map(SeriesColumn::ofRow).orElse(new int[0]), request.at());
    doubt(moments, values);
    IntPredicate kept = series.map(this::admit).orElse(row -> true);
    int[] order =
        inTimeOrder(
            moments, IntStream.range(0, values.length).filter(kept).toArray(), series.isPresent());
    Moments sorted = moments.pick(order);
    if (columns.all().isEmpty()) {
      Arrays.setAll(sorted.times(), k -> k * request.bin());
    }
    double[] alike =
        series
            .map(
                found ->
                    Moments.pick(
                        moments.times(),
                        IntStream.of(order)
                            .filter(row -> found.ofRow()[row] == found.ofRow()[order[0]])
                            .toArray()))
            .filter(own -> own.length > 1)
            .orElse(sorted.times());
    return new Sorted(
        sorted, Moments.pick(values, order), series.isPresent(), Moments.medianSpacing(alike));
  }

  /** Warns of values that seem to mean something other than they are read as. */
  private void doubt(Moments moments, double[] values) {
    Unit unit = request.unit();
    if (value < 0 || unit == null || !request.flow() || request.scaled()) {
      return;
    }
    String name = Words.quote(csv.header().get(value));
    Label label = csv.label(value);
    boolean monitored = moments.clock() != null && moments.clock().offset() != null;
    if (request.holds() == Holds.RATES
        && monitored
        && unit != Unit.S
        && !label.per()
        && csv.sample(value).stream()
            .allMatch(cell -> Character.isDigit(cell.charAt(cell.length() - 1)))) {
      csv.warn(
          name
              + " is read per "
              + unit.word()
              + "; if it is per second, as monitors usually give it, add `scale: 1/s`");
    }
    if (request.holds() != Holds.COUNTS) {
      return;
    }
    double bin =
        request.binned()
            ? request.bin()
            : Moments.medianSpacing(DoubleStream.of(moments.times()).sorted().toArray());
    if (label.per() && Math.abs(label.span(unit) / bin - 1) > 0.01) {
      csv.warn(
          name
              + " is headed "
              + label.shown()
              + ", and is read as a count for each "
              + request.span(bin)
              + "; if it is a rate, use `holds: rates`");
    }
    boolean rises =
        values.length > 3
            && IntStream.range(1, values.length).allMatch(k -> values[k] >= values[k - 1])
            && values[values.length - 1] > values[0];
    if (rises && (values.length >= 12 || Csv.key(name).matches(".*(_total|cumul).*"))) {
      csv.warn(
          name
              + " never falls, like a running total, yet each row is read as new arrivals; if it is"
              + " one, give its differences");
    }
  }

  private void checkAny(double[] values) {
    long missing = DoubleStream.of(values).filter(Double::isNaN).count();
    if (values.length == 0 && !where.isEmpty()) {
      throw noRowMatches();
    }
    if (missing == values.length) {
      throw csv.at(0).error("the trace has no rows of data");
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

  /** Refuses several series of rates. Counts add up, without any series that is their total. */
  private IntPredicate admit(SeriesColumn series) {
    String column = csv.header().get(series.column());
    String found =
        series.names().size()
            + " series in the column "
            + Words.quote(column)
            + " ("
            + Words.list(series.names(), MOST_NAMED)
            + ")";
    String choose =
        "choose one with `where: {"
            + Words.shorten(column, 80)
            + ": "
            + Words.shorten(series.names().get(0), 80)
            + "}`";
    if (request.holds() == Holds.RATES) {
      throw csv.at(series.column()).error("the file holds " + found + "; " + choose);
    }
    int total =
        IntStream.range(0, series.names().size())
            .filter(
                k ->
                    Csv.total(series.names().get(k))
                        || series.names().get(k).equalsIgnoreCase("all"))
            .findFirst()
            .orElse(-1);
    if (!where.containsKey(series.column()) || total >= 0) {
      csv.warn(
          "the counts of "
              + found
              + " are added up"
              + (total < 0 ? "" : ", leaving out " + Words.quote(series.names().get(total)))
              + "; or "
              + choose);
    }
    return row -> series.ofRow()[row] != total;
  }

  private int[] inTimeOrder(Moments moments, int[] rows, boolean series) {
    double[] times = moments.times();
    int back =
        IntStream.range(1, rows.length)
            .filter(k -> times[rows[k]] < times[rows[k - 1]])
            .findFirst()
            .orElse(-1);
    if (back < 0) {
      return rows;
    }
    if (!series) {
      boolean undated = moments.clock() != null && !moments.clock().dated();
      csv.warn(
          "the rows are not in time order, first on line "
              + moments.lines()[rows[back]]
              + "; they were sorted"
              + (undated ? ". If a new day starts there, the file needs a column of dates" : ""));
    }
    return IntStream.of(rows)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> times[row]))
        .mapToInt(row -> row)
        .toArray();
  }
}
