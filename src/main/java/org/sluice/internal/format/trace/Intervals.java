package org.sluice.internal.format.trace;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.trace.TraceRequest.Holds;
import org.sluice.internal.model.Steps;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Words;

/**
 * The stretch of time that each row covers, in order of their starts, and the rate over it.
 *
 * @param origin the file's time at the first start, from which the starts count
 * @param bounded whether the rate is 0 outside the intervals, and not that of the one before
 */
record Intervals(
    double origin, double[] starts, double[] lengths, double[] rates, boolean bounded) {
  /** Edges that are this fraction of an interval apart are one. */
  private static final double SIMULTANEOUS = 1e-7;

  /**
   * Spacings within this fraction of each other are alike, as those of months or of scrapes are.
   */
  private static final double JITTER = 0.1;

  static Intervals of(Csv csv, TraceRequest request, TraceRows rows) {
    Moments moments = rows.moments;
    boolean ends = rows.ends;
    double[] times = moments.times();
    double[] values = rows.values;
    boolean level = request.holds().level();
    boolean ranges = moments.ranges();
    double[] lengths = ranges ? moments.widths() : new double[times.length];
    if (request.binned()) {
      Arrays.fill(lengths, request.bin());
    }
    double usual =
        Moments.medianSpacing(rows.series.stream().map(own -> Moments.pick(times, own)).toList());
    for (int[] own : rows.series) {
      if (request.holds() == Holds.TOTALS) {
        differences(own, times, values, lengths);
      } else if (!request.binned() && !ranges) {
        double[] found = lengths(Moments.pick(times, own), usual, ends);
        IntStream.range(0, own.length).forEach(k -> lengths[own[k]] = found[k]);
      }
    }
    if (!level && DoubleStream.of(lengths).noneMatch(length -> length > 0)) {
      String need = request.holds() == Holds.TOTALS ? "a second" : "a `bin`";
      throw request.at().error("the trace has only one time, so it needs %s", need);
    }
    boolean bareNumbers = moments.clock() == null && csv.hints().timeFormat().isEmpty();
    if (bareNumbers && usual < (1 - JITTER) * request.bin()) {
      throw request
          .at()
          .error(
              "the rows start %s apart, which is less than `bin`; say `time_format: clock` if their"
                  + " times are hours of the day, or `time_format: number` if the rows overlap",
              request.span(usual));
    }
    double[] starts = new double[times.length];
    Arrays.setAll(starts, k -> ends && !ranges ? times[k] - lengths[k] : times[k]);
    for (int k = 0; k < values.length; k++) {
      if (Double.isNaN(values[k])) {
        // A missing count is none, and after a missing level the one before holds.
        values[k] = level && k > 0 ? values[k - 1] : 0;
      } else if (!level && lengths[k] > 0) {
        values[k] /= lengths[k];
      }
    }
    IntPredicate kept = k -> level ? ranges || k == 0 || times[k] > times[k - 1] : lengths[k] > 0;
    int[] order = Moments.rising(starts, IntStream.range(0, times.length).filter(kept).toArray());
    double origin = starts[order[0]];
    Intervals intervals =
        new Intervals(
            origin,
            IntStream.of(order).mapToDouble(k -> starts[k] - origin).toArray(),
            Moments.pick(lengths, order),
            Moments.pick(values, order),
            !level || ranges);
    if (request.holds() != Holds.SERVERS) {
      intervals.reportGaps(csv, Moments.pick(moments.lines(), order));
    }
    return intervals;
  }

  /** Turns a running total into the count from each row to the next. A fall is a reset to 0. */
  private static void differences(int[] rows, double[] times, double[] values, double[] lengths) {
    int[] known = IntStream.of(rows).filter(row -> !Double.isNaN(values[row])).toArray();
    IntStream.of(rows).forEach(row -> lengths[row] = 0);
    for (int k = 0; k + 1 < known.length; k++) {
      double next = values[known[k + 1]];
      values[known[k]] = next < values[known[k]] ? next : next - values[known[k]];
      lengths[known[k]] = times[known[k + 1]] - times[known[k]];
    }
  }

  /**
   * Each row lasts until the next, unless that spacing is long and stands alone: then it holds a
   * gap. Rows that give their ends are read the same way, backwards.
   */
  private static double[] lengths(double[] times, double usual, boolean ends) {
    Doubles stamps = new Doubles();
    DoubleStream.of(times).forEach(time -> stamps.add(ends ? -time : time));
    double[] distinct = stamps.sortedDistinct();
    double[] lengths = new double[distinct.length];
    double current = Double.isNaN(usual) ? 0 : usual;
    for (int k = 0; k < distinct.length; k++) {
      double spacing = spacing(distinct, k);
      if (alike(spacing, spacing(distinct, k - 1)) || alike(spacing, spacing(distinct, k + 1))) {
        current = spacing;
      }
      lengths[k] = (1 - JITTER) * spacing <= Math.max(current, usual) ? spacing : current;
    }
    return DoubleStream.of(times)
        .map(time -> lengths[Doubles.floorIndex(distinct, ends ? -time : time)])
        .toArray();
  }

  private static double spacing(double[] times, int k) {
    return k >= 0 && k + 1 < times.length ? times[k + 1] - times[k] : Double.NaN;
  }

  private static boolean alike(double a, double b) {
    return Math.abs(a - b) <= JITTER * Math.max(a, b);
  }

  private void reportGaps(Csv csv, int[] lines) {
    Ints after = new Ints();
    double covered = 0;
    for (int k = 0; k < starts.length; k++) {
      if (starts[k] - covered > JITTER * lengths[k]) {
        after.add(lines[k]);
      }
      covered = Math.max(covered, end(k));
    }
    if (after.size() > 0) {
      csv.warn(
          "%s %s before line %s; the rate %s there",
          Words.count(after.size()),
          after.size() == 1 ? "gap in the trace," : "gaps in the trace, the first",
          after.get(0),
          bounded ? "is 0" : "before holds");
    }
  }

  private double end(int row) {
    return starts[row] + lengths[row];
  }

  double length() {
    return IntStream.range(0, starts.length).mapToDouble(this::end).max().orElse(0);
  }

  /** The sum of the rates in force. */
  Steps steps() {
    if (!bounded) {
      // A last step that changes nothing makes a run with no `until` cover the last row.
      int count = starts.length + (lengths[starts.length - 1] > 0 ? 1 : 0);
      double[] times = new double[count];
      double[] values = new double[count];
      Arrays.setAll(times, k -> k < starts.length ? starts[k] : length());
      Arrays.setAll(values, k -> rates[Math.min(k, rates.length - 1)]);
      return new Steps(times, values, Double.POSITIVE_INFINITY);
    }
    PriorityQueue<Integer> open = new PriorityQueue<>(Comparator.comparingDouble(this::end));
    double slack = SIMULTANEOUS * DoubleStream.of(lengths).min().orElse(0);
    Doubles times = new Doubles();
    Doubles sums = new Doubles();
    double rate = 0;
    for (int next = 0; next < starts.length || !open.isEmpty(); ) {
      double time =
          Math.min(
              next < starts.length ? starts[next] : Double.POSITIVE_INFINITY,
              open.isEmpty() ? Double.POSITIVE_INFINITY : end(open.element()));
      while (!open.isEmpty() && end(open.element()) <= time + slack) {
        rate -= rates[open.remove()];
      }
      rate = open.isEmpty() ? 0 : rate;
      for (; next < starts.length && starts[next] <= time + slack; next++) {
        rate += rates[next];
        open.add(next);
      }
      times.add(time);
      sums.add(Math.max(0, rate));
    }
    return new Steps(times.toArray(), sums.toArray(), Double.POSITIVE_INFINITY);
  }
}
