package org.sluice.internal.steady;

import java.util.List;
import java.util.Optional;

/**
 * How Nesti's iterations close in on the steady state of a basic G-network.
 *
 * @param lower after each of Fourneau's first iterations, a bound on each queue's probability of
 *     being busy
 * @param spectralRadius of the Jacobian of the fixed-point map at the solution, which is its rate
 *     of convergence; NaN if a queue saturates
 */
public record Iteration(List<double[]> lower, List<double[]> upper, double spectralRadius) {
  /** Nothing unless one of those solvers was named. */
  public static Optional<Iteration> of(Steady steady, String solver) {
    return solver.equals("auto")
        ? Optional.empty()
        : Optional.of(new BasicNetwork(steady.model(), solver).iteration(steady));
  }
}
