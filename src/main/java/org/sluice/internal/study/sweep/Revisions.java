package org.sluice.internal.study.sweep;

import org.sluice.internal.model.Gauge;

/**
 * Counts the changes to the numbers that Sluice gives. Raise a count with any such change, and an
 * interrupted sweep computes its rows again instead of mixing old numbers with new.
 */
public final class Revisions {
  /** What a journal that names no revisions was computed by. */
  public static final String FIRST = "method 1, data 1";

  /** Of how a model's data files are read. */
  private static final int DATA = 2;

  private Revisions() {}

  private static int method(SweepJob job) {
    return switch (job.request().methods().get(0)) {
      case FLUID -> readsServers(job) ? 2 : 1;
      case CORRECTED -> 1;
      case MARGINAL -> 1;
      case PAIR -> 1;
      case SIMULATION -> 1;
      case EXACT -> 1;
    };
  }

  private static boolean readsServers(SweepJob job) {
    return job.parametric().compile().model().rules().stream()
        .flatMap(rule -> rule.gauges().stream())
        .anyMatch(Gauge::staffed);
  }

  public static String of(SweepJob job) {
    boolean data = !job.parametric().source().folder().files().isEmpty();
    return "method " + method(job) + ", data " + (data ? DATA : 1);
  }
}
