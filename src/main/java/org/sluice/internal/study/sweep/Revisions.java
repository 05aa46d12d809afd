package org.sluice.internal.study.sweep;

import org.sluice.internal.problem.MethodId;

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

  private static int of(MethodId method) {
    return switch (method) {
      case FLUID -> 1;
      case CORRECTED -> 1;
      case MARGINAL -> 1;
      case PAIR -> 1;
      case SIMULATION -> 1;
      case EXACT -> 1;
    };
  }

  public static String of(SweepJob job) {
    boolean data = !job.parametric().source().folder().files().isEmpty();
    return "method " + of(job.request().methods().get(0)) + ", data " + (data ? DATA : 1);
  }
}
