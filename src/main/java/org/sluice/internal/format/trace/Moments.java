package org.sluice.internal.format.trace;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.model.Clock;
import org.sluice.internal.util.Ints;

/**
 * The times of a file's rows, in the model's unit.
 *
 * @param widths how long each row lasts, if the file gives ranges; else empty
 * @param clock what the time 0 among them stands for; null if they are plain numbers
 */
public record Moments(double[] times, double[] widths, int[] lines, @Nullable Clock clock) {
  /** The rows at these places, in this order. */
  Moments pick(int[] places) {
    double[] picked = ranges() ? pick(widths, places) : widths;
    return new Moments(pick(times, places), picked, pick(lines, places), clock);
  }

  Moments converted(Unit from, Unit to) {
    UnaryOperator<double[]> convert =
        all -> DoubleStream.of(all).map(t -> from.in(to, t)).toArray();
    return new Moments(convert.apply(times), convert.apply(widths), lines, clock);
  }

  /** Whether each row says how long it lasts. */
  public boolean ranges() {
    return widths.length > 0;
  }

  static double[] pick(double[] values, int[] places) {
    return IntStream.of(places).mapToDouble(k -> values[k]).toArray();
  }

  static int[] pick(int[] values, int[] places) {
    return IntStream.of(places).map(k -> values[k]).toArray();
  }

  /** The places, in order of their times. */
  static int[] rising(double[] times, int[] places) {
    return IntStream.range(1, places.length).allMatch(k -> times[places[k]] >= times[places[k - 1]])
        ? places
        : IntStream.of(places)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> times[k]))
            .mapToInt(k -> k)
            .toArray();
  }

  /** The places of each series' rows, given the series of each row. */
  static List<int[]> bySeries(int[] series) {
    Map<Integer, Ints> rows = new LinkedHashMap<>();
    for (int k = 0; k < series.length; k++) {
      rows.computeIfAbsent(series[k], key -> new Ints()).add(k);
    }
    return rows.values().stream().map(Ints::toArray).toList();
  }

  /** The steps between neighbours in time that differ, in rising order of size. */
  static double[] spacings(double[] times) {
    double[] steps = times.clone();
    Arrays.sort(steps);
    int count = 0;
    for (int k = 1; k < steps.length; k++) {
      steps[count] = steps[k] - steps[k - 1];
      count += steps[count] > 0 ? 1 : 0;
    }
    Arrays.sort(steps, 0, count);
    return Arrays.copyOf(steps, count);
  }

  /** Of the spacings within each series; NaN if there is none. */
  static double medianSpacing(List<double[]> series) {
    double[] spacings =
        series.stream().map(Moments::spacings).flatMapToDouble(DoubleStream::of).sorted().toArray();
    return spacings.length == 0 ? Double.NaN : spacings[(spacings.length - 1) / 2];
  }
}
