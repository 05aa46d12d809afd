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

  /** Later sweeps are left plain, so that their pace says whether they will arrive. */
  private static final int EXTRAPOLATED = 12;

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
    double[] moves = new double[means.length];
    double[] earlier = new double[means.length];
    do {
      change = 0;
      for (int i = 0; i < means.length; i++) {
        earlier[i] = moves[i];
        moves[i] = relax(drift, i);
        change = Math.max(change, Math.abs(moves[i]) / (drift.value(i) + Doubles.TINY));
      }
      if (history.size() % 2 == 0 && history.size() < EXTRAPOLATED && change > 100 * CONVERGED) {
        extrapolate(drift, earlier, moves);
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

  /** Returns how far the queue moved. */
  private static double relax(Drift drift, int queue) {
    double before = drift.busy(queue);
    double busy = Math.min(1, drift.joining(queue) / drift.leaving(queue));
    drift.setBusy(queue, busy);
    return busy - before;
  }

  /**
   * Where a sweep's moves are a multiple q of the last, all that remain add up to q / (1 - q) times
   * them (Aitken's extrapolation).
   */
  private static void extrapolate(Drift drift, double[] earlier, double[] moves) {
    double both = Doubles.dot(earlier, moves);
    double ratio = both / Doubles.dot(earlier, earlier);
    if (Math.abs(ratio) < 0.9 && ratio * both > 0.999 * Doubles.dot(moves, moves)) {
      for (int i = 0; i < moves.length; i++) {
        drift.setBusy(i, Math.max(0, Math.min(1, drift.value(i) + ratio / (1 - ratio) * moves[i])));
      }
    }
  }
}
