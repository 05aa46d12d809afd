package org.sluice.internal.observe.noise;

/** One queue's mean at each knot, and its integral from 0 to each knot. */
public record Sampled(double[] value, double[] area) {
  public static Sampled blank(int knots) {
    return new Sampled(new double[knots], new double[knots]);
  }

  public double average(Knots knots, double from, double to) {
    return Window.between(knots, from, to).read(this);
  }
}
