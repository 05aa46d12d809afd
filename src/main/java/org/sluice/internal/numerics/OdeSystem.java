package org.sluice.internal.numerics;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.numerics.linear.StageSolver;

/** A system of ordinary differential equations that is smooth between the times it is asked for. */
public interface OdeSystem {
  void derivative(double time, double[] state, double[] out);

  /** Whether the derivative is free of the time. */
  boolean autonomous();

  /** Whether its derivative is itself found only to about the square of the tolerance. */
  default boolean rounded() {
    return false;
  }

  /** Whether it spreads probability by small jumps, so that its fast modes hardly oscillate. */
  default boolean diffusive() {
    return false;
  }

  /** The matrix of forward equations that are linear and constant; null for any other system. */
  default @Nullable Generator generator(double[] state) {
    return null;
  }

  /** A solver for the Jacobian at this state, or null if the system has no stiff form. */
  default @Nullable StageSolver linearize(double time, double[] state) {
    return null;
  }
}
