package org.sluice.internal.observe.waits;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.util.Doubles;

/**
 * The waiting and sojourn times of one queue's customers, or the latencies of one journey's.
 *
 * @param series at the output times
 * @param total over all who arrive during the run
 * @param tenths over each tenth of the run, which is where methods are compared
 * @param periods by interval, if those were asked for
 */
public record Experience(
    Map<Series, Curve> series, Cohort total, List<Cohort> tenths, List<Period> periods) {
  public static final int PARTS = 10;
  public static final int FIRST_LATE = (int) Math.round(Statistic.WARM_UP * PARTS);

  /** A series, and its extremes between the output times too. NaN stands for no value. */
  public record Curve(
      double[] values, double peak, double peakTime, double lowest, double lowestTime) {
    /** Whether the peak is brief, and passes every output by more than this fraction of it. */
    public boolean spikes(double fraction) {
      double highest = DoubleStream.of(values).filter(Double::isFinite).max().orElse(Double.NaN);
      return peak - highest > fraction * Math.abs(peak) && peak > 1e-8;
    }

    /**
     * From values at more times, of which the {@code outputs} are kept. Only the {@code eligible}
     * ones can be extremes.
     */
    public static Curve of(double[] times, double[] all, int[] outputs, IntPredicate eligible) {
      int top = -1;
      int bottom = -1;
      for (int k = 0; k < all.length; k++) {
        if (!Double.isNaN(all[k]) && eligible.test(k)) {
          top = top < 0 || all[k] > all[top] ? k : top;
          bottom = bottom < 0 || all[k] < all[bottom] ? k : bottom;
        }
      }
      double[] values = IntStream.of(outputs).mapToDouble(k -> all[k]).toArray();
      return top < 0
          ? new Curve(values, Double.NaN, Double.NaN, Double.NaN, Double.NaN)
          : new Curve(values, all[top], times[top], all[bottom], times[bottom]);
    }
  }

  /** Those who arrive after the first tenths of the run, which serve as its warm-up. */
  public Cohort late() {
    double[] sums = new double[total.sums().length];
    tenths.stream().skip(FIRST_LATE).forEach(tenth -> Doubles.addMultiple(sums, 1, tenth.sums()));
    return new Cohort(sums);
  }

  public Curve curve(Series kind) {
    return Objects.requireNonNull(series.get(kind));
  }
}
