package org.sluice.internal.study.dynamics;

import java.util.List;
import org.sluice.internal.structure.Spectrum;

/**
 * One equilibrium.
 *
 * @param state as users see it; NaN for a node that has no equilibrium
 * @param spectrum without the eigenvalues of any conserved total; empty if runs found it
 */
public record FixedPoint(double[] state, Spectrum spectrum) {
  /** Slowest first. */
  public List<double[]> eigenvalues() {
    return spectrum.eigenvalues();
  }

  /** How many of the eigenvalues have a positive real part. */
  public int unstable() {
    return spectrum.unstable();
  }

  public boolean stable() {
    return unstable() == 0;
  }
}
