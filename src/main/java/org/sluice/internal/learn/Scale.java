package org.sluice.internal.learn;

import java.util.stream.DoubleStream;

/** A column's values as a queue's load: {@code value = offset + span * load}. */
record Scale(String column, double offset, double span, double mean, double spread) {
  /**
   * The training values fill loads up to a half, which leaves room to go beyond them on both sides.
   */
  static Scale of(String column, double[] values) {
    double least = DoubleStream.of(values).min().orElseThrow();
    double most = DoubleStream.of(values).max().orElseThrow();
    double range = most > least ? most - least : Math.max(1, Math.abs(most));
    double offset = least - range / 2;
    double mean = DoubleStream.of(values).average().orElseThrow();
    double variance =
        DoubleStream.of(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow();
    return new Scale(column, offset, 2 * (most - offset), mean, Math.sqrt(variance));
  }

  double load(double value) {
    return Math.max(0, Math.min(1, (value - offset) / span));
  }
}
