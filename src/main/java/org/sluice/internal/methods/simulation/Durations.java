package org.sluice.internal.methods.simulation;

/** Counts of times, in bins that are about 2% wide. */
final class Durations {
  /** A double's leading bits number 32 bins to each doubling. */
  private static final int SHIFT = 47;

  private long zeros;
  private int low;
  private int[] counts = {};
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

  private void addToBin(int bin, int count) {
    if (bin < low || bin >= low + counts.length) {
      int newLow = counts.length == 0 || bin < low ? bin - 16 : low;
      int[] wider =
          new int[(counts.length == 0 || bin >= low ? bin + 16 : low + counts.length) - newLow];
      System.arraycopy(counts, 0, wider, counts.length == 0 ? 0 : low - newLow, counts.length);
      low = newLow;
      counts = wider;
    }
    counts[bin - low] += count;
  }

  void addAll(Durations other) {
    zeros += other.zeros;
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
    for (int k = other.counts.length - 1; k >= 0; k--) {
      if (other.counts[k] > 0) {
        addToBin(other.low + k, other.counts[k]);
      }
    }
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
