package org.sluice.internal.observe.waits;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.util.Doubles;

/**
 * How many others an admitted customer finds, as weighted lengths in rising order. Lengths far
 * beyond the servers stand for several neighbours, and need not be whole.
 */
public record ArrivalDistribution(double[] lengths, double[] weights) {
  /** With more than this many waiting ahead, the wait is nearly a gamma variable. */
  static final int FAR = 250;

  private static final int FAR_CELLS = 64;
  private static final double NEGLIGIBLE = 1e-9;

  public static ArrivalDistribution of(LengthDistribution distribution, int servers) {
    Doubles lengths = new Doubles();
    Doubles weights = new Doubles();
    double near = (double) servers + FAR;
    double least = NEGLIGIBLE * distribution.expect(n -> 1);
    int wide =
        1 + (int) Math.max(0, distribution.high() - Math.max(near, distribution.low())) / FAR_CELLS;
    for (int cell = 0; cell < distribution.cells(); ) {
      int first = distribution.edge(cell);
      double mass = 0;
      double moment = 0;
      for (int end = first + (first < near ? 1 : wide);
          cell < distribution.cells() && distribution.edge(cell) < end;
          cell++) {
        mass += Math.max(0, distribution.mass(cell));
        moment +=
            Math.max(0, distribution.mass(cell))
                * (distribution.edge(cell) + distribution.edge(cell + 1) - 1)
                / 2;
      }
      // A wait behind few customers tells one length from the next.
      int size = distribution.edge(cell) - first;
      int points = first < near && first + size > servers && size <= FAR ? size : 1;
      for (int k = 0; k < points && mass > least; k++) {
        lengths.add(points == size ? first + k : moment / mass);
        weights.add(mass / points);
      }
    }
    // The tail is geometric: each stretch of it has the same shape as the whole.
    double excess = Math.max(0, distribution.tailMean() - distribution.high() - 1);
    double decay = Math.log1p(1 / excess);
    double start = distribution.high() + 1.0;
    for (double rest = distribution.tailMass(); rest > least; ) {
      double width =
          start < near && start - distribution.high() < 4 * FAR
              ? 1
              : Math.ceil(Math.max(1, excess / 8));
      double beyond = Math.exp(-decay * width);
      lengths.add(width == 1 ? start : start + excess - width * beyond / (1 - beyond));
      weights.add(rest * (1 - beyond));
      rest *= beyond;
      start += width;
    }
    return normalised(lengths.toArray(), weights.toArray());
  }

  /** Weights that need not add up to 1. */
  public static ArrivalDistribution normalised(double[] lengths, double[] weights) {
    double total = Doubles.sum(weights);
    return total > 0
        ? new ArrivalDistribution(
            lengths, DoubleStream.of(weights).map(weight -> weight / total).toArray())
        : always(0);
  }

  public static ArrivalDistribution always(double length) {
    return new ArrivalDistribution(new double[] {length}, new double[] {1});
  }

  /**
   * Those of these lengths at which an arrival joins. At a queue that is always full it is last.
   */
  public ArrivalDistribution admitted(Queue queue) {
    double[] joining = new double[weights.length];
    Arrays.setAll(joining, k -> weights[k] * queue.admits((int) lengths[k]));
    return Doubles.sum(joining) > 0
        ? normalised(lengths, joining)
        : always(Math.max(0, lengths[0] - 1));
  }

  public double expect(DoubleUnaryOperator function) {
    double sum = 0;
    for (int k = 0; k < lengths.length; k++) {
      sum += weights[k] * function.applyAsDouble(lengths[k]);
    }
    return sum;
  }

  double variance() {
    double mean = expect(n -> n);
    return expect(n -> (n - mean) * (n - mean));
  }

  double greatest() {
    return lengths[lengths.length - 1];
  }

  /**
   * With the same mean and a smaller variance. A distribution that is much narrower than its steady
   * shape is a sum of many small changes, so it is taken to be nearly normal.
   */
  ArrivalDistribution narrowed(double variance, double capacity) {
    double own = variance();
    if (!(variance < own)) {
      return this;
    }
    double mean = expect(n -> n);
    double kept = variance / own;
    TreeMap<Double, Double> points = new TreeMap<>();
    for (int k = 0; k < lengths.length; k++) {
      points.merge(mean + (lengths[k] - mean) * Math.sqrt(kept), kept * weights[k], Double::sum);
    }
    double step = 0.2;
    for (int k = -25; k <= 25; k++) {
      double z = k * step;
      double length = Math.max(0, Math.min(capacity, mean + z * Math.sqrt(variance)));
      points.merge(
          length, (1 - kept) * step * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI), Double::sum);
    }
    return normalised(
        points.keySet().stream().mapToDouble(n -> n).toArray(),
        points.values().stream().mapToDouble(p -> p).toArray());
  }
}
