package org.sluice.internal.model;

import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Doubles;

/**
 * A value that holds from each time to the next, and is 0 before the first.
 *
 * @param period the length of the pattern, or infinity if it does not repeat
 */
public record Steps(double[] times, double[] values, double period) implements Schedule {
  @Override
  public double at(double time, double within) {
    int step = Doubles.floorIndex(times, ends() ? within : within % period);
    return step < 0 ? 0 : values[step];
  }

  @Override
  public double[] edges(double until) {
    Ceiling.SCHEDULE_CHANGES.require(until / period * times.length);
    Doubles edges = new Doubles();
    for (int cycle = 0; cycle == 0 || cycle * period < until; cycle++) {
      double offset = cycle == 0 ? 0 : cycle * period;
      if (cycle > 0 && times[0] > 0) {
        edges.add(offset);
      }
      for (double time : times) {
        if (offset + time > 0 && offset + time < until) {
          edges.add(offset + time);
        }
      }
    }
    return edges.toArray();
  }

  @Override
  public double span() {
    return ends() ? times[times.length - 1] : 3 * period;
  }

  @Override
  public boolean ends() {
    return Double.isInfinite(period);
  }

  /** The values that were seen at rising times, each lasting until halfway to the next. */
  public static Schedule through(double[] times, double[] values) {
    Doubles starts = new Doubles();
    Doubles kept = new Doubles();
    double start = 0;
    for (int k = 1; k <= times.length; k++) {
      if (k == times.length || values[k] != values[k - 1]) {
        double end = k == times.length ? Double.POSITIVE_INFINITY : (times[k - 1] + times[k]) / 2;
        if (end > start) {
          starts.add(start);
          kept.add(values[k - 1]);
        }
        start = end;
      }
    }
    return new Steps(starts.toArray(), kept.toArray(), Double.POSITIVE_INFINITY);
  }
}
