package org.sluice.internal.format.trace;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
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

  /** {@code ends} is whether a row's time is the end of its interval. */
  static Intervals of(Csv csv, TraceRequest request, TraceRows.Sorted rows, boolean ends) {
    Moments moments = rows.moments();
    double[] times = moments.times();
    double[] values = rows.values();
    boolean level = request.holds().level();
    boolean ranges = moments.widths().length == times.length;
    double[] lengths = ranges ? moments.widths() : new double[times.length];
    if (request.binned()) {
      Arrays.fill(lengths, request.bin());
    }
    double usual =
        Moments.medianSpacing(rows.series().stream().map(own -> Moments.pick(times, own)).toList());
    for (int[] own : rows.series()) {
      if (request.holds() == Holds.TOTALS) {
        differences(own, times, values, lengths);
      } else if (!request.binned() && !ranges) {
        double[] found = lengths(Moments.pick(times, own), usual, ends);
        IntStream.range(0, own.length).forEach(k -> lengths[own[k]] = found[k]);
      }
    }
    if (!level && !DoubleStream.of(lengths).anyMatch(length -> length > 0)) {
      throw request
          .at()
          .error(
              "the trace has only one time, so it needs "
                  + (request.holds() == Holds.TOTALS ? "a second" : "a `bin`"));
    }
    if (request.binned()
        && moments.clock() == null
        && usual < (1 - JITTER) * request.bin()
        && csv.hints().timeFormat().isEmpty()) {
      throw request
          .at()
          .error(
              "the rows start "
                  + request.span(usual)
                  + " apart, which is less than `bin`; say `time_format: clock` if their times are"
                  + " hours of the day, or `time_format: number` if the rows overlap");
    }
    double[] starts = new double[times.length];
    Arrays.setAll(starts, k -> ends && !ranges ? times[k] - lengths[k] : times[k]);
    // A missing count is none, and after a missing level the one before holds.
    Arrays.setAll(
        values,
        k ->
            Double.isNaN(values[k])
                ? (level && k > 0 ? values[k - 1] : 0)
                : values[k] / (level || lengths[k] == 0 ? 1 : lengths[k]));
    int[] order =
        Moments.rising(
            starts,
            IntStream.range(0, times.length)
                .filter(k -> level ? ranges || k == 0 || times[k] > times[k - 1] : lengths[k] > 0)
                .toArray());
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
    double[] stamps = DoubleStream.of(times).map(time -> ends ? -time : time).sorted().toArray();
    double[] distinct =
        IntStream.range(0, stamps.length)
            .filter(k -> k == 0 || stamps[k] > stamps[k - 1])
            .mapToDouble(k -> stamps[k])
            .toArray();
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
      covered = Math.max(covered, starts[k] + lengths[k]);
    }
    if (after.size() > 0) {
      csv.warn(
          Words.count(after.size())
              + (after.size() == 1 ? " gap in the trace," : " gaps in the trace, the first")
              + " before line "
              + after.get(0)
              + (bounded ? "; the rate is 0 there" : "; the rate before holds there"));
    }
  }

  double length() {
    return IntStream.range(0, starts.length)
        .mapToDouble(k -> starts[k] + lengths[k])
        .max()
        .orElse(0);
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
    PriorityQueue<Integer> open =
        new PriorityQueue<>(Comparator.comparingDouble(k -> starts[k] + lengths[k]));
    double slack = SIMULTANEOUS * DoubleStream.of(lengths).min().orElse(0);
    Doubles times = new Doubles();
    Doubles sums = new Doubles();
    double rate = 0;
    for (int next = 0; next < starts.length || !open.isEmpty(); ) {
      double time =
          Math.min(
              next < starts.length ? starts[next] : Double.POSITIVE_INFINITY,
              open.isEmpty()
                  ? Double.POSITIVE_INFINITY
                  : starts[open.element()] + lengths[open.element()]);
      while (!open.isEmpty() && starts[open.element()] + lengths[open.element()] <= time + slack) {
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
