package org.sluice.internal.model;

/** A state, as {@link Rule rules} read it. */
public interface Gauges {
  double read(Gauge gauge);

  /** The value of a schedule here and now. */
  double now(Schedule schedule);

  /**
   * Whether the state is a fluid's, in which jumps are ramps and a count of servers need not be
   * whole.
   */
  default boolean fluid() {
    return false;
  }

  /**
   * Whether the state is only being tried, so that a value out of range is clamped, and is no
   * error.
   */
  default boolean trial() {
    return false;
  }
}
