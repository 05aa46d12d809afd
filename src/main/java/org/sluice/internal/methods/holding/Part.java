package org.sluice.internal.methods.holding;

/**
 * One mechanism by which customers of a fluid wait for servers or places. It may own components of
 * the state, beyond the means.
 */
interface Part {
  /** Sets its components, given the means. */
  default void begin(double[] state) {}

  /** Takes up new counts of servers, which may move its components at once. */
  default void recount(double[] state) {}

  /** Sets the gates that follow from the state alone. */
  default void read(double[] state) {}

  /** Sets those that depend on flows, and returns how far they moved, relatively. */
  default double relax(double[] state) {
    return 0;
  }

  /** Writes the derivatives of its components. */
  default void write(double[] state, double[] out) {}
}
