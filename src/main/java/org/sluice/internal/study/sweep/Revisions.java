package org.sluice.internal.study.sweep;

/**
 * Counts the changes to the numbers that Sluice gives. Raise a count with any such change, and an
 * interrupted sweep computes its rows again instead of mixing old numbers with new.
 */
public final class Revisions {
  /** What a journal that names no revisions was computed by. */
  public static final String FIRST = "method 1, data 1";

  /** Of how a model's data files are read. */
  private static final int DATA = 2;

  /** Of the delays and waits that are derived from the lengths, which only extra measures read. */
  private static final int WAITS = 3;

  private Revisions() {}

  private static int method(SweepJob job) {
    if (job.searches()) {
      return 1;
    }
    return switch (job.request().methods().get(0)) {
      case SIMULATION -> 3;
      case FLUID ->
          job.parametric().compile().switches()
              ? 3
              : job.parametric().compile().model().rules().isEmpty() ? 1 : 2;
      case EXACT -> job.parametric().compile().model().rules().isEmpty() ? 1 : 2;
      case MARGINAL, MOMENTS -> 2;
      case CORRECTED, PAIR -> 1;
    };
  }

  public static String of(SweepJob job) {
    boolean data = !job.parametric().source().folder().files().isEmpty();
    boolean waits = !job.extras().isEmpty();
    return "method "
        + method(job)
        + ", data "
        + (data ? DATA : 1)
        + (waits ? ", waits " + WAITS : "");
  }
}
