package org.sluice.internal.observe.waits;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** In the tail a cell holds this fraction of what is left, down to a least probability. */
  private static final double TAIL = 0.15;

  private static final double MINIMUM = 2e-5;

  private final double[] mass = new double[BINS];
  private final double[] moment = new double[BINS];
  private final double[] atoms = new double[BINS];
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
      double probability = weight * distribution.mass[k];
      long bits = (Double.doubleToRawLongBits(time) >>> SHIFT) - first;
      int bin = time == 0 ? 0 : (int) Math.max(1, Math.min(BINS - 1, bits));
      mass[bin] += probability;
      moment[bin] += probability * time;
      atoms[bin] += atom && distribution.atom(k) ? probability : 0;
    }
  }

  void add(TimeDistribution distribution, double weight) {
    add(distribution, weight, 0, true);
  }

  /** Some distributions added together, in fewer cells. */
  TimeDistribution of(TimeDistribution... parts) {
    begin(Stream.of(parts).mapToDouble(TimeDistribution::greatest).max().orElseThrow());
    Stream.of(parts).forEach(part -> add(part, 1));
    return take();
  }

  /** Adds the sum of a time and a second one, whose distribution depends on the first. */
  void addSum(TimeDistribution distribution, DoubleFunction<TimeDistribution> then) {
    for (int k = 0; k < distribution.mass.length; k++) {
      double time = distribution.centre[k];
      add(then.apply(time), distribution.mass[k], time, distribution.atom(k));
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
      double cell = 0;
      double sum = 0;
      do {
        cell += mass[used[k]];
        sum += moment[used[k]];
        k++;
      } while (k < used.length && cell + mass[used[k]] / 2 < room && used[k - 1] > 0);
      cells.add(from, edge(used, k - 1, 1), cell, sum);
      rest -= cell;
    }
    for (int bin : used) {
      mass[bin] = 0;
      moment[bin] = 0;
      atoms[bin] = 0;
    }
    return cells.build();
  }

  private double edge(int[] used, int k, int side) {
    int bin = used[k];
    double centre = moment[bin] / mass[bin];
    if (bin == 0 || 2 * atoms[bin] > mass[bin] || used.length == 1) {
      return centre;
    }
    boolean outermost = k + side < 0 || k + side == used.length;
    int other = used[outermost ? k - side : k + side];
    double distance = Math.abs(moment[other] / mass[other] - centre);
    return Math.max(
        0, centre + side * (outermost ? Math.min(distance / 2, centre / 8) : distance / 2));
  }
}
