package org.sluice.internal.methods.marginal;

import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.ForwardRun;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.Ceiling;

/**
 * Treats the queues as independent. Exact for one queue, and in an open product-form steady state.
 */
public final class MarginalSolver implements Solver {
  private static final double SECONDS_A_STATE = 6e-9;

  /** A transition that takes a customer would count as ending a phase of service. */
  private static final Support SUPPORT =
      Branches.UNGATED
          .and(
              Feature.COUNTER_AT_REST,
              Feature.PATIENCE,
              Feature.ADDER,
              Feature.TRANSITIONS,
              Feature.TAKEN,
              Feature.FORCED)
          .andOnly(
              Feature.SERVICE_TIME,
              Branches.UNGATED.and(Feature.ADDER, Feature.FORCED, Feature.PATIENCE));

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public boolean exact(Compiled compiled) {
    return compiled.table().largestLinkedPart() == 1
        && !compiled.uses(Feature.SERVICE_TIME)
        && !compiled.uses(Feature.PATIENCE);
  }

  private static double states(Problem problem) {
    int[] tops = problem.forecast().get().tops();
    return IntStream.range(0, tops.length)
        .mapToDouble(i -> (20.0 + tops[i]) * statesALength(problem.model().queue(i)))
        .sum();
  }

  /** Whether the capacities alone show that, which saves the forecast's fluid run. */
  private static boolean surelyFits(Problem problem) {
    double states = 0;
    for (Queue queue : problem.model().queues()) {
      states += (20.0 + queue.capacity()) * statesALength(queue);
    }
    return states <= MarginalSystem.MAX_STATES;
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
    // An implicit method of order 4 takes steps in proportion to tolerance^(-1/4).
    double implicit =
        (20_000 + 2000.0 * problem.bounds().length)
            * Math.pow(
                Tolerance.DEFAULT.relative() / problem.settings().tolerance().relative(), 0.25);
    return SECONDS_A_STATE * states(problem) * Math.min(explicit, implicit);
  }

  @Override
  public Trajectory solve(Problem problem) {
    if (!surelyFits(problem)) {
      Ceiling.PROBABILITIES.require(DoubleStream.of(problem.forecast().get().peaks()).sum());
    }

    return ForwardRun.solve(
        problem, loops -> new MarginalSystem(problem), exact(problem.compiled()));
  }

  private static int statesALength(Queue queue) {
    if (queue.serviceTime() == null) {
      return 1;
    }
    return queue.servers().is(1) ? 20 : 300;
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
    ForwardRun.stretch(problem, new MarginalSystem(problem), start, bounds, times, listener);
  }
}
