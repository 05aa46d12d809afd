package org.sluice.internal.report.text;

import java.util.Optional;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Table;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.util.Doubles;

/** A peak with a flat top, on which the time of the very highest value means little. */
record Plateau(double from, double to) {
  /** The top is within this fraction of the rise from the peak. */
  private static final double TOP = 0.05;

  /** It is this fraction of the width at half the rise, or more. A sine's top has 0.29. */
  private static final double FLAT = 0.7;

  private static final int MIN_STEPS = 4;

  /** For the k-th reported queue, if it comes down again within the run. */
  static Optional<Plateau> of(Analysis analysis, int k) {
    Measures measures = analysis.measures();
    Table means = analysis.best().trajectory().means();
    double[] times = analysis.problem().times();
    double peak = measures.peak()[k];
    double rise = peak - Math.max(measures.first()[k], measures.last()[k]);
    int at = Math.max(0, Doubles.floorIndex(times, measures.peakTime()[k]));
    int[] top = above(means, k, at, times.length, peak - TOP * rise);
    int[] half = above(means, k, at, times.length, peak - rise / 2);
    return rise > 2 * TOP * Math.max(1, peak)
            && top[1] - top[0] >= Math.max(MIN_STEPS, FLAT * (half[1] - half[0]))
        ? Optional.of(new Plateau(times[top[0]], times[top[1]]))
        : Optional.empty();
  }

  /** The first and the last of the outputs around this one that pass the level. */
  private static int[] above(Table means, int k, int at, int outputs, double level) {
    int first = at;
    while (first > 0 && means.get(first - 1, k) > level) {
      first--;
    }
    int last = at;
    while (last + 1 < outputs && means.get(last + 1, k) > level) {
      last++;
    }
    return new int[] {first, last};
  }
}
