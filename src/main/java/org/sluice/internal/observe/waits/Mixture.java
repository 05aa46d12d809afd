package org.sluice.internal.observe.waits;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * Gathers sums and mixtures of {@link TimeDistribution}s in fine logarithmic bins, and merges those
 * into a distribution of about eighty cells. Means are kept exactly.
 */
final class Mixture {
  /** A double's leading bits number 128 bins to each doubling. */
  private static final int SHIFT = 45;

  private static final int BINS = 128 * 28;
  private static final double WIDEST = 0.025;

  /** In the tail a cell holds this share of what is left, down to a least probability. */
  private static final double TAIL = 0.15;

  private static final double MINIMUM = 2e-5;

  private final double[] mass = new double[BINS];
  private final double[] moment = new double[BINS];
  private final double[] sharp = new double[BINS];
  private long first;

  /** Starts afresh, for times up to about this. */
  Mixture begin(double greatest) {
    first = (Double.doubleToRawLongBits(4 * greatest) >>> SHIFT) - BINS + 1;
    return this;
  }

  /**
   * Adds the distribution, moved later by {@code delay}, which is an {@code atom} or the mean of a
   * cell.
   */
  void add(TimeDistribution distribution, double weight, double delay, boolean atom) {
    Work.spend(4.0 * distribution.mass.length);
    for (int k = 0; k < distribution.mass.length; k++) {
      double time = delay + distribution.centre[k];
      double share = weight * distribution.mass[k];
      int bin =
          time == 0
              ? 0
              : (int)
                  Math.max(
                      1, Math.min(BINS - 1, (Double.doubleToRawLongBits(time) >>> SHIFT) - first));
      mass[bin] += share;
      moment[bin] += share * time;
      sharp[bin] += atom && distribution.low[k] == distribution.high[k] ? share : 0;
    }
  }

  void add(TimeDistribution distribution, double weight) {
    add(distribution, weight, 0, true);
  }

  /** Adds the sum of a time and a second one, whose distribution depends on the first. */
  void addSum(TimeDistribution distribution, DoubleFunction<TimeDistribution> then) {
    for (int k = 0; k < distribution.mass.length; k++) {
      add(
          then.apply(distribution.centre[k]),
          distribution.mass[k],
          distribution.centre[k],
          distribution.low[k] == distribution.high[k]);
    }
  }

  /**
   * The distribution of all that was added. A cell ends halfway to the next bin that holds
   * anything.
   */
  TimeDistribution take() {
    Work.spend(3.0 * BINS);
    int[] used = IntStream.range(0, BINS).filter(bin -> mass[bin] > 0).toArray();
    double total = Doubles.sum(mass);
    TimeDistribution.Builder cells = new TimeDistribution.Builder();
    double rest = total;
    for (int k = 0; k < used.length; ) {
      double from = edge(used, k, -1);
      double room = Math.max(MINIMUM * total, Math.min(WIDEST * total, TAIL * rest));
      double held = 0;
      double sum = 0;
      do {
        held += mass[used[k]];
        sum += moment[used[k]];
        k++;
      } while (k < used.length && held + mass[used[k]] / 2 < room && used[k - 1] > 0);
      cells.add(from, edge(used, k - 1, 1), held, sum);
      rest -= held;
    }
    for (int bin : used) {
      mass[bin] = 0;
      moment[bin] = 0;
      sharp[bin] = 0;
    }
    return cells.build();
  }

  private double edge(int[] used, int k, int side) {
    int bin = used[k];
    double centre = moment[bin] / mass[bin];
    if (bin == 0 || 2 * sharp[bin] > mass[bin] || used.length == 1) {
      return centre;
    }
    boolean outermost = k + side < 0 || k + side == used.length;
    int other = used[outermost ? k - side : k + side];
    double gap = Math.abs(moment[other] / mass[other] - centre);
    return Math.max(0, centre + side * (outermost ? Math.min(gap / 2, centre / 8) : gap / 2));
  }
}
