package org.sluice.internal.model;

import java.util.List;

/** The period with which several schedules repeat together. */
public final class Periods {
  private static final int MAX_MULTIPLE = 1000;
  private static final double COMMENSURATE = 1e-9;

  private Periods() {}

  /** Infinite if all keep one value in the end, and NaN if they never repeat together. */
  public static double common(List<Schedule> schedules) {
    return common(schedules.stream().mapToDouble(Schedule::period).toArray());
  }

  public static double common(double[] periods) {
    double common = Double.POSITIVE_INFINITY;
    for (double period : periods) {
      if (period != Double.POSITIVE_INFINITY) {
        common =
            common == Double.POSITIVE_INFINITY
                ? period
                : multiple(Math.max(common, period), Math.min(common, period));
      }
    }
    return common;
  }

  private static double multiple(double longer, double shorter) {
    for (int times = 1; times <= MAX_MULTIPLE; times++) {
      if (Math.abs(Math.IEEEremainder(times * longer, shorter)) < COMMENSURATE * times * longer) {
        return times * longer;
      }
    }
    return Double.NaN;
  }
}
