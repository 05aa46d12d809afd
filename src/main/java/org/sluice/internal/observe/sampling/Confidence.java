package org.sluice.internal.observe.sampling;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.sluice.internal.util.Doubles;

/** Multiples of a standard error, by Student's distribution for a count of batches. */
public final class Confidence {
  /** With fewer batches than this, their variance says too little to bound anything. */
  public static final int MIN_BATCHES = 3;

  /** The probability that a bound may fail. */
  static final double RISK = 0.05;

  private static final double FALSE_ALARM = 1e-4;
  private static final Map<List<Number>, Double> KNOWN = new ConcurrentHashMap<>();

  private Confidence() {}

  static double above(double probability, int batches) {
    return batches < 2
        ? 0
        : KNOWN.computeIfAbsent(
            List.of(probability, batches),
            key -> new TDistribution(batches - 1).inverseCumulativeProbability(1 - probability));
  }

  /** For a bound on one value. */
  public static double twoSided(int batches) {
    return above(RISK / 2, batches);
  }

  /**
   * For a bound on a value that the runs themselves chose, as they do a window, or whose
   * distribution is skewed.
   */
  public static double ofChosen(int batches) {
    return forAll(2, batches);
  }

  /** The margin of the mean of some independent values. */
  public static double ofMean(double[] values) {
    double mean = Doubles.sum(values) / values.length;
    double squares = DoubleStream.of(values).map(value -> (value - mean) * (value - mean)).sum();
    return twoSided(values.length) * Math.sqrt(squares / (values.length - 1) / values.length);
  }

  /** For a bound on each of some values at once. */
  public static double forAll(int values, int batches) {
    return above(RISK / 2 / values, batches);
  }

  /**
   * For saying that a curve differs from the runs, with one false alarm in 20 among some curves
   * whose largest deviation is typically {@code typical}. The normal quantile z gives Student's as
   * {@code sqrt(v (exp(z^2 / (v - 1/2)) - 1))} (Wallace, 1959).
   */
  static double beyondLargest(double typical, int curves, int batches) {
    double squared = typical * typical + 2 * Math.log(curves / RISK);
    return Math.sqrt((batches - 1) * Math.expm1(squared / (batches - 1.5)));
  }

  /** For saying that two values differ, where thousands are compared. */
  public static double contradiction(int batches) {
    return above(FALSE_ALARM, batches);
  }

  /**
   * What is left of a difference once sampling error of this size is discounted: Breiman's
   * non-negative garrote.
   */
  static double beyond(double difference, double error) {
    return Math.abs(difference) <= error ? 0 : difference - error * error / difference;
  }
}
