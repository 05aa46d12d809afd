package org.sluice.internal.format.trace;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Amount;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Label;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.trace.TraceRequest.Holds;
import org.sluice.internal.util.Words;

/** The column that holds a trace's values, and their unit. */
final class ValueColumn {
  /** A running total rises by less than this fraction of its level from row to row. */
  private static final double CREEP = 0.05;

  private final Csv csv;
  private final TraceRequest request;
  final int column;

  /** The size and the unit of values that have none of their own. */
  private final Label label;

  private @Nullable Label inCells;

  /** {@code others} are the columns that are neither times nor named in `where`. */
  ValueColumn(Csv csv, TraceRequest request, int[] others) {
    this.csv = csv;
    this.request = request;
    column = request.value().isEmpty() ? choose(others) : csv.require(request.value());

    label = label();
    if (!request.holds().level()) {
      csv.expectWhole(column);
    }
  }

  /** The only column that could be it, or the one whose heading says that it is. */
  private int choose(int[] others) {
    int[] numbers =
        IntStream.of(others).filter(k -> csv.kind(k) == Kind.NUMBER && !csv.aside(k)).toArray();
    String headings = "_?value|" + request.holds().word() + "?";
    int[] named =
        IntStream.of(others).filter(k -> Csv.key(csv.bare(k)).matches(headings)).toArray();
    for (int[] candidates : List.of(named, numbers, others)) {
      if (candidates.length == 1
          && !(candidates[0] == 0 && csv.aside(0) && csv.header().size() > 1)) {
        return candidates[0];
      }
    }
    if (others.length == 0) {
      throw csv.at(0)
          .error(
              "the file has only one column; give `bin` if its rows are consecutive intervals, or"
                  + " use `holds: events` if they are times");
    }
    throw csv.at(0)
        .error(
            "say which column holds the %s with `value`; the columns are %s",
            request.holds().word(), Words.list(csv.header(), 20));
  }

  private Label label() {
    boolean stated = request.per().per();
    if (request.holds() == Holds.SERVERS
        || (request.scaled() && !stated && csv.unitsCell(column).isEmpty())) {
      return Label.NONE;
    }
    Label heading = csv.label(column);
    if (heading.lasts() && !stated && !csv.bare(column).equals(csv.header().get(column))) {
      throw wrong("is a time, and this key needs a rate or a count; add a column of one over it");
    }
    if (!request.scaled() && Label.hidesSize(csv.header().get(column))) {
      throw wrong("has a size that is not known; give its factor with `scale`");
    }
    Label per = stated ? request.per() : heading.per() ? heading : Label.NONE;
    return new Label(heading.factor(), "", per.count(), per.unit(), per.per());
  }

  private InputException wrong(String why, Object... values) {
    return csv.at(column).error("'%s' %s", csv.heading(column), Words.fill(why, values));
  }

  /** A row's value, with a rate in the model's unit; NaN if it is missing. */
  double of(Row row) {
    if (row.missing(column)) {
      return Double.NaN;
    }
    Amount amount = row.finite(column);
    Label own = amount.label();
    double number = amount.value() * row.factor(column, amount, label);
    if (number < 0) {
      throw row.at(column).error("the value is " + Words.number(number) + "; it must be 0 or more");
    }
    Unit unit = request.unit();
    if (own.unit() == null) {
      return request.holds() == Holds.RATES && label.per() && unit != null
          ? number / label.span(unit)
          : number;
    }
    if (own.lasts() || request.holds() != Holds.RATES) {
      throw row.wrong(
          column,
          own.per() && request.holds() != Holds.SERVERS
              ? "it is a rate, so use `holds: rates`"
              : "it must be a count or a rate, in keeping with its key");
    }
    if (unit == null) {
      throw row.wrong(column, "it has a unit, so " + Unit.NEEDED);
    }
    inCells = own;
    return number / own.span(unit);
  }

  /** Refuses counts that are evidently a running total, each series in time order. */
  void refuseTotals(double[] values, List<int[]> series) {
    if (request.holds() == Holds.COUNTS
        && (csv.header().get(column).matches("(?is)[^({]*_total(\\{.*)?")
            || series.stream().anyMatch(rows -> creeps(Moments.pick(values, rows))))) {
      throw wrong(
          "looks like a running total; read it with `holds: totals` or, if each row does count new"
              + " arrivals, with `holds: rates` and the length of a row as `per`");
    }
  }

  /** Whether five values or more only rise a little, apart from resets to under half the level. */
  private static boolean creeps(double[] values) {
    double[] known = DoubleStream.of(values).filter(Double::isFinite).toArray();
    double level = 0;
    int steps = 0;
    int resets = 0;
    for (int k = 1; k < known.length; k++) {
      double rise = known[k] - known[k - 1];
      level = Math.max(level, Math.max(known[k], known[k - 1]));
      if (rise < 0 ? known[k] > known[k - 1] / 2 : rise > 0 && rise >= CREEP * level) {
        return false;
      }
      steps += rise == 0 ? 0 : 1;
      resets += rise < 0 ? 1 : 0;
    }
    return steps >= 4 && 3 * resets < steps;
  }

  /** What the values were read as. It refuses a unit that is open, or at odds with `holds`. */
  String meaning(double[] lengths) {
    String size = label.factor() == 1 ? "" : " in units of " + Words.count(label.factor());
    Unit unit = request.unit();
    return switch (request.holds()) {
      case SERVERS -> "the servers on duty";
      case RATES -> "a rate " + per() + size;
      case TOTALS -> "a running total" + size;
      default -> {
        DoubleSummaryStatistics row = DoubleStream.of(lengths).summaryStatistics();
        if (label.per()
            && unit != null
            && Math.abs(row.getAverage() / label.span(unit) - 1) > 0.01) {
          throw wrong(
              "is %s, and a row lasts %s; read it with `holds: rates`, and give `per` if the"
                  + " heading is wrong",
              label.shown(), request.span(row.getAverage()));
        }
        if (!request.binned() && row.getMax() > 1.5 * row.getMin()) {
          csv.warn("the rows differ in length; if rows with no arrivals were left out, give `bin`");
        }
        String shortest =
            row.getMax() > 1.001 * row.getMin() ? Words.number(row.getMin()) + " to " : "";
        yield "counts" + size + " for each " + shortest + request.span(row.getMax());
      }
    };
  }

  private String per() {
    Label known = inCells == null ? label : inCells;
    Unit unit = request.unit();
    if (unit == null) {
      return "per unit of time";
    }
    if (!known.per()
        && !request.scaled()
        && !csv.header().get(column).matches("[\\p{L}\\p{M}]*|\\d+")) {
      throw wrong(
          "does not name a unit of time that Sluice knows; say which it is, as in `per: h` or `per:"
              + " %s`",
          unit == Unit.H ? "s" : unit.word());
    }
    return known.per() ? known.shown() : "per " + unit.word();
  }
}
