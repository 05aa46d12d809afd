package org.sluice.internal.closure;

import java.util.List;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.model.Group;
import org.sluice.internal.outcome.Failure;

/**
 * The distribution {@code Phi(n) * prod z_i^(n_i)} of the members of some groups, up to a limit on
 * each length (Northcote, "Signalling in Product Form Queueing Networks", 3.3.2).
 */
interface JointDistribution {
  /** A pace of 0 counts as this, so that the distribution exists. */
  double MIN_PACE = 1e-12;

  /** Takes up these values of log z, and returns the logarithm of the sum of the weights. */
  double weigh(double[] logZ);

  /** The probability of each of a member's lengths. */
  double[] marginal(int member);

  double[][] covariance(double[] means);

  /** The expected factor on a member's service rate. */
  double serving(int member);

  /** The probability that any of these capacities, named as a {@link Gate} does, is reached. */
  double full(int member, List<Integer> capacities);

  static Failure tooLarge(Group group) {
    return new Failure(new ClosureFault.GroupTooLarge(group.name()));
  }
}
