package org.sluice.internal.format.trace;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.model.Clock;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * Measured traffic, as a rate that holds from each time to the next. Its earliest row is time 0.
 *
 * @param start the clock time of that row, if it has one
 */
public record Trace(double[] times, double[] rates, @Nullable Clock start, List<String> warnings) {
  /** Edges that are this share of a bin apart are one. */
  private static final double SIMULTANEOUS = 1e-7;

  private record Rate(double[] times, double[] values) {}

  public static Trace read(TextFile file, TraceRequest request) {
    Set<String> expected =
        Stream.of(
                TimeColumns.NAMES.subList(0, 3),
                request.time(),
                List.of(request.value()),
                request.where().keySet())
            .flatMap(Collection::stream)
            .filter(name -> !name.isEmpty())
            .map(Csv::key)
            .collect(Collectors.toSet());
    Csv csv = new Csv(file, expected, request.hints());
    TraceRows.Sorted rows = new TraceRows(csv, request).read();
    double origin = rows.moments().times()[0];
    double[] times = DoubleStream.of(rows.moments().times()).map(time -> time - origin).toArray();
    Rate rate =
        switch (request.holds()) {
          case EVENTS -> events(csv, times, request);
          case COUNTS -> counts(csv, times, rows, request);
          case RATES -> rates(csv, times, rows);
        };
    Clock clock = rows.moments().clock();
    Clock start =
        clock == null
            ? null
            : new Clock(
                clock.after(Objects.requireNonNull(request.unit()).in(Unit.S, origin)),
                clock.dated(),
                clock.offset());
    return new Trace(rate.times, rate.values, start, csv.warnings());
  }

  private static Rate events(Csv csv, double[] times, TraceRequest request) {
    if (!request.binned() && times[times.length - 1] == 0) {
      throw request.at().error("every event is at the same time, so the trace needs a `bin`");
    }
    EventBins bins = new EventBins(times);
    double bin = request.binned() ? request.bin() : bins.choose();
    if (bins.hidesBursts(bin)) {
      csv.warn(
          "the events come in bursts that bins of "
              + request.span(bin)
              + " smooth away, so peaks will be too low; set a shorter `bin`");
    } else if (!request.binned()) {
      csv.warn(
          "events are counted in bins of "
              + request.span(bin)
              + ", which smooth anything shorter; set `bin` to change that");
    }
    double[][] counts = bins.counts(bin);
    return spread(
        Stream.of(counts).mapToDouble(counted -> counted[0]).toArray(),
        Doubles.filled(counts.length, bin),
        Stream.of(counts).mapToDouble(counted -> counted[1]).toArray());
  }

  private static Rate counts(Csv csv, double[] times, TraceRows.Sorted rows, TraceRequest request) {
    double[] widths = rows.moments().widths();
    if (request.binned() || widths.length != times.length) {
      double bin = request.binned() ? request.bin() : rows.spacing();
      if (Double.isNaN(bin)) {
        throw request.at().error("the trace has only one time, so it needs a `bin`");
      }
      widths = Doubles.filled(times.length, bin);
    }
    double[] bins = request.binned() ? widths : months(times, widths, request);
    reportGaps(csv, times, k -> bins[k], 1.001, "the rate is 0 there");
    int[] overlaps =
        IntStream.range(1, times.length)
            .filter(k -> times[k] - times[k - 1] < 0.999 * bins[k - 1])
            .toArray();
    if (overlaps.length > 0 && !rows.series()) {
      csv.warn(
          overlaps.length
              + (overlaps.length == 1 ? " row starts" : " rows start")
              + " less than one bin ("
              + request.span(bins[overlaps[0] - 1])
              + ") after the row before, first on line "
              + rows.moments().lines()[overlaps[0]]
              + "; their rates add up");
    }
    return spread(
        times,
        bins,
        DoubleStream.of(rows.values()).map(count -> Double.isNaN(count) ? 0 : count).toArray());
  }

  /** Months differ in length, so each lasts until the next begins. */
  private static double[] months(double[] times, double[] widths, TraceRequest request) {
    double day = request.unit() == null ? Double.NaN : Unit.D.in(request.unit(), 1);
    double[] steps = Moments.spacings(times);
    if (steps.length == 0
        || steps.length + 1 < times.length
        || !(steps[0] > 27 * day && steps[steps.length - 1] < 32 * day)) {
      return widths;
    }
    return IntStream.range(0, times.length)
        .mapToDouble(k -> k + 1 < times.length ? times[k + 1] - times[k] : widths[k])
        .toArray();
  }

  /** Spreads each count evenly over its bin. Bins may overlap, and the total is kept. */
  private static Rate spread(double[] starts, double[] widths, double[] counts) {
    PriorityQueue<Integer> open =
        new PriorityQueue<>(Comparator.comparingDouble(k -> starts[k] + widths[k]));
    double slack = SIMULTANEOUS * DoubleStream.of(widths).min().orElse(0);
    Doubles times = new Doubles();
    Doubles rates = new Doubles();
    double rate = 0;
    for (int next = 0; next < starts.length || !open.isEmpty(); ) {
      double time =
          Math.min(
              next < starts.length ? starts[next] : Double.POSITIVE_INFINITY,
              open.isEmpty()
                  ? Double.POSITIVE_INFINITY
                  : starts[open.element()] + widths[open.element()]);
      while (!open.isEmpty() && starts[open.element()] + widths[open.element()] <= time + slack) {
        int closed = open.remove();
        rate -= counts[closed] / widths[closed];
      }
      rate = open.isEmpty() ? 0 : rate;
      for (; next < starts.length && starts[next] <= time + slack; next++) {
        rate += counts[next] / widths[next];
        open.add(next);
      }
      times.add(time);
      rates.add(Math.max(0, rate));
    }
    return new Rate(times.toArray(), rates.toArray());
  }

  private static Rate rates(Csv csv, double[] times, TraceRows.Sorted rows) {
    double[] rates = rows.values();
    int[] lines = rows.moments().lines();
    for (int k = 0; k < times.length; k++) {
      if (Double.isNaN(rates[k])) {
        rates[k] = k == 0 ? 0 : rates[k - 1];
      }
      if (k > 0 && times[k] == times[k - 1] && rates[k] != rates[k - 1]) {
        throw new Location(csv.name(), lines[k], 1)
            .error(
                "this row and line "
                    + lines[k - 1]
                    + " give two rates for one time; if they are of different series or days,"
                    + " choose with `where` or add the dates");
      }
    }
    double[] widths = rows.moments().widths();
    reportGaps(
        csv,
        times,
        k -> widths.length == times.length ? widths[k] : rows.spacing(),
        1.5,
        "the rate before holds there");
    int[] distinct =
        IntStream.range(0, times.length).filter(k -> k == 0 || times[k] > times[k - 1]).toArray();
    return new Rate(Moments.pick(times, distinct), Moments.pick(rates, distinct));
  }

  private static void reportGaps(
      Csv csv, double[] times, IntToDoubleFunction usual, double factor, String effect) {
    int[] gaps =
        IntStream.range(1, times.length)
            .filter(k -> times[k] - times[k - 1] > factor * usual.applyAsDouble(k - 1))
            .toArray();
    if (gaps.length > 0) {
      csv.warn(
          gaps.length
              + (gaps.length == 1 ? " gap" : " gaps")
              + " in the trace, the first from t = "
              + Words.number(times[gaps[0] - 1] + usual.applyAsDouble(gaps[0] - 1), 8)
              + " to "
              + Words.number(times[gaps[0]], 8)
              + "; "
              + effect);
    }
  }
}
