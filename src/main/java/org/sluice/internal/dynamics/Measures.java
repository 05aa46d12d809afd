package org.sluice.internal.dynamics;

import org.jspecify.annotations.Nullable;

/** The measures of each reported queue, as users see them. One that does not exist is NaN. */
public record Measures(
    double[] peak,
    double[] peakTime,
    double[] first,
    double[] last,
    double[] steady,
    double[] settlingTime,
    @Nullable Cycle[] cycles) {
  /** A persistent oscillation: peak-to-trough height, period, and the time of its last peak. */
  public record Cycle(double amplitude, double period, double lastPeak) {
    /** Whether the two share a period and peak together, to within 3% of that period. */
    public boolean inStepWith(Cycle other) {
      return Math.abs(period - other.period) < 0.03 * period
          && Math.abs(Math.IEEEremainder(lastPeak - other.lastPeak, period)) < 0.03 * period;
    }
  }

  public double overshoot(int queue) {
    return steady[queue] > 0
        ? Math.max(0, peak[queue] - Math.max(steady[queue], first[queue])) / steady[queue]
        : Double.NaN;
  }
}
