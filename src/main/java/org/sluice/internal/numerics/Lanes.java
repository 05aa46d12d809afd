package org.sluice.internal.numerics;

/**
 * Many small autonomous systems of one shape. Their states are held by component and then by lane,
 * so that one loop does the same sum for all of them.
 */
public interface Lanes {
  /** Writes the derivatives of the first {@code count} lanes. */
  void derivative(double[][] state, double[][] out, int count);

  /** Puts one lane's system in the place of another, which has ended. */
  void move(int from, int to);
}
