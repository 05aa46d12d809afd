package org.sluice.internal.model;

/** A schedule that never changes. */
public record Constant(double value) implements Schedule {
  public static final Schedule ZERO = new Constant(0);
  public static final Schedule ONE = new Constant(1);

  @Override
  public double at(double time, double within) {
    return value;
  }

  @Override
  public double[] edges(double until) {
    return new double[0];
  }

  @Override
  public boolean smooth() {
    return false;
  }

  @Override
  public double span() {
    return 0;
  }

  @Override
  public boolean ends() {
    return true;
  }
}
