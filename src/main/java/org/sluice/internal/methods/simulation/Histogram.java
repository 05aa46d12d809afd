package org.sluice.internal.methods.simulation;

/** Counts in numbered bins. Only the range of bins that has been used takes memory. */
abstract class Histogram {
  /** The number of the first bin in {@link #counts}. */
  int low;

  int[] counts = {};

  final void addToBin(int bin, int count) {
    if (bin < low || bin >= low + counts.length) {
      widen(bin);
    }
    counts[bin - low] += count;
  }

  private void widen(int bin) {
    boolean empty = counts.length == 0;
    int margin = 4 + Math.min(counts.length / 2, 64);
    int newLow = empty || bin < low ? Math.max(0, bin - margin) : low;
    int[] wider = new int[(empty || bin >= low ? bin + margin : low + counts.length) - newLow];
    System.arraycopy(counts, 0, wider, empty ? 0 : low - newLow, counts.length);
    low = newLow;
    counts = wider;
  }

  final void addAll(Histogram other) {
    for (int k = 0; k < other.counts.length; k++) {
      if (other.counts[k] > 0) {
        addToBin(other.low + k, other.counts[k]);
      }
    }
  }
}
