package org.sluice.internal.observe.waits;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.observe.Series;

/**
 * The measure of error for waits. Customers are averaged over each tenth of the run. An error in a
 * fraction counts as it is, and an error in a time relative to that time's greatest value.
 */
public final class WaitErrors {
  public static final List<Series> OF_A_QUEUE =
      List.of(Series.WAIT, Series.STAY, Series.SERVICE_LEVEL);
  public static final List<Series> OF_A_JOURNEY =
      List.of(Series.LATENCY, Series.COMPLETED, Series.SERVICE_LEVEL);

  /**
   * A tenth with less than this fraction of the customers in an average says little, and is left
   * out.
   */
  private static final double FEW = 0.02;

  /** A wait that is nearly nothing is judged against this fraction of the sojourn time. */
  public static final double SHORT = 0.25;

  private WaitErrors() {}

  /** The greatest of some amounts, one for each tenth, on the scale of this series. */
  public static double greatest(Experience reference, Series kind, IntToDoubleFunction amount) {
    double few = FEW * reference.total().count(kind);
    int[] tenths =
        IntStream.range(0, reference.tenths().size())
            .filter(k -> reference.tenths().get(k).count(kind) > few)
            .filter(k -> !Double.isNaN(reference.tenths().get(k).of(kind)))
            .toArray();
    double least = SHORT * highest(reference, tenths, Series.STAY);
    double scale = kind.fraction() ? 1 : Math.max(highest(reference, tenths, kind), least);
    return scale > 0 ? IntStream.of(tenths).mapToDouble(amount).max().orElse(0) / scale : 0;
  }

  private static double highest(Experience reference, int[] tenths, Series kind) {
    return IntStream.of(tenths)
        .mapToDouble(k -> reference.tenths().get(k).of(kind))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /** The greatest error; NaN if the answer lacks something that the reference has. */
  public static double between(Waits found, Waits reference) {
    if (found.journeys().size() < reference.journeys().size()) {
      return Double.NaN;
    }
    return Math.max(
        between(found.queues(), reference.queues(), OF_A_QUEUE, Series.STAY_P99),
        between(found.journeys(), reference.journeys(), OF_A_JOURNEY, Series.LATENCY_P99));
  }

  private static double between(
      List<Experience> found, List<Experience> reference, List<Series> kinds, Series tail) {
    double error = 0;
    for (int s = 0; s < reference.size(); s++) {
      List<Cohort> own = found.get(s).tenths();
      List<Cohort> theirs = reference.get(s).tenths();
      for (Series kind : kinds) {
        IntToDoubleFunction apart = k -> Math.abs(own.get(k).of(kind) - theirs.get(k).of(kind));
        error = Math.max(error, greatest(reference.get(s), kind, apart));
      }
      error = Math.max(error, between(found.get(s).curve(tail), reference.get(s).curve(tail)));
    }
    return error;
  }

  /** A percentile has no sums, so its error is averaged over each tenth of the outputs. */
  private static double between(Experience.Curve found, Experience.Curve reference) {
    double error = 0;
    int size = found.values().length;
    for (int part = 0; part < Experience.PARTS && reference.peak() > 0; part++) {
      double apart =
          IntStream.range(part * size / Experience.PARTS, (part + 1) * size / Experience.PARTS)
              .mapToDouble(t -> found.values()[t] - reference.values()[t])
              .filter(Double::isFinite)
              .average()
              .orElse(0);
      error = Math.max(error, Math.abs(apart) / reference.peak());
    }
    return error;
  }
}
