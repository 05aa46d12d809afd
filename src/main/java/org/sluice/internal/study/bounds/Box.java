package org.sluice.internal.study.bounds;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A range for each uncertain parameter. Corner c takes the high end of the k-th if bit k of c is
 * set.
 */
record Box(double[] low, double[] high) {
  int corners() {
    return 1 << low.length;
  }

  double[] corner(int number) {
    return IntStream.range(0, low.length)
        .mapToDouble(k -> (number >> k & 1) == 1 ? high[k] : low[k])
        .toArray();
  }

  double[] centre() {
    return IntStream.range(0, low.length).mapToDouble(k -> (low[k] + high[k]) / 2).toArray();
  }

  List<Box> halves(int side) {
    double[] lower = high.clone();
    double[] upper = low.clone();
    lower[side] = centre()[side];
    upper[side] = centre()[side];
    return List.of(new Box(low, lower), new Box(upper, high));
  }
}
