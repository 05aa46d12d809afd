package org.sluice;

import java.util.List;
import java.util.OptionalDouble;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.WaitErrors;

/**
 * One journey by one method. Each value of a series is about a customer who starts at that output
 * time.
 */
public final class JourneyRun {
  private final Experience met;

  JourneyRun(Experience met) {
    this.met = met;
  }

  /**
   * Returns latency, latency_p50, latency_p95, latency_p99, completed or service_level; NaN stands
   * for null.
   */
  public double[] series(String name) {
    return met.curve(kind(name, Series.OF_A_JOURNEY, "series")).values().clone();
  }

  /** Returns the highest value of a series, between the output times too. */
  public OptionalDouble peak(String series) {
    return Result.optional(met.curve(kind(series, Series.OF_A_JOURNEY, "series")).peak());
  }

  /** Returns the lowest value of a series, between the output times too. */
  public OptionalDouble lowest(String series) {
    return Result.optional(met.curve(kind(series, Series.OF_A_JOURNEY, "series")).lowest());
  }

  /**
   * Returns latency, completed or service_level, over all who start during the run; NaN stands for
   * null.
   */
  public double total(String name) {
    return met.total().of(kind(name, WaitErrors.OF_A_JOURNEY, "total"));
  }

  static Series kind(String name, List<Series> kinds, String what) {
    return kinds.get(Result.indexOf(name, kinds.stream().map(Series::word).toList(), what));
  }
}
