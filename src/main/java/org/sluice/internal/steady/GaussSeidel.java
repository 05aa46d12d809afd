package org.sluice.internal.steady;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * Gauss-Seidel sweeps on {@code r = min(1, inflow / outflow)}, for open networks of plain queues.
 */
public final class GaussSeidel {
  private static final int MAXIMUM = 200;
  private static final double CONVERGED = 1e-15;

  /** Later sweeps are left plain, so that their pace says whether they will arrive. */
  private static final int EXTRAPOLATED = 12;

  private GaussSeidel() {}

  /** The equilibrium, or null if the network is of another kind or the sweeps are too slow. */
  public static @Nullable Equilibrium solve(Drift drift) {
    Model model = drift.table().model();
    if (!drift.allSingleServer() || !model.transitions().isEmpty() || !Equilibrium.drains(model)) {
      return null;
    }
    double[] means = new double[model.size()];
    drift.close(means, ParallelLoop.ALONE);
    Doubles history = new Doubles();
    if (!sweep(drift, means.length, history)) {
      return null;
    }
    Arrays.setAll(means, i -> Equilibrium.meanOf(drift.busy(i), drift.families().smoothing(i)));
    return new Equilibrium(means, "gauss-seidel", history.toArray());
  }

  /** Takes a network from idle to its equilibrium, unless the sweeps are too slow. */
  private static boolean sweep(Drift network, int size, Doubles history) {
    double change;
    double[] moves = new double[size];
    double[] earlier = new double[size];
    do {
      change = 0;
      for (int i = 0; i < size; i++) {
        earlier[i] = moves[i];
        moves[i] = relax(network, i);
        change = Math.max(change, Math.abs(moves[i]) / (network.value(i) + Doubles.TINY));
      }
      if (history.size() % 2 == 0 && history.size() < EXTRAPOLATED && change > 100 * CONVERGED) {
        extrapolate(network, earlier, moves);
      }
      history.add(change);
      int done = history.size();
      boolean slow =
          done > 20
              && change * Math.pow(change / history.get(done - 11), (MAXIMUM - done) / 10.0)
                  > CONVERGED;
      if (change > CONVERGED && (slow || done == MAXIMUM)) {
        return false;
      }
    } while (change > CONVERGED);
    return true;
  }

  /** Returns how far the queue moved. */
  private static double relax(Drift network, int queue) {
    double before = network.value(queue);
    double busy = Math.min(1, network.joining(queue) / network.leaving(queue));
    network.setBusy(queue, busy);
    return busy - before;
  }

  /**
   * Where a sweep's moves are a multiple q of the last, all that remain add up to q / (1 - q) times
   * them (Aitken's extrapolation).
   */
  private static void extrapolate(Drift network, double[] earlier, double[] moves) {
    double both = Doubles.dot(earlier, moves);
    double ratio = both / Doubles.dot(earlier, earlier);
    if (Math.abs(ratio) < 0.9 && ratio * both > 0.999 * Doubles.dot(moves, moves)) {
      for (int i = 0; i < moves.length; i++) {
        network.setBusy(
            i, Math.max(0, Math.min(1, network.value(i) + ratio / (1 - ratio) * moves[i])));
      }
    }
  }
}
