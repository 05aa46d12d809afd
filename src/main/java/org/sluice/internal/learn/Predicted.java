package org.sluice.internal.learn;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.util.Doubles;

/**
 * Predictions from a trained network, with their errors where the true values are known.
 *
 * @param trained how many of the first rows it was trained on; 0 if it was only applied
 * @param actual by row and output; NaN where unknown
 */
public record Predicted(
    List<String> outputs, double[][] predicted, double[][] actual, int trained) {
  /** The rows that it was trained on, or the others. */
  public enum Part {
    TRAINING,
    TEST
  }

  /** The mean over rows of {@code |predicted - actual| / |actual|}, Nesti's (3.2.2). */
  public double relativeError(Part part) {
    return DoubleStream.of(relativeErrors(part)).average().orElse(Double.NaN);
  }

  /** The error that nine rows in ten stay within, which is how Nesti reports it. */
  public double relativeErrorOfMost(Part part) {
    double[] errors = DoubleStream.of(relativeErrors(part)).sorted().toArray();
    return errors.length == 0 ? Double.NaN : errors[(int) Math.ceil(0.9 * errors.length) - 1];
  }

  /** For each row whose true values are known, and not all 0. */
  public double[] relativeErrors(Part part) {
    return rows(part)
        .mapToDouble(row -> Math.sqrt(squaredError(row) / Doubles.dot(actual[row], actual[row])))
        .filter(Double::isFinite)
        .toArray();
  }

  public double rms(Part part) {
    return Math.sqrt(
        rows(part)
                .mapToDouble(this::squaredError)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN)
            / outputs.size());
  }

  public IntStream rows(Part part) {
    return part == Part.TRAINING
        ? IntStream.range(0, trained)
        : IntStream.range(trained, predicted.length);
  }

  private double squaredError(int row) {
    return IntStream.range(0, outputs.size())
        .mapToDouble(k -> Math.pow(predicted[row][k] - actual[row][k], 2))
        .sum();
  }

  public static double[] column(double[][] rows, int k) {
    return Stream.of(rows).mapToDouble(row -> row[k]).toArray();
  }
}
