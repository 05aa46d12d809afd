package org.sluice.internal.steady;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * Gauss-Seidel sweeps on {@code r = min(1, inflow / outflow)}, for open networks of plain queues.
 */
final class GaussSeidel {
  private static final int MOST = 200;
  private static final double CONVERGED = 1e-15;

  private GaussSeidel() {}

  /** The equilibrium, or null if the network is of another kind or the sweeps are too slow. */
  static @Nullable Equilibrium solve(Drift drift) {
    Model model = drift.coupling().model();
    if (!drift.allPlain() || !model.transitions().isEmpty() || !Equilibrium.drains(model)) {
      return null;
    }
    double[] means = new double[model.size()];
    drift.close(means, ParallelLoop.ALONE);
    Doubles history = new Doubles();
    double change;
    do {
      change = 0;
      for (int i = 0; i < means.length; i++) {
        change = Math.max(change, relax(drift, i));
      }
      history.add(change);
      int done = history.size();
      boolean slow =
          done > 20
              && change * Math.pow(change / history.get(done - 11), (MOST - done) / 10.0)
                  > CONVERGED;
      if (change > CONVERGED && (slow || done == MOST)) {
        return null;
      }
    } while (change > CONVERGED);
    for (int i = 0; i < means.length; i++) {
      means[i] = Equilibrium.meanOf(drift.busy(i), drift.families().smoothing(i));
    }
    return new Equilibrium(means, "gauss-seidel", history.toArray());
  }

  private static double relax(Drift drift, int queue) {
    double before = drift.busy(queue);
    double busy = Math.min(1, drift.joining(queue) / drift.leaving(queue));
    drift.setBusy(queue, busy);
    return Math.abs(busy - before) / (busy + Doubles.TINY);
  }
}
