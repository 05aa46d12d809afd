package org.sluice.internal.observe.waits;

import org.sluice.internal.observe.Series;

/**
 * Sums over the customers who arrive in some stretch of time, at a queue or on a journey. For an
 * ODE they are expected values.
 */
public record Cohort(double[] sums) {
  public static final int OFFERED = 0;
  public static final int LEFT = 1;
  public static final int UNTIL_LEAVING = 2;

  /** Those who had not left when a simulation gave up following them. */
  public static final int UNFINISHED = 3;

  /** How many of the sums a delay needs. */
  public static final int FOR_DELAY = 4;

  public static final int STARTED = 4;
  public static final int WAITED = 5;
  public static final int COMPLETED = 6;
  public static final int STAYED = 7;
  public static final int ON_TARGET = 8;
  public static final int SIZE = 9;

  /** With a greater fraction unfinished, a mean would leave out its longest times. */
  private static final double MAX_UNFINISHED = 0.005;

  private static final double NOBODY = 1e-12;

  /** A series is the ratio of two sums. This is the first. */
  public static int numerator(Series series) {
    return switch (series) {
      case DELAY -> UNTIL_LEAVING;
      case WAIT -> WAITED;
      case STAY, LATENCY -> STAYED;
      case COMPLETED -> COMPLETED;
      case SERVICE_LEVEL -> ON_TARGET;
      default -> throw new IllegalArgumentException(series + " is no average over customers");
    };
  }

  public static int denominator(Series series) {
    return switch (series) {
      case DELAY -> LEFT;
      case WAIT -> STARTED;
      case STAY, LATENCY -> COMPLETED;
      default -> OFFERED;
    };
  }

  /** How many customers a series averages over. */
  double count(Series series) {
    return sums[denominator(series)];
  }

  public double of(Series series) {
    boolean known = (series == Series.SERVICE_LEVEL || !cut()) && count(series) > NOBODY;
    return known ? sums[numerator(series)] / count(series) : Double.NaN;
  }

  /** Whether so many are unfinished that their times are not known. */
  public boolean cut() {
    return sums[UNFINISHED] > MAX_UNFINISHED * sums[OFFERED];
  }

  public double offered() {
    return sums[OFFERED];
  }
}
