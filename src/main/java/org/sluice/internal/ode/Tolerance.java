package org.sluice.internal.ode;

/** The error allowed in one step: {@code absolute + relative * |y|}. */
public record Tolerance(double relative, double absolute) {
  public static final Tolerance DEFAULT = new Tolerance(1e-6, 1e-9);

  public double at(double value) {
    return absolute + relative * Math.abs(value);
  }
}
