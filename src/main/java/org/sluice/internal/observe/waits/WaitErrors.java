package org.sluice.internal.observe.waits;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.observe.Series;

/**
 * The measure of error for waits. Customers are averaged over each tenth of the run. A gap in a
 * share counts as it is, and one in a time as a share of that time's greatest value.
 */
public final class WaitErrors {
  public static final List<Series> OF_A_QUEUE =
      List.of(Series.WAIT, Series.STAY, Series.SERVICE_LEVEL);
  public static final List<Series> OF_A_JOURNEY =
      List.of(Series.LATENCY, Series.COMPLETED, Series.SERVICE_LEVEL);

  /**
   * A tenth with less than this share of the customers in an average says little, and is left out.
   */
  private static final double FEW = 0.02;

  /** A wait that is nearly nothing is judged against this share of the stay. */
  private static final double SHORT = 0.25;

  private WaitErrors() {}

  /** The greatest of some amounts, one for each tenth, on the scale of this series. */
  public static double greatest(Experience reference, Series kind, IntToDoubleFunction amount) {
    int[] tenths =
        IntStream.range(0, reference.tenths().size())
            .filter(
                k ->
                    reference.tenths().get(k).sums()[Cohort.below(kind)]
                            > FEW * reference.total().sums()[Cohort.below(kind)]
                        && !Double.isNaN(reference.tenths().get(k).of(kind)))
            .toArray();
    boolean share = kind == Series.SERVICE_LEVEL || kind == Series.COMPLETED;
    double scale =
        share
            ? 1
            : Math.max(
                highest(reference, tenths, kind), SHORT * highest(reference, tenths, Series.STAY));
    return scale > 0 ? IntStream.of(tenths).mapToDouble(amount).max().orElse(0) / scale : 0;
  }

  private static double highest(Experience reference, int[] tenths, Series kind) {
    return IntStream.of(tenths)
        .mapToDouble(k -> reference.tenths().get(k).of(kind))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /**
   * The widest gap from the reference; NaN if the answer lacks something that the reference has.
   */
  public static double between(Waits found, Waits reference) {
    if (found.journeys().size() < reference.journeys().size()) {
      return Double.NaN;
    }
    double gap = 0;
    for (int k = 0; k < reference.queues().size(); k++) {
      gap =
          Math.max(
              gap,
              between(
                  found.queues().get(k), reference.queues().get(k), OF_A_QUEUE, Series.STAY_P99));
    }
    for (int k = 0; k < reference.journeys().size(); k++) {
      gap =
          Math.max(
              gap,
              between(
                  found.journeys().get(k),
                  reference.journeys().get(k),
                  OF_A_JOURNEY,
                  Series.LATENCY_P99));
    }
    return gap;
  }

  private static double between(
      Experience found, Experience reference, List<Series> kinds, Series tail) {
    double gap = 0;
    for (Series kind : kinds) {
      gap =
          Math.max(
              gap,
              greatest(
                  reference,
                  kind,
                  k ->
                      Math.abs(
                          found.tenths().get(k).of(kind) - reference.tenths().get(k).of(kind))));
    }
    double[] own = found.curve(tail).values();
    double[] theirs = reference.curve(tail).values();
    for (int part = 0; part < Experience.PARTS && reference.curve(tail).peak() > 0; part++) {
      double apart =
          IntStream.range(
                  part * own.length / Experience.PARTS, (part + 1) * own.length / Experience.PARTS)
              .mapToDouble(t -> own[t] - theirs[t])
              .filter(Double::isFinite)
              .average()
              .orElse(0);
      gap = Math.max(gap, Math.abs(apart) / reference.curve(tail).peak());
    }
    return gap;
  }
}
