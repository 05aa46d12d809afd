package org.sluice.internal.methods.marginal;

import java.util.stream.DoubleStream;
import org.sluice.internal.meanfield.Branches;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.ForwardRun;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Support;
import org.sluice.internal.steady.Steady;

/**
 * Treats the queues as independent. Exact for one queue, and in an open product-form steady state.
 */
public final class MarginalSolver implements Solver {
  private static final double SECONDS_A_STATE = 6e-9;

  /** A transition that takes a customer would count as ending a phase of service. */
  private static final Support SUPPORT =
      Branches.UNGATED
          .and(Feature.ADDER, Feature.TRANSITIONS, Feature.TAKEN, Feature.FORCED)
          .andOnly(Feature.SERVICE_TIME, Branches.UNGATED.and(Feature.ADDER, Feature.FORCED));

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public boolean exact(Compiled compiled) {
    return compiled.model().size() == 1 && !compiled.uses(Feature.SERVICE_TIME);
  }

  @Override
  public double cost(Problem problem) {
    Problem.Forecast forecast = problem.forecast().get();
    double states = 0;
    for (int i = 0; i < forecast.tops().length; i++) {
      Queue queue = problem.model().queue(i);
      states += (20.0 + forecast.tops()[i]) * statesALength(queue);
    }
    double explicit =
        ForwardRun.evaluations(problem, DoubleStream.of(forecast.rates()).max().orElseThrow());
    double implicit =
        4000.0
            * (problem.bounds().length
                + 5
                + Math.sqrt(DoubleStream.of(forecast.peaks()).max().orElseThrow()));
    return SECONDS_A_STATE * states * Math.min(explicit, implicit);
  }

  @Override
  public Trajectory solve(Problem problem) {
    Steady end = problem.end();
    return ForwardRun.solve(
        problem, () -> new MarginalSystem(problem), end != null && Starts.settled(end));
  }

  private static int statesALength(Queue queue) {
    if (queue.serviceTime() == null) {
      return 1;
    }
    return queue.servers().is(1) ? 20 : 300;
  }
}
