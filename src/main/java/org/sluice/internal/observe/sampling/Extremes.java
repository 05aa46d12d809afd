package org.sluice.internal.observe.sampling;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.observe.waits.Experience;

/**
 * The highest and the lowest value of a simulated series. The highest of many noisy values is too
 * high, so it is averaged with its neighbours that sampling error cannot tell from it.
 */
public record Extremes(ObservationTimes observations, int batches) {
  /** Values this many standard errors below the highest are the same plateau. */
  private static final double PLATEAU = 4;

  /** A margin allows for this many comparisons. */
  private static final int COMPARISONS = 5;

  /**
   * The curve through values at some observation times, with these standard errors. Only the {@code
   * eligible} can be extremes. {@code margins} is told those of the "peak" and the "lowest".
   */
  public Experience.Curve curve(
      int[] points,
      double[] values,
      double[] errors,
      IntPredicate eligible,
      ObjDoubleConsumer<String> margins) {
    double[] heights =
        IntStream.range(0, values.length)
            .mapToDouble(k -> eligible.test(k) ? values[k] : Double.NaN)
            .toArray();
    double[] depths = DoubleStream.of(heights).map(value -> -value).toArray();
    int top = top(heights, errors);
    int bottom = top(depths, errors);
    margins.accept("peak", Confidence.forAll(COMPARISONS, batches) * errors[top]);
    margins.accept("lowest", Confidence.forAll(COMPARISONS, batches) * errors[bottom]);
    Experience.Curve raw = observations.curve(points, values, eligible);
    double[] times = observations.timesOf(points);
    return Double.isNaN(heights[top])
        ? raw
        : new Experience.Curve(
            raw.values(),
            plateau(heights, top, errors[top]),
            times[top],
            0 - plateau(depths, bottom, errors[bottom]),
            times[bottom]);
  }

  /** Where the value is highest, less its standard error. */
  private static int top(double[] values, double[] errors) {
    int top = 0;
    for (int k = 1; k < values.length; k++) {
      top =
          values[k] - errors[k] > values[top] - errors[top]
                  || Double.isNaN(values[top] - errors[top])
              ? k
              : top;
    }
    return top;
  }

  private static double plateau(double[] values, int top, double error) {
    double rim = values[top] - PLATEAU * error;
    int from = top;
    while (from > 0 && values[from - 1] > rim) {
      from--;
    }
    int to = top + 1;
    while (to < values.length && values[to] > rim) {
      to++;
    }
    return Arrays.stream(values, from, to).average().orElseThrow();
  }
}
