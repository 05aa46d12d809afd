package org.sluice.internal.methods.simulation;

/** Counts of times, in bins that are about 2% wide. */
final class TimeHistogram extends Histogram {
  /** A double's leading bits number 32 bins to each doubling. */
  private static final int SHIFT = 47;

  private long zeros;

  private double least = Double.POSITIVE_INFINITY;
  private double greatest;

  void add(double time) {
    if (time <= 0) {
      zeros++;
      return;
    }
    least = Math.min(least, time);
    greatest = Math.max(greatest, time);
    addToBin((int) (Double.doubleToRawLongBits(time) >>> SHIFT), 1);
  }

  void merge(TimeHistogram other) {
    zeros += other.zeros;
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
    addAll(other);
  }

  /** {@code total} is how many were counted. */
  double percentile(double level, double total) {
    double wanted = level * total - (double) zeros;
    for (int k = 0; k < counts.length && wanted > 0; k++) {
      if (wanted <= counts[k]) {
        double from = Math.max(least, Double.longBitsToDouble((long) (low + k) << SHIFT));
        double to = Math.min(greatest, Double.longBitsToDouble((low + k + 1L) << SHIFT));
        return from + (to - from) * wanted / counts[k];
      }
      wanted -= counts[k];
    }
    return wanted > 0 ? greatest : 0;
  }
}
