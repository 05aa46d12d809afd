package org.sluice.internal.methods.moments;

import java.util.Optional;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.Differentiable;
import org.sluice.internal.methods.ForwardRun;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Feature;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Support;

/** Integrates each queue's mean and variance, and the covariances. */
public final class MomentSolver implements Solver {
  /** In one evaluation. */
  private static final double SECONDS_A_QUEUE = 4e-6;

  /**
   * A service that takes less than this part of a timeout is seldom cut short for its own length.
   */
  private static final double BRIEF = 0.3;

  /** The features under which each queue's own length says how many of its customers are served. */
  public static final Support UNGROUPED =
      Branches.UNGATED
          .and(
              Feature.COUNTER_AT_REST,
              Feature.PATIENCE,
              Feature.TRANSITIONS,
              Feature.TAKEN,
              Feature.FORCED,
              Feature.ELSE)
          .and(
              Feature.SERVICE_TIME,
              Feature.INTERARRIVAL_TIME,
              Feature.OBSERVING_DISPATCH,
              Feature.STATE_RATES,
              Feature.STATE_ROUTING)
          .and(Feature.DEADLINE);

  private static final Support SUPPORT =
      UNGROUPED
          .and(
              Feature.GROUPS,
              Feature.PROCESSOR_SHARING,
              Feature.WEIGHTS,
              Feature.ORDER,
              Feature.LIMIT,
              Feature.BLOCK)
          .and(
              Feature.REPLAY, Feature.STATE_SERVERS, Feature.VARIABLES, Feature.LAG, Feature.CANCEL)
          .andOnly(
              Feature.CLIENTS,
              FluidSolver.FOLLOWED.and(
                  Feature.WEIGHTS, Feature.ORDER, Feature.LIMIT, Feature.BLOCK))
          // Who is late is told from one queue's length, at rates that are known ahead.
          .andNever(
              Feature.DEADLINE, Feature.GROUPS, Feature.BLOCK, Feature.LIMIT, Feature.STATE_SERVERS)

          // A line has its places, and those who may wait for them, fixed beforehand.
          .andNever(Feature.STATE_SERVERS, Feature.ORDER, Feature.LIMIT, Feature.BLOCK);

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public Optional<Features.Use> refusal(Compiled compiled) {
    return SUPPORT
        .refusal(compiled.features())
        .or(() -> ruledDeadline(compiled))
        .or(() -> cancelledInService(compiled));
  }

  /**
   * A queue whose services last long enough for their ages to decide who is cancelled, if there is
   * one.
   */
  private static Optional<Features.Use> cancelledInService(Compiled compiled) {
    double timeout =
        compiled.model().clients().stream()
            .filter(Client::cancels)
            .mapToDouble(Client::limit)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return compiled
        .features()
        .queuesWith(Feature.CANCEL)
        .mapToObj(compiled.model()::queue)
        .filter(
            queue -> queue.serviceTime() != null && queue.serviceTime().mean() > BRIEF * timeout)
        .map(queue -> new Features.Use(Feature.CANCEL, Feature.SERVICE_TIME, queue.name()))
        .findFirst();
  }

  /** A queue with a deadline whose rate of service reads the state, if there is one. */
  public static Optional<Features.Use> ruledDeadline(Compiled compiled) {
    return compiled
        .features()
        .queuesWith(Feature.DEADLINE)
        .mapToObj(compiled.model()::queue)
        .filter(queue -> queue.service().reads())
        .map(queue -> new Features.Use(Feature.DEADLINE, Feature.STATE_RATES, queue.name()))
        .findFirst();
  }

  @Override
  public double cost(Problem problem) {
    return SECONDS_A_QUEUE * problem.model().size() * (500 + 50.0 * problem.bounds().length);
  }

  @Override
  public Trajectory solve(Problem asked) {
    Problem problem = coarsened(asked, 1);
    return ForwardRun.solve(problem, loops -> new MomentSystem(problem), false);
  }

  /**
   * The problem at the tolerance of an approximation, with an absolute one of this fraction of the
   * relative.
   */
  public static Problem coarsened(Problem problem, double absolute) {
    Tolerance asked = problem.settings().tolerance();
    double relative = Math.max(asked.relative(), asked.ofApproximation());
    return problem.with(
        problem.settings().withTolerance(new Tolerance(relative, absolute * relative)));
  }

  /** The Jacobian of the equations at the end of a run, unless they have clients or samples. */
  public static Optional<SparseMatrix> jacobianAfter(Problem asked) {
    Problem problem = coarsened(asked, 1);
    MomentSystem system = new MomentSystem(problem);
    double[] ends = {0, problem.until()};
    ForwardRun.stretch(
        problem, system, Starts.initial(problem.model()), ends, ends, (view, time) -> {});
    return system.jacobian();
  }

  @Override
  public Optional<Differentiable> differentiable(Problem problem) {
    return Optional.of(new MomentSystem(coarsened(problem, 1)));
  }
}
