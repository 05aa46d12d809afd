package org.sluice.internal.model;

/**
 * A schedule tied to one changing state. Whatever time it is asked for, it gives the value in that
 * state, except that the nominal state has no time of its own.
 */
public record Live(Schedule schedule, Gauges state) implements Schedule {
  @Override
  public double at(double time, double within) {
    return state.equals(Gauges.NOMINAL) ? schedule.at(time, within, state) : state.now(schedule);
  }

  @Override
  public double[] edges(double until) {
    return schedule.edges(until);
  }

  @Override
  public boolean smooth() {
    return schedule.smooth();
  }

  @Override
  public double span() {
    return schedule.span();
  }

  @Override
  public boolean ends() {
    return schedule.ends();
  }

  @Override
  public boolean timed() {
    return schedule.timed();
  }

  @Override
  public boolean reads() {
    return true;
  }
}
