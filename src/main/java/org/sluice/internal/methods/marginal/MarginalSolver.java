package org.sluice.internal.methods.marginal;

import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.ForwardRun;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.moments.MomentSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.Ceiling;

/**
 * Follows each queue's distribution, and the covariances between them. It is exact for one queue
 * with exponential times, and in an open product-form steady state.
 */
public final class MarginalSolver implements Solver {
  private static final double SECONDS_A_STATE = 6e-9;
  private static final double SECONDS_A_TIED_STATE = 3e-8;

  /** About the most states that a queue keeps, where it need not keep every length. */
  private static final int THINNED = 200;

  private static final Support SUPPORT = MomentSolver.UNGROUPED.and(Feature.ADDER);

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public Optional<Features.Use> refusal(Compiled compiled) {
    return SUPPORT.refusal(compiled.features()).or(() -> MomentSolver.ruledDeadline(compiled));
  }

  @Override
  public boolean exact(Compiled compiled) {
    return apart(compiled) && !compiled.uses(Feature.PATIENCE);
  }

  /** Whether each queue is a Markov chain of its own. */
  private static boolean apart(Compiled compiled) {
    if (Stream.of(
            Feature.SERVICE_TIME,
            Feature.INTERARRIVAL_TIME,
            Feature.DEADLINE,
            Feature.OBSERVING_DISPATCH)
        .anyMatch(compiled::uses)) {
      return false;
    }
    if (!compiled.features().reads()) {
      return compiled.table().largestLinkedPart() == 1;
    }
    return compiled.model().size() == 1;
  }

  private static boolean linear(Compiled compiled) {
    return apart(compiled) && !compiled.uses(Feature.ADDER);
  }

  private static boolean thinned(Compiled compiled) {
    return !apart(compiled) && !compiled.uses(Feature.ADDER);
  }

  private static double states(Problem problem) {
    double most = thinned(problem.compiled()) ? THINNED : Double.POSITIVE_INFINITY;
    return IntStream.of(problem.forecast().get().tops())
        .mapToDouble(top -> Math.min(most, 20.0 + top))
        .sum();
  }

  /** Whether the capacities alone show that, which saves the forecast's fluid run. */
  private static boolean surelyFits(Problem problem) {
    return thinned(problem.compiled())
        || problem.model().queues().stream().mapToDouble(queue -> 20.0 + queue.capacity()).sum()
            <= MarginalSystem.MAX_STATES;
  }

  @Override
  public Optional<Fault> obstacle(Problem problem) {
    return !surelyFits(problem) && states(problem) > MarginalSystem.MAX_STATES
        ? Optional.of(
            new MethodFault.TooManyProbabilities(MethodId.MARGINAL, MarginalSystem.MAX_STATES))
        : Optional.empty();
  }

  @Override
  public double cost(Problem problem) {
    double explicit =
        ForwardRun.evaluations(
            problem, DoubleStream.of(problem.forecast().get().rates()).max().orElseThrow());
    if (!apart(problem.compiled())) {
      return SECONDS_A_TIED_STATE
          * states(problem)
          * Math.min(explicit, 5000 + 1000.0 * problem.bounds().length);
    }
    // An implicit method of order 4 takes steps in proportion to tolerance^(-1/4).
    double implicit =
        (20_000 + 2000.0 * problem.bounds().length)
            * Math.pow(
                Tolerance.DEFAULT.relative() / problem.settings().tolerance().relative(), 0.25);
    return SECONDS_A_STATE * states(problem) * Math.min(explicit, implicit);
  }

  @Override
  public Trajectory solve(Problem asked) {
    if (!surelyFits(asked)) {
      Ceiling.PROBABILITIES.require(DoubleStream.of(asked.forecast().get().peaks()).sum());
    }
    Compiled compiled = asked.compiled();
    Problem problem = thinned(compiled) ? MomentSolver.coarsened(asked, 0.01) : asked;
    return ForwardRun.solve(
        problem,
        loops -> new MarginalSystem(problem, linear(compiled), sliver(asked)),
        exact(compiled));
  }

  private static double sliver(Problem problem) {
    return 0.1 * problem.settings().tolerance().relative();
  }

  /**
   * Solves from these distributions over the pieces between some bounds, and shows the state at
   * each of the times.
   */
  public static void stretch(
      Problem problem,
      LengthDistribution[] start,
      double[] bounds,
      double[] times,
      ObjDoubleConsumer<Recorder.View> listener) {
    ForwardRun.stretch(
        problem,
        new MarginalSystem(problem, linear(problem.compiled()), sliver(problem)),
        start,
        bounds,
        times,
        listener);
  }
}
