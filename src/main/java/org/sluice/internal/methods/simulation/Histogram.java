package org.sluice.internal.methods.simulation;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.observe.waits.ArrivalDistribution;

/** Counts of lengths: one by one up to 1024, and above in bins a fifth of a percent wide. */
final class Histogram {
  private static final int FINE = 1024;
  private static final double ROUNDING = 1e-9;

  private int low;
  private int[] counts = {};

  void add(int length) {
    int shift = length < FINE ? 0 : 22 - Integer.numberOfLeadingZeros(length);
    addToBin(shift * FINE / 2 + (length >> shift), 1);
  }

  private void addToBin(int bin, int count) {
    if (bin < low || bin >= low + counts.length) {
      widen(bin);
    }
    counts[bin - low] += count;
  }

  private void widen(int bin) {
    int margin = 4 + counts.length / 2;
    int newLow = counts.length == 0 || bin < low ? Math.max(0, bin - margin) : low;
    int newEnd = counts.length == 0 || bin >= low ? bin + margin : low + counts.length;
    int[] wider = new int[newEnd - newLow];
    System.arraycopy(counts, 0, wider, counts.length == 0 ? 0 : low - newLow, counts.length);
    low = newLow;
    counts = wider;
  }

  void addAll(Histogram other) {
    for (int k = 0; k < other.counts.length; k++) {
      if (other.counts[k] > 0) {
        addToBin(other.low + k, other.counts[k]);
      }
    }
  }

  private static int lengthOf(int bin) {
    int shift = bin < FINE ? 0 : bin / (FINE / 2) - 1;
    return ((bin - shift * FINE / 2) << shift) + ((1 << shift) >> 1);
  }

  double total() {
    long total = 0;
    for (int count : counts) {
      total += count;
    }
    return (double) total;
  }

  int percentile(double level) {
    double wanted = level * total() - ROUNDING;
    int k = 0;
    for (long below = counts[0]; below < wanted; ) {
      below += counts[++k];
    }
    return lengthOf(low + k);
  }

  double expect(IntToDoubleFunction function) {
    double sum = 0;
    for (int k = 0; k < counts.length; k++) {
      sum += counts[k] == 0 ? 0 : counts[k] * function.applyAsDouble(lengthOf(low + k));
    }
    return sum / total();
  }

  ArrivalDistribution seen() {
    int[] used = IntStream.range(0, counts.length).filter(k -> counts[k] > 0).toArray();
    return ArrivalDistribution.normalised(
        IntStream.of(used).mapToDouble(k -> lengthOf(low + k)).toArray(),
        IntStream.of(used).mapToDouble(k -> counts[k]).toArray());
  }

  double spread() {
    double mean = expect(n -> n);
    return Math.sqrt(expect(n -> (n - mean) * (n - mean)));
  }
}
