package org.sluice.internal.methods.exact;

import java.util.EnumSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.ForwardRun;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/** Solves the Markov chain itself, for networks small enough to list. */
public final class ExactSolver implements Solver {
  private static final int MOST_COUNTED = 100_000;

  @Override
  public Optional<String> refusal(Compiled compiled) {
    return Solver.refuse(
        compiled, EnumSet.of(Feature.SERVICE_TIME, Feature.INTERARRIVAL_TIME, Feature.DEADLINE));
  }

  /** As many states as the limit and the heap allow. */
  static int mostStates(Model model) {
    return (int)
        Math.min(
            ChainSystem.MOST_STATES,
            Runtime.getRuntime().maxMemory() / (300.0 + 250.0 * model.size()));
  }

  static Failure tooLarge(MethodFault.ChainTooLarge.Count count, double states, Model model) {
    return new Failure(new MethodFault.ChainTooLarge(count, states, mostStates(model)));
  }

  /** The states in the box of likely lengths; where totals tie the queues, only those reached. */
  private static double states(Problem problem, int mostCounted) {
    int[] tops = problem.forecast().get().tops();
    double box = IntStream.of(tops).mapToDouble(top -> top + 1.0).reduce(1, (a, b) -> a * b);
    if (box < 1000 || tops.length > 200 || Steady.open(problem.model())) {
      return box;
    }
    States seeds = new States(tops.length);
    seeds.add(problem.model().queues().stream().mapToInt(queue -> (int) queue.initial()).toArray());
    return new Chain(problem.compiled().mechanics(), seeds, tops).explore(0, mostCounted)
        ? seeds.size()
        : box;
  }

  private static double cost(Problem problem, double states) {
    Problem.Forecast forecast = problem.forecast().get();
    double jumps =
        3.0 * forecast.tops().length
            + problem.model().signals().stream()
                .filter(signal -> signal.effect() instanceof Effect.Redraw)
                .mapToDouble(signal -> 4.0 * forecast.tops()[signal.to()])
                .sum();
    double evaluations = ForwardRun.evaluations(problem, 0.7 * Doubles.sum(forecast.rates()));
    return states
        * jumps
        * (3e-9 * Math.min(evaluations, 1e5 * problem.bounds().length)
            + 3e-7 * (1 + problem.model().counts().size() * problem.bounds().length / 4.0));
  }

  @Override
  public double cost(Problem problem) {
    // To keep the lost probability in bounds, each open queue ends about a third above its likely
    // top.
    long open = problem.model().queues().stream().filter(queue -> !queue.bounded()).count();
    return cost(
        problem, states(problem, MOST_COUNTED / 4) * Math.pow(1.35, (double) Math.min(4, open)));
  }

  @Override
  public Trajectory solve(Problem problem) {
    Model model = problem.model();
    double states = states(problem, Math.min(mostStates(model), 3 * MOST_COUNTED));
    if (states > mostStates(model)) {
      throw tooLarge(
          Steady.open(model)
              ? MethodFault.ChainTooLarge.Count.ABOUT
              : MethodFault.ChainTooLarge.Count.AT_MOST,
          states,
          model);
    }
    ForwardRun.requireQuick(MethodId.EXACT, cost(problem, states));
    return ForwardRun.solve(problem, () -> new ChainSystem(problem), true);
  }
}
