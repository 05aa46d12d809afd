package org.sluice.internal.model;

/**
 * A log of arrivals. Simulation replays it, and as a schedule it is the log's rate in short bins.
 *
 * @param times of the rows, in rising order
 * @param resolution how long a stamp lasts, over which the rows that share it arrive
 * @param scale a factor on the traffic, which {@code rate} already holds
 */
public record Replay(double[] times, double resolution, double scale, Steps rate)
    implements Schedule.Derived {
  @Override
  public double at(double time, double within) {
    return rate.at(time, within);
  }

  @Override
  public Schedule base() {
    return rate;
  }
}
