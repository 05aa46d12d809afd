package org.sluice.internal.problem;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.sluice.internal.util.Ceiling;

/**
 * What is asked about waits, besides what the model itself asks.
 *
 * @param every the length of the intervals to tabulate; NaN for none
 */
public record WaitOptions(boolean waits, double every) implements Serializable {
  public static final WaitOptions NOTHING = new WaitOptions(false, Double.NaN);
  public static final WaitOptions WAITS = new WaitOptions(true, Double.NaN);

  /** The bounds of the intervals, of which the last may be short; empty if there are none. */
  public double[] intervals(double until) {
    if (Double.isNaN(every)) {
      return new double[0];
    }
    double count = Math.max(1, Math.ceil(until / every - 1e-9));
    Ceiling.INTERVALS.require(count);
    return IntStream.rangeClosed(0, (int) count)
        .mapToDouble(k -> k == count ? until : k * every)
        .toArray();
  }
}
