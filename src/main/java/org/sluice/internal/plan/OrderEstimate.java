package org.sluice.internal.plan;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.sampling.Echoes;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Support;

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
public final class OrderEstimate {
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

  /** A smaller part of the run does not show in its curves. */
  private static final double BRIEF = 0.01;

  /**
   * The features of the models on which the constants were calibrated. With others, every order may
   * make the same large error.
   */
  private static final Support CALIBRATED =
      Branches.UNGATED.and(
          Feature.COUNTER_AT_REST,
          Feature.SERVICE_TIME,
          Feature.INTERARRIVAL_TIME,
          Feature.REPLAY,
          Feature.OBSERVING_DISPATCH,
          Feature.DEADLINE,
          Feature.GROUPS,
          Feature.PROCESSOR_SHARING,
          Feature.WEIGHTS,
          Feature.ORDER,
          Feature.LIMIT,
          Feature.BLOCK);

  /** And the greatest squared coefficient of variation of their service times. */
  private static final double MAX_VARIABILITY = 4.5;

  private OrderEstimate() {}

  /**
   * Whether the model is of the kinds on which the estimate was calibrated. The phases of a service
   * time blur an echo.
   */
  static boolean applies(Problem problem) {
    return CALIBRATED.refusal(problem.compiled().features()).isEmpty()
        && Echoes.delays(problem).allMatch(delay -> delay < BRIEF * problem.until())
        && problem.model().queues().stream()
            .map(Queue::serviceTime)
            .allMatch(time -> time == null || time.variability() <= MAX_VARIABILITY);
  }

  /** NaN if there is none, or if the runs refute it by a difference that is {@code evident}. */
  static double of(Problem problem, Solution ode, List<Solution> all, double evident) {
    return of(
        problem,
        ode,
        all,
        evident,
        other -> Checks.distance(problem, other.trajectory(), ode.trajectory()));
  }

  /** The same by any measure of the {@code distance} from the ODE to another. */
  static double of(
      Problem problem,
      Solution ode,
      List<Solution> all,
      double evident,
      ToDoubleFunction<Solution> distance) {
    double between = Double.NaN;
    double fromFluid = Double.NaN;
    for (Solution other : all) {
      if (other.method() == MethodId.FLUID) {
        fromFluid = distance.applyAsDouble(other);
      } else if (other.method() != ode.method() && Solvers.approximates(other.method())) {
        between = distance.applyAsDouble(other);
      }
    }
    double estimate = from(between, fromFluid);
    return Solvers.approximates(ode.method())
            && applies(problem)
            && estimate <= (Double.isNaN(between) ? MAX_ALONE : MAX)
            && estimate > 2 * evident
        ? estimate + evident
        : Double.NaN;
  }

  /** The formula, from the two distances. Either may be NaN. */
  public static double from(double between, double fromFluid) {
    return FLOOR
        + (Double.isNaN(between)
            ? FROM_FLUID_ALONE * fromFluid
            : BETWEEN * between
                + FROM_FLUID * (Double.isNaN(fromFluid) ? 1 : Math.min(1, fromFluid)));
  }
}
