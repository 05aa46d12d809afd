package org.sluice.internal.format.trace;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Clock;

/**
 * The times of a file's rows, in the model's unit.
 *
 * @param widths how long each row lasts, if the file gives ranges; else empty
 * @param clock what the time 0 among them stands for; null if they are plain numbers
 */
public record Moments(double[] times, double[] widths, int[] lines, @Nullable Clock clock) {
  /** The rows at these places, in this order. */
  Moments pick(int[] places) {
    return new Moments(
        pick(times, places),
        widths.length < times.length ? new double[0] : pick(widths, places),
        IntStream.of(places).map(k -> lines[k]).toArray(),
        clock);
  }

  static double[] pick(double[] values, int[] places) {
    return IntStream.of(places).mapToDouble(k -> values[k]).toArray();
  }

  /** The steps between times that differ, in rising order of size. */
  static double[] spacings(double[] rising) {
    return IntStream.range(1, rising.length)
        .mapToDouble(k -> rising[k] - rising[k - 1])
        .filter(gap -> gap > 0)
        .sorted()
        .toArray();
  }

  /** NaN if all the times are the same. */
  static double medianSpacing(double[] rising) {
    double[] spacings = spacings(rising);
    return spacings.length == 0 ? Double.NaN : spacings[(spacings.length - 1) / 2];
  }
}
