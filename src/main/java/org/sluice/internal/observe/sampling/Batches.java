package org.sluice.internal.observe.sampling;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.util.Doubles;

/**
 * The runs of a simulation, summed in a fixed number of batches. Batches are independent, so the
 * variance among them gives the standard error of anything that is read from the mean curve, and
 * memory does not grow with the runs. Run r is in batch {@code r mod count}.
 */
public final class Batches {
  private static final int MAXIMUM = 32;
  private static final int MIN_COUNT = 4;
  private static final double MAX_BYTES = 256e6;

  private final ObservationTimes observations;
  private final int queues;

  /**
   * For each batch, two sums for each cell and queue: of the changes in length, and of each change
   * times its time. Cell k ends at observation time k. After the last cell come the lengths at time
   * 0.
   */
  private final double[][] sums;

  private int runs;

  /** Each batch has room for {@code more} sums after those of the lengths. */
  public Batches(ObservationTimes observations, int queues, int mostRuns, int more) {
    this.observations = observations;
    this.queues = queues;
    sums =
        new double[Math.min(mostRuns, count(observations, queues, more))]
            [sumsOfLengths(observations, queues) + more];
  }

  public static int sumsOfLengths(ObservationTimes observations, int queues) {
    return 2 * (observations.size() + 1) * queues;
  }

  public static int count(ObservationTimes observations, int queues, int more) {
    return (int)
        Math.max(
            MIN_COUNT,
            Math.min(MAXIMUM, MAX_BYTES / (16.0 * observations.size() * queues + 8.0 * more)));
  }

  public ObservationTimes observations() {
    return observations;
  }

  public int count() {
    return sums.length;
  }

  /** The sums of one batch, for the one thread that adds its runs. */
  public double[] sumsOf(int batch) {
    return sums[batch];
  }

  public void setRuns(int total) {
    runs = total;
  }

  public int runs() {
    return runs;
  }

  /** How many batches hold a run. */
  public int filled() {
    return Math.min(runs, sums.length);
  }

  /** One sum, over all the runs. */
  public double total(int at) {
    double total = 0;
    for (double[] batch : sums) {
      total += batch[at];
    }
    return total;
  }

  /**
   * The standard error of a total over the runs, {@code sqrt(B / (B - 1) sum r_b^2)}, where r_b is
   * how far the part of batch b lies from its expected value.
   */
  public double standardError(IntToDoubleFunction residual) {
    double squares = 0;
    for (int b = 0; b < filled(); b++) {
      double own = residual.applyAsDouble(b);
      squares += own * own;
    }
    return Math.sqrt(squares * filled() / Math.max(1, filled() - 1));
  }

  /** The standard error of the mean, over the runs, of the total of some sums. */
  public double errorOf(int... places) {
    double[] totals = new double[filled()];
    Arrays.setAll(totals, b -> IntStream.of(places).mapToDouble(at -> sums[b][at]).sum());
    double mean = Doubles.sum(totals) / runs;
    return standardError(b -> totals[b] - mean * sizeOf(b)) / runs;
  }

  /**
   * The margin of that mean, if it counts customers. Rare ones come in clumps, of about the
   * variance over the mean, and a count of few clumps is skewed; with none the margin is the rule
   * of three.
   */
  public double marginOfCount(int... places) {
    double error = errorOf(places);
    double mean = Math.abs(IntStream.of(places).mapToDouble(this::total).sum()) / runs;
    return Confidence.ofChosen(filled()) * error
        + 3 * Math.max(1.0 / runs, mean > 0 ? error * error / mean : 0);
  }

  /** How many runs a batch holds. */
  public int sizeOf(int batch) {
    return (runs - batch + sums.length - 1) / sums.length;
  }

  /** The batch means of the k-th reported queue. */
  public BatchMeans of(int k) {
    int[] sizes = IntStream.range(0, filled()).map(this::sizeOf).toArray();
    Sampled[] means = new Sampled[sizes.length];
    Arrays.setAll(means, b -> integrate(sums[b], k, sizes[b]));
    return new BatchMeans(observations, means, sizes);
  }

  /** A change by d at time s adds {@code d (end - s)} to the area of the cell that holds it. */
  private Sampled integrate(double[] batch, int k, int size) {
    double[] times = observations.times();
    Sampled mean = Sampled.blank(times.length);
    double level = batch[2 * (times.length * queues + k)];
    double area = 0;
    mean.value()[0] = level / size;
    for (int cell = 1; cell < times.length; cell++) {
      double change = batch[2 * (cell * queues + k)];
      area +=
          level * (times[cell] - times[cell - 1])
              + change * times[cell]
              - batch[2 * (cell * queues + k) + 1];
      level += change;
      mean.value()[cell] = level / size;
      mean.area()[cell] = area / size;
    }
    return mean;
  }
}
