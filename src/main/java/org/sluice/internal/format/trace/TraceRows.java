package org.sluice.internal.format.trace;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.trace.TraceRequest.Holds;
import org.sluice.internal.model.Clock;
import org.sluice.internal.util.Doubles;

/** The rows of a trace that were asked for, in time order. */
final class TraceRows {
  private final Csv csv;
  private final TraceRequest request;
  private final RowFilter filter;
  final TimeColumns columns;

  /** Null in a log of events. */
  final @Nullable ValueColumn value;

  /** Whether a row's time is the end of its interval. */
  final boolean ends;

  /** Whether the rows give only a time of day. */
  final boolean daily;

  final Moments moments;

  /** NaN where a row has none. */
  final double[] values;

  /** The places of each series' rows. */
  final List<int[]> series;

  /** {@code clock} is the model's, if it is known. */
  TraceRows(Csv csv, TraceRequest request, @Nullable Clock clock) {
    this.csv = csv;
    this.request = request;
    if (csv.sampleSize() == 0) {
      throw csv.at(0).error("the trace has no rows of data");
    }
    filter = new RowFilter(csv, request.where());
    int named = request.value().isEmpty() ? -1 : csv.require(request.value());
    boolean events = request.holds() == Holds.EVENTS;
    columns =
        new TimeColumns(
            csv, request.time(), k -> k == named || filter.tests(k), request.binned() && !events);
    boolean timed = !columns.all().isEmpty();
    checkKeys(timed, events);
    // Without times, a first column beside another only labels the rows.
    IntStream others = csv.columns().skip(timed || csv.header().size() == 1 ? 0 : 1);
    ValueColumn counted =
        events
            ? null
            : new ValueColumn(
                csv,
                request,
                others.filter(k -> !columns.all().contains(k) && !filter.tests(k)).toArray());
    value = counted;
    ends =
        request.stamp().isEmpty()
            ? columns.headedAsEnds() && !events && request.holds() != Holds.TOTALS
            : request.stamp().equals("end");

    Times times = new Times(csv, columns, request.unit(), clock);
    double[] read = read(times);
    daily = times.daily();
    SeriesColumn split =
        counted == null || !timed
            ? null
            : SeriesColumn.find(
                csv,
                k -> k == counted.column || columns.all().contains(k),
                times.raw(),
                visitor -> filter.forEach(new Problems(), visitor));
    int[] ofRow = split == null ? new int[read.length] : split.ofRow();
    Moments all = times.finish(ofRow, ends, request.holds() == Holds.SERVERS);
    if (!timed) {
      Arrays.setAll(all.times(), k -> k * request.bin());
    }
    int total =
        split == null
            ? -1
            : split.admit(
                csv, request.holds().level(), filter.tests(split.column()), all.times(), read);
    int[] kept = IntStream.range(0, read.length).filter(row -> ofRow[row] != total).toArray();
    int[] order = Moments.rising(all.times(), kept);
    moments = all.pick(order);
    values = Moments.pick(read, order);
    series = Moments.bySeries(Moments.pick(ofRow, order));
    if (counted == null) {
      refuseSecondDay(all);
      return;
    }
    if (split == null && !all.ranges() && !(request.binned() && request.holds() == Holds.COUNTS)) {
      refuseRepeats();
    }
    counted.refuseTotals(values, series);
  }

  private void checkKeys(boolean timed, boolean events) {
    if (!timed && (events || !request.binned())) {
      throw csv.at(0)
          .error(
              "there is no column of times; name it with `time`, or give `bin` if the rows are"
                  + " consecutive intervals");
    }
    if (timed && request.binned() && Set.of(Holds.RATES, Holds.TOTALS).contains(request.holds())) {
      throw request.at().error("`bin` has no use here, where each row lasts until the next");
    }
    int counts = Math.max(csv.find("count"), csv.find("counts"));
    if (events && counts >= 0 && request.arrive().isEmpty() && csv.any(counts, "(?!1$).*")) {
      throw csv.at(counts)
          .error(
              "this log has counts; add them up with `holds: counts`, or say `arrive: replay` if"
                  + " each row is one arrival");
    }
  }

  /** Returns the values in the order of the file. */
  private double[] read(Times times) {
    Problems problems = new Problems();
    Doubles read = new Doubles();
    filter.forEach(
        problems,
        row -> {
          double number = value == null ? 1 : value.of(row);
          times.add(row);
          read.add(number);
        });
    problems.throwIfAny();
    long missing = DoubleStream.of(read.toArray()).filter(Double::isNaN).count();
    if (missing == read.size()) {
      throw missing == 0
          ? filter.noRows(request.at())
          : csv.at(0).error("no row of the trace has a value");
    }
    if (missing > 0) {
      csv.warn("a gap where %s %s no value", missing, missing == 1 ? "row has" : "rows have");
    }
    return read.toArray();
  }

  /** Two rows of one series may share a time only if they give the same level. */
  private void refuseRepeats() {
    boolean counts = request.holds() == Holds.COUNTS;
    for (int k = 1; k < values.length; k++) {
      if (moments.times()[k] == moments.times()[k - 1] && (counts || values[k] != values[k - 1])) {
        throw new Location(csv.name(), moments.lines()[k], 1)
            .error(
                "this row and line %s have the same time; if they are of different series or days,"
                    + " choose with `where` or add the dates%s",
                moments.lines()[k - 1], counts ? ", and to add them up give `bin`" : "");
      }
    }
  }

  /** Refuses a log whose times of day now and then start again, as they would on another day. */
  private void refuseSecondDay(Moments unsorted) {
    double[] times = unsorted.times();
    double hour = daily ? Unit.H.in(Objects.requireNonNull(request.unit()), 1) : Double.NaN;
    int[] back =
        IntStream.range(1, times.length).filter(k -> times[k - 1] - times[k] > hour).toArray();
    if (back.length > 0 && 10 * back.length < times.length) {
      throw new Location(csv.name(), unsorted.lines()[back[0]], 1)
          .error(
              "the times of day start again here; if this is another day, add a column of dates,"
                  + " and if not, sort the rows by time");
    }
  }
}
