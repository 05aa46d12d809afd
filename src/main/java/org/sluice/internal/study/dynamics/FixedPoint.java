package org.sluice.internal.study.dynamics;

import java.util.List;

/**
 * One equilibrium.
 *
 * @param state as users see it; NaN for a node that has no equilibrium
 * @param eigenvalues slowest first, without those of any conserved total
 * @param unstable how many of them have a positive real part
 */
public record FixedPoint(double[] state, List<double[]> eigenvalues, int unstable) {
  public boolean stable() {
    return unstable == 0;
  }
}
