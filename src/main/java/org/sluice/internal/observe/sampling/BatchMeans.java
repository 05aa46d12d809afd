package org.sluice.internal.observe.sampling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sluice.internal.util.Doubles;

/** One queue's mean curve in each batch, from which any linear reading gets a standard error. */
public final class BatchMeans {
  /**
   * Something read from the mean curve.
   *
   * @param deviations each batch's departure from it, scaled so that their norm is the standard
   *     error
   */
  public record Reading(Window window, double value, double error, double[] deviations) {
    /**
     * How often the error crosses 0 between this reading and a neighbour: {@code arccos(rho) / pi}.
     */
    double crossingsFrom(Reading other) {
      double product = error * other.error;
      double correlation = product > 0 ? Doubles.dot(deviations, other.deviations) / product : 0;
      return Math.acos(Math.max(-1, Math.min(1, correlation))) / Math.PI;
    }

    /** The standard error of the difference from another reading of the same runs. */
    public double errorAgainst(Reading other) {
      double sum = 0;
      for (int b = 0; b < deviations.length; b++) {
        double difference = deviations[b] - other.deviations[b];
        sum += difference * difference;
      }
      return Math.sqrt(sum);
    }
  }

  private static final int MANY_RUNS = 100;
  private static final int NEIGHBOURS = 3;
  private static final double FARTHEST_STEP = 0.01;

  private final double runs;
  private final ObservationTimes observations;
  private final Sampled mean;
  private final int batches;
  private final int[] sizes;

  /** {@code sqrt(n_b / ((B - 1) N))}, for a batch of n_b among N runs in B batches. */
  private final double[] scales;

  /** The scaled deviations of the value and the area, by observation time and then by batch. */
  private final double[] ofValue;

  private final double[] ofArea;

  BatchMeans(ObservationTimes observations, Sampled[] means, int[] sizes) {
    this.observations = observations;
    this.sizes = sizes;
    batches = means.length;
    runs = IntStream.of(sizes).sum();
    mean = Sampled.blank(observations.size());
    scales = new double[batches];
    for (int b = 0; b < batches; b++) {
      Doubles.addMultiple(mean.value(), sizes[b], means[b].value());
      Doubles.addMultiple(mean.area(), sizes[b], means[b].area());
      scales[b] = Math.sqrt(sizes[b] / (Math.max(1, batches - 1) * runs));
    }
    Arrays.setAll(mean.value(), k -> mean.value()[k] / runs);
    Arrays.setAll(mean.area(), k -> mean.area()[k] / runs);
    ofValue = new double[observations.size() * batches];
    ofArea = new double[ofValue.length];
    for (int b = 0; b < batches; b++) {
      for (int k = 0; k < observations.size(); k++) {
        ofValue[k * batches + b] = scales[b] * (means[b].value()[k] - mean.value()[k]);
        ofArea[k * batches + b] = scales[b] * (means[b].area()[k] - mean.area()[k]);
      }
    }
  }

  public ObservationTimes observations() {
    return observations;
  }

  boolean few() {
    return runs < MANY_RUNS;
  }

  double runs() {
    return runs;
  }

  public int batches() {
    return batches;
  }

  public Reading read(Window window) {
    double[] deviations = new double[batches];
    int low = window.low() * batches;
    int middle = window.middle() * batches;
    int high = window.high() * batches;
    for (int b = 0; b < batches; b++) {
      deviations[b] =
          low == high
              ? ofValue[low + b]
              : window.ofLow() * ofArea[low + b]
                  + window.ofMiddle() * ofArea[middle + b]
                  + window.ofHigh() * ofArea[high + b];
    }
    return new Reading(
        window, window.read(mean), Math.sqrt(Doubles.dot(deviations, deviations)), deviations);
  }

  /**
   * What is missing from a reading's variance, going by the median of like windows around it. With
   * few runs, lengths that happen to be short also have little variance, and would pass for
   * precise.
   */
  double understatedVariance(Reading reading) {
    if (!few()) {
      return 0;
    }
    double from = observations.times()[reading.window.low()];
    double to = observations.times()[reading.window.high()];
    double step =
        Math.min(
            Math.max(to - from, observations.until() / ObservationTimes.CELLS),
            FARTHEST_STEP * observations.until());
    double[] errors = new double[2 * NEIGHBOURS + 1];
    // At either end of the run, the neighbours are all on one side.
    double first =
        Math.max(
            -from, Math.min(-NEIGHBOURS * step, observations.until() - to - 2 * NEIGHBOURS * step));
    Arrays.setAll(errors, k -> average(from + first + k * step, to + first + k * step).error);
    Arrays.sort(errors);
    return Math.max(0, errors[NEIGHBOURS] * errors[NEIGHBOURS] - reading.error * reading.error);
  }

  public Reading average(double from, double to) {
    return read(Window.between(observations, from, to));
  }

  /** What a reading would be from only every {@code folds}-th batch, starting with {@code fold}. */
  double within(Reading reading, int fold, int folds) {
    double sum = 0;
    double size = 0;
    for (int b = fold; b < batches; b += folds) {
      sum += sizes[b] * reading.deviations[b] / scales[b];
      size += sizes[b];
    }
    return reading.value + sum / size;
  }
}
