package org.sluice.internal.observe;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.Sampled;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.process.Flow;

/**
 * What one method found, for the reported queues.
 *
 * @param peaks each series' highest value for each queue, between the output times too
 * @param lows the lowest values likewise
 * @param waits null unless they were asked for
 * @param totals for each queue, each {@link Flow} summed over the run; empty without details
 * @param facts how the solve went, by the name that each has in JSON
 * @param sampled an ODE's means in the form that a simulation checks, if that was asked for
 * @param runs what only a simulation has
 */
public record Trajectory(
    Map<Series, Table> series,
    Map<Series, double[]> peaks,
    Map<Series, double[]> peakTimes,
    Map<Series, double[]> lows,
    @Nullable Waits waits,
    Responses responses,
    Measures measures,
    double[][] totals,
    Map<String, Object> facts,
    List<Finding> warnings,
    Sampled @Nullable [] sampled,
    @Nullable Runs runs) {

  /**
   * What only a simulation has.
   *
   * @param error a bound, at 95% confidence, on the error of the means; NaN if runs are too few
   * @param paths a few single runs
   * @param margins half the width of a 95% confidence interval on each statistic
   */
  public record Runs(
      int count,
      double error,
      Batches batches,
      List<Table> paths,
      @Nullable Collapse collapse,
      Map<Statistic, Double> margins) {}

  /**
   * Runs in which, at the end, a queue with a deadline is far behind or nearly all of a client's
   * attempts fail.
   *
   * @param queue its index in the model; for a client, that of the longest queue on its way
   * @param client its index in the model, or -1
   * @param margin the half-width of a 95% confidence interval on that fraction
   * @param halfBy the time by which half of those runs had fallen behind for good
   */
  public record Collapse(int queue, int client, double fraction, double margin, double halfBy) {}

  /**
   * One series of the k-th queue, with its peak. It has no values if the method does not give it.
   */
  public Experience.Curve curve(Series kind, int k) {
    Table table = series.get(kind);
    ToDoubleFunction<Map<Series, double[]>> own =
        all -> all.containsKey(kind) ? all.get(kind)[k] : Double.NaN;
    boolean mean = kind == Series.MEAN;
    return new Experience.Curve(
        table == null ? new double[0] : table.column(k),
        mean ? measures.peak()[k] : own.applyAsDouble(peaks),
        mean ? measures.peakTime()[k] : own.applyAsDouble(peakTimes),
        own.applyAsDouble(lows),
        Double.NaN);
  }

  public Table means() {
    return requireNonNull(series.get(Series.MEAN));
  }

  public List<Table> paths() {
    return runs == null ? List.of() : runs.paths;
  }

  public @Nullable Collapse collapse() {
    return runs == null ? null : runs.collapse;
  }
}
