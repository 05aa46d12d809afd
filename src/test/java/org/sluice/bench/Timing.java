package org.sluice.bench;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Wall-clock timing of work too long for JMH. */
final class Timing {
  private Timing() {}

  /** The median of this many calls, in seconds, after as many to warm up. */
  static double median(int calls, DoubleSupplier seconds) {
    double[] all = DoubleStream.generate(seconds).limit(2L * calls).toArray();
    return median(Arrays.copyOfRange(all, calls, all.length));
  }

  static double median(double[] values) {
    double[] sorted = DoubleStream.of(values).sorted().toArray();
    return (sorted[values.length / 2] + sorted[(values.length - 1) / 2]) / 2;
  }

  static double of(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return (System.nanoTime() - began) / 1e9;
  }

  static void row(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
