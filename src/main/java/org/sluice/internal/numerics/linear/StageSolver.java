package org.sluice.internal.numerics.linear;

/**
 * Solves the linear systems {@code (shift * I - J) x = b} of an implicit step, for one Jacobian J.
 */
public interface StageSolver {
  void factor(double shift);

  /**
   * Solves until the root mean square of the error times {@code weights} is below the tolerance,
   * and says whether it got there.
   */
  boolean solve(double[] right, double[] out, double[] weights, double tolerance);
}
