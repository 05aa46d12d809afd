package org.sluice.internal.format.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.util.Words;

/** Chooses the bin in which a log's events are counted: the widest that keeps their bursts. */
record EventBins(double[] times) {
  /** An event this share of a bin before its edge is on the edge. */
  private static final double SLACK = 1e-9;

  /** Each bin is a step of the rate, and each step costs a solver time. */
  private static final int MOST_BINS = 20_000;

  private static final int PARTS = 5;

  /** Counts this many times as variable as Poisson's are bursts, if chance cannot explain it. */
  private static final double BURSTY = 2;

  private static final double DEVIATIONS = 4;

  /** The step to which times were rounded if many are equal, and else 0. */
  private double grain() {
    double[] spacings = Moments.spacings(times);
    return spacings.length > 0 && spacings.length < 0.9 * (times.length - 1)
        ? Double.parseDouble(Words.number(spacings[0], 6))
        : 0;
  }

  /** From about a thousandth of the span, down while that hides bursts. */
  double choose() {
    double grain = grain();
    double scale = grain > 0 ? grain : 1;
    double bin =
        Math.max(grain, scale * roundBelow((times[times.length - 1] - times[0]) / 1000 / scale));
    while (hidesBursts(bin)) {
      double finer = scale * roundBelow(0.9 * bin / scale);
      if (finer < grain || counts(finer).length > MOST_BINS) {
        break;
      }
      bin = finer;
    }
    return bin;
  }

  /** The greatest of 1, 2 or 5 times a power of ten that is at most this. */
  private static double roundBelow(double value) {
    double decade = Math.pow(10, Math.floor(Math.log10(value)));
    return decade * IntStream.of(5, 2).filter(step -> value >= step * decade).findFirst().orElse(1);
  }

  /**
   * Pearson's test of dispersion. Were the rate flat within each bin, its n events would fall into
   * its m parts by chance, and the sum of (count - n/m)^2 / (n/m) would be chi-squared with m - 1
   * degrees of freedom.
   */
  boolean hidesBursts(double bin) {
    double grain = grain();
    int parts =
        grain == 0
            ? PARTS
            : IntStream.of(PARTS, 3, 2)
                .filter(count -> whole(bin / count / grain) || bin / count > 20 * grain)
                .findFirst()
                .orElse(1);
    double statistic = 0;
    double freedom = 0;
    int first = 0;
    for (double[] counted : counts(bin)) {
      int[] inPart = new int[parts];
      for (int k = first; k < first + counted[1]; k++) {
        inPart[
            (int)
                Math.max(0, Math.min(parts - 1.0, (times[k] - counted[0]) / bin * parts + 1e-6))]++;
      }
      first += (int) counted[1];
      // The last bin is only partly covered by the log.
      if (counted[1] > 1 && first < times.length) {
        double expected = counted[1] / parts;
        statistic +=
            IntStream.of(inPart)
                .mapToDouble(count -> (count - expected) * (count - expected) / expected)
                .sum();
        freedom += parts - 1;
      }
    }
    double noise = DEVIATIONS * Math.sqrt(2 * freedom);
    return freedom > 0
        && statistic > freedom + Math.max(noise, Math.min((BURSTY - 1) * freedom, 10 * noise));
  }

  private static boolean whole(double ratio) {
    return ratio > 0.5 && Math.abs(ratio - Math.rint(ratio)) < 1e-4;
  }

  /** The start and the count of each bin that has events. */
  double[][] counts(double bin) {
    List<double[]> counts = new ArrayList<>();
    for (int first = 0, next = 0; first < times.length; first = next) {
      double index = Math.floor(times[first] / bin + SLACK);
      while (next < times.length && Math.floor(times[next] / bin + SLACK) == index) {
        next++;
      }
      counts.add(new double[] {index * bin, next - first});
    }
    return counts.toArray(double[][]::new);
  }
}
