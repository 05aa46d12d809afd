package org.sluice;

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
    return curve(name).values().clone();
  }

  /** Returns the highest value of a series, between the output times too. */
  public OptionalDouble peak(String series) {
    return Result.optional(curve(series).peak());
  }

  /** Returns the lowest value of a series, between the output times too. */
  public OptionalDouble lowest(String series) {
    return Result.optional(curve(series).lowest());
  }

  /**
   * Returns latency, completed or service_level, over all who start during the run; NaN stands for
   * null.
   */
  public double total(String name) {
    return met.total().of(Result.named(name, WaitErrors.OF_A_JOURNEY, Series::word, "total"));
  }

  private Experience.Curve curve(String name) {
    return met.curve(Result.named(name, Series.OF_A_JOURNEY, Series::word, "series"));
  }
}
