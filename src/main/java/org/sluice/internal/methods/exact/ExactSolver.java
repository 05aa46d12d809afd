package org.sluice.internal.methods.exact;

import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.ForwardRun;
import org.sluice.internal.methods.MethodFault.ChainTooLarge;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Support;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/** Solves the Markov chain itself, for networks small enough to list. */
public final class ExactSolver implements Solver {
  private static final double SECONDS_A_JUMP = 3e-9;
  private static final double SECONDS_TO_LIST_A_JUMP = 3e-7;

  /** The features whose state is a finite list of whole numbers. */
  public static final Support SUPPORT =
      Branches.UNGATED.and(
          Feature.ADDER,
          Feature.TRANSITIONS,
          Feature.TAKEN,
          Feature.FORCED,
          Feature.IMMEDIATE,
          Feature.SIGNALS_AT_SERVICE_PACE,
          Feature.SIGNALS_BY_GROUP_SPEED,
          Feature.ELSE,
          Feature.GROUPS,
          Feature.ORDER,
          Feature.WEIGHTS,
          Feature.LIMIT,
          Feature.BLOCK,
          Feature.BLOCK_BY_SEVERAL,
          Feature.FORK,
          Feature.PROCESSOR_SHARING,
          Feature.OBSERVING_DISPATCH,
          Feature.STATE_RATES,
          Feature.STATE_ROUTING);

  private static final int MAX_COUNTED = 100_000;

  /**
   * A state that lists its customers takes about this many times the room, and the next number the
   * time.
   */
  private static final int LISTED_STATE = 5;

  private static final int LISTED_JUMP = 15;

  /**
   * Orders of customers multiply, so a count that is given up is taken to be this many times more.
   */
  private static final double UNCOUNTED = 8;

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public boolean exact(Compiled compiled) {
    return true;
  }

  /** As many states as the limit and the heap allow. */
  static int maxStates(Model model) {
    return (int)
            Math.min(
                ChainSystem.MAX_STATES,
                Runtime.getRuntime().maxMemory() / (300.0 + 250.0 * model.size()))
        / (listsCustomers(model) ? LISTED_STATE : 1);
  }

  private static boolean listsCustomers(Model model) {
    return model.groups().stream().anyMatch(Group::pooled)
        || model.queues().stream()
            .anyMatch(queue -> queue.blocks() || queue.fork() || queue.entrance());
  }

  /** The states in the box of likely lengths; where totals tie the queues, only those reached. */
  private static double states(Problem problem, int maxCounted) {
    int[] tops = problem.forecast().get().tops();
    double box = IntStream.of(tops).mapToDouble(top -> top + 1.0).reduce(1, (a, b) -> a * b);
    boolean listed = listsCustomers(problem.model());
    if ((box < 1000 && !listed) || tops.length > 200 || Steady.open(problem.compiled())) {
      return box;
    }
    NetworkProcess process = problem.compiled().process();
    int[] reach = tops.clone();
    States seeds = new Seeds(process, Starts.initial(problem.model()), reach, maxCounted).states;
    return new Chain(process, seeds, reach).explore(0, maxCounted)
        ? seeds.size()
        : Math.max(box, listed ? UNCOUNTED * maxCounted : 0);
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
        * (SECONDS_A_JUMP * Math.min(evaluations, 1e5 * problem.bounds().length)
            + SECONDS_TO_LIST_A_JUMP
                * (listsCustomers(problem.model()) ? LISTED_JUMP : 1)
                * (1 + problem.model().counts().size() * problem.bounds().length / 4.0));
  }

  @Override
  public double cost(Problem problem) {
    return cost(problem, likelyStates(problem));
  }

  /**
   * To keep the lost probability in bounds, each open queue ends about a third above its likely
   * top.
   */
  private static double likelyStates(Problem problem) {
    long open = problem.model().queues().stream().filter(queue -> !queue.bounded()).count();
    return states(problem, MAX_COUNTED / (listsCustomers(problem.model()) ? 8 * LISTED_STATE : 4))
        * Math.pow(1.35, (double) Math.min(4, open));
  }

  @Override
  public Optional<Fault> obstacle(Problem problem) {
    return refusal(problem, likelyStates(problem));
  }

  private static Optional<Fault> refusal(Problem problem, double states) {
    int most = maxStates(problem.model());
    ChainTooLarge.Count count =
        Steady.open(problem.compiled()) ? ChainTooLarge.Count.ABOUT : ChainTooLarge.Count.AT_MOST;
    return states > most
        ? Optional.of(new ChainTooLarge(count, states, most))
        : ForwardRun.tooSlow(MethodId.EXACT, cost(problem, states));
  }

  @Override
  public Trajectory solve(Problem problem) {
    Model model = problem.model();
    int most = maxStates(model);
    int counted = listsCustomers(model) ? most / LISTED_STATE : Math.min(most, 3 * MAX_COUNTED);
    refusal(problem, states(problem, counted))
        .ifPresent(
            fault -> {
              throw new Failure(fault);
            });
    return ForwardRun.solve(problem, loops -> new ChainSystem(problem), true);
  }
}
