package org.sluice.internal.methods.simulation;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.observe.waits.ArrivalDistribution;

/** Counts of lengths: one by one up to 1024, and above in bins a fifth of a percent wide. */
final class LengthHistogram extends Histogram {
  private static final int FINE = 1024;
  private static final double ROUNDING = 1e-9;

  void add(int length) {
    int shift = length < FINE ? 0 : 22 - Integer.numberOfLeadingZeros(length);
    addToBin(shift * FINE / 2 + (length >> shift), 1);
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

  ArrivalDistribution distribution() {
    int[] used = IntStream.range(0, counts.length).filter(k -> counts[k] > 0).toArray();
    return ArrivalDistribution.normalised(
        IntStream.of(used).mapToDouble(k -> lengthOf(low + k)).toArray(),
        IntStream.of(used).mapToDouble(k -> counts[k]).toArray());
  }

  double standardDeviation() {
    double mean = expect(n -> n);
    return Math.sqrt(expect(n -> (n - mean) * (n - mean)));
  }
}
