package org.sluice.internal.observe.sampling;

/** One queue's mean at each observation time, and its integral from 0 to each observation time. */
public record Sampled(double[] value, double[] area) {
  public static Sampled blank(int observations) {
    return new Sampled(new double[observations], new double[observations]);
  }

  public double average(ObservationTimes observations, double from, double to) {
    return Window.between(observations, from, to).read(this);
  }
}
