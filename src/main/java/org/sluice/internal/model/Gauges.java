package org.sluice.internal.model;

/** A state, as {@link Rule rules} read it. */
public interface Gauges {
  /** Typical readings. They size up a run, and must never reach an answer. */
  Gauges NOMINAL =
      new Gauges() {
        @Override
        public double read(Gauge gauge) {
          return gauge.nominal();
        }

        @Override
        public double now(Schedule schedule) {
          return schedule.at(0, 0, this);
        }

        @Override
        public boolean trial() {
          return true;
        }
      };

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
