package org.sluice.internal.steady;

import java.util.function.IntPredicate;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/**
 * Means at which the drift vanishes, except at saturated queues.
 *
 * @param means {@link #RUNAWAY} or more where a queue saturates
 * @param history the solver's own measure of its error after each iteration
 */
public record Equilibrium(double[] means, String solver, double[] history) {
  private static final double CRITICAL = 1e-13;
  private static final double ROUNDING = 1e-12;

  static final double RUNAWAY = 1e12;

  public boolean saturated(int queue) {
    return means[queue] >= RUNAWAY;
  }

  /** Finds it by the quickest way that is safe for this network. */
  public static Equilibrium of(Drift drift) {
    Equilibrium swept = GaussSeidel.solve(drift);
    return swept != null ? swept : new Continuation(drift).solve();
  }

  static double meanOf(double busy, double smoothing) {
    return busy >= 1 - CRITICAL ? Drift.SATURATED : smoothing * busy / (1 - busy);
  }

  /** Whether service alone gives every customer a way out, so that nothing is conserved. */
  static boolean drains(Model model) {
    return drains(model, queue -> false);
  }

  /** The same, where coming to one of the {@code exits} is a way out. */
  static boolean drains(Model model, IntPredicate exits) {
    boolean[] out = new boolean[model.size()];
    int open = 0;
    Ints from = new Ints();
    Ints to = new Ints();
    for (int i = 0; i < out.length; i++) {
      Queue queue = model.queue(i);
      if ((queue.service().is(0) || queue.servers().is(0)) && !exits.test(i)) {
        return false;
      }
      Routing next = model.spread(queue.next());
      out[i] = queue.service().is(0) || next.total() < 1 - ROUNDING;
      open += out[i] ? 1 : 0;
      for (int k = 0; !out[i] && k < next.size(); k++) {
        from.add(next.targets()[k]);
        to.add(i);
      }
    }
    if (open == out.length) {
      return true;
    }
    boolean[] reached = Graph.of(out.length, from, to).reach(i -> out[i]);
    for (boolean drained : reached) {
      if (!drained) {
        return false;
      }
    }
    return true;
  }
}
