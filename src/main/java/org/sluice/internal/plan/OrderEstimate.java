package org.sluice.internal.plan;

import java.util.List;
import java.util.Objects;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;

/**
 * The error of an ODE where runs are too costly to check with, from its distance to the ODEs of
 * other orders, as in an embedded Runge-Kutta pair.
 *
 * <pre>estimate = FLOOR + BETWEEN |marginal - moments| + FROM_FLUID |answer - fluid|</pre>
 *
 * <p>{@code moments} and {@code marginal} share their regression, so their distance misses its
 * error. The distance to the fluid says how much randomness matters at all, and stands in for that.
 * The constants are calibrated on generated models, as docs/error-bound.md reports.
 */
final class OrderEstimate {
  /** A bound from simulation that is above this is mostly its sampling error. */
  static final double WANTED_ABOVE = 0.05;

  private static final double FLOOR = 0.015;
  private static final double BETWEEN = 1;
  private static final double FROM_FLUID = 0.075;

  /** The same where there is only one of the two. */
  private static final double FROM_FLUID_ALONE = 0.35;

  /** A larger estimate says that the ODEs cannot be relied on, and so neither can it. */
  private static final double MAX = 0.4;

  private static final double MAX_ALONE = 0.15;

  /**
   * Under these every order makes the same large error, as when a rule stops all the servers at
   * once.
   */
  private static final List<Feature> SHARED_ERRORS =
      List.of(
          Feature.TRANSITIONS,
          Feature.STATE_RATES,
          Feature.STATE_SERVERS,
          Feature.STATE_ROUTING,
          Feature.VARIABLES,
          Feature.CLIENTS);

  /** The phases of a service time spread it by at least this part of its mean, squared. */
  private static final double LEAST_VARIABILITY = 0.03;

  /** A smaller part of the run does not show in its curves. */
  private static final double BRIEF = 0.01;

  private OrderEstimate() {}

  /** Whether the model is of the kinds on which the estimate was calibrated. */
  static boolean applies(Problem problem) {
    return SHARED_ERRORS.stream().noneMatch(problem.compiled()::uses) && !standsIn(problem);
  }

  /** Whether the ODEs put another distribution in the place of one that shows in the curves. */
  static boolean standsIn(Problem problem) {
    return problem.compiled().uses(Feature.PATIENCE)
        || problem.model().queues().stream()
            .map(Queue::serviceTime)
            .filter(Objects::nonNull)
            .anyMatch(
                time ->
                    time.variability() < LEAST_VARIABILITY
                        && time.mean() > BRIEF * problem.until());
  }

  /** NaN if there is none. */
  static double of(Problem problem, Solution ode, List<Solution> all) {
    double between = Double.NaN;
    double fromFluid = Double.NaN;
    for (Solution other : all) {
      if (other.method() == MethodId.FLUID) {
        fromFluid = distance(problem, other, ode);
      } else if (other.method() != ode.method() && Solvers.approximates(other.method())) {
        between = distance(problem, other, ode);
      }
    }
    double estimate =
        FLOOR
            + (Double.isNaN(between)
                ? FROM_FLUID_ALONE * fromFluid
                : BETWEEN * between
                    + FROM_FLUID * (Double.isNaN(fromFluid) ? 1 : Math.min(1, fromFluid)));
    return Solvers.approximates(ode.method())
            && applies(problem)
            && estimate <= (Double.isNaN(between) ? MAX_ALONE : MAX)
        ? estimate
        : Double.NaN;
  }

  private static double distance(Problem problem, Solution other, Solution ode) {
    return Math.max(
        Checks.distance(problem, other.trajectory(), ode.trajectory()),
        other.trajectory().responses().errorFrom(ode.trajectory().responses()));
  }
}
