package org.sluice.internal.numerics;

import java.util.Arrays;
import org.sluice.internal.util.Doubles;

/** Decides when an iteration has converged or stalled, and keeps its errors. */
public final class Convergence {
  private final double target;
  private final double acceptable;
  private final int maxIterations;
  private final Doubles errors = new Doubles();
  private double progress = 1;
  private int patience = 1;
  private double best = Double.POSITIVE_INFINITY;
  private int stalls;

  /** {@code acceptable} is the error that will do, once rounding keeps it from the target. */
  public Convergence(double target, double acceptable, int maxIterations) {
    this.target = target;
    this.acceptable = acceptable;
    this.maxIterations = maxIterations;
  }

  /**
   * An acceptable error has stalled once this many in a row fail to beat the best by this factor.
   * By default that is one error that is no better.
   */
  public Convergence stallingAfter(int count, double factor) {
    patience = count;
    progress = factor;
    return this;
  }

  /** Records the latest error, and says whether to go on. NaN ends the iteration. */
  public boolean continues(double error) {
    errors.add(error);
    stalls = error < acceptable && error >= progress * best ? stalls + 1 : 0;
    best = error > acceptable ? error : Math.min(best, error);
    return error > target && stalls < patience && errors.size() <= maxIterations;
  }

  public boolean converged() {
    return errors.last() <= acceptable;
  }

  /** Every error recorded, but for the first few. */
  public double[] errors(int skipped) {
    return Arrays.copyOfRange(errors.toArray(), skipped, errors.size());
  }
}
