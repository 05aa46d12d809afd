package org.sluice.internal.methods;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.util.Doubles;

/**
 * One mechanism of the fluid or the moment equations besides the drift of the means. It may own
 * entries of the state, set gates of the drift, switch between modes, and act at set times. The
 * system calls its components in a fixed order, and each overrides only what it needs.
 */
public interface FluidComponent {
  /**
   * How far the state goes past a boundary before the mode changes, in customers.
   *
   * @param leeway what an implicit step adds, since it keeps a tie only to its tolerance
   */
  record Hysteresis(double width, double leeway) {}

  /** Sets its entries of the state, given the means. */
  default void begin(double time, double[] state) {}

  /** Takes up the schedules of a new piece of time, which may move its entries at once. */
  default void enter(double time, Piece piece, double[] state) {}

  // One evaluation of the right-hand side, after the closures have taken up the means.

  /** Sets the gates that follow from the state alone. */
  default void read(double time, Piece piece, double[] state) {}

  /**
   * Sets the gates that depend on flows, and returns how far they moved. All repeat until none
   * does.
   */
  default double relax(double[] state) {
    return 0;
  }

  /** Writes the derivatives of its entries, and corrects those of the means. */
  default void write(double[] state, double[] out) {}

  /** Corrects a queue's flows, as of the last evaluation. */
  default void correct(int queue, double[] flows) {}

  /** Whether it ties entries of the state in ways that the drift's Jacobian does not know. */
  default boolean dense() {
    return false;
  }

  /** An approximate Jacobian that is better than the drift's own, or null. */
  default SparseMatrix.@Nullable Source jacobian() {
    return null;
  }

  // Modes, between which the equations are smooth.

  default boolean switches() {
    return false;
  }

  /** Picks the mode that the state is in. */
  default void classify(double time, double[] state, Hysteresis hysteresis) {}

  /** Its switching function, which is negative once the mode no longer holds. */
  default double margin(double time, double[] state, Hysteresis hysteresis) {
    return 0;
  }

  /** Adds a step to its history, and the times at which its margin may bend to {@code probes}. */
  default void propose(Step step, Doubles probes) {}

  /** Is told of each part of the solution, once no switch can cut it short. */
  default void accept(Step step) {}

  // Actions at set times, such as samples.

  default double nextAction() {
    return Double.POSITIVE_INFINITY;
  }

  /** Passes over actions up to this time in a step, if they would change nothing. */
  default void skip(Step step, double to) {}

  /** Acts within a step, and says whether the equations change, so that the step must end here. */
  default boolean act(double time, double[] state) {
    return false;
  }

  /** How far the integration may go from where it last resumed. */
  default double reach() {
    return Double.POSITIVE_INFINITY;
  }

  /** Does what is due as the integration starts or goes on at this time. */
  default void resume(double time, double[] state) {}
}
