package org.sluice.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Work;

/**
 * Chooses the methods of a run as it goes. It begins with the fluid. If a method is exact and quick
 * it stops there; otherwise it simulates, checks the ODEs against that, and works on while the best
 * bound is too wide. Every choice goes by counted {@link Work}, so it is the same each time.
 */
final class Planner {

  private static final Tolerance COARSE = new Tolerance(1e-4, 1e-6);

  private static final int MIN_RUNS = 4;
  private static final int MAX_RUNS = 200_000;

  /** A method may overrun the cost at which it is tried by this factor before it is given up. */
  private static final double OVERRUN = 1.5;

  /** A large network gets this many seconds more for each queue. */
  private static final double A_QUEUE = 2e-4;

  /** The most that a stated accuracy may take, in seconds of work. */
  static final double LONGEST = 600;

  /** No event takes less than this, in seconds. */
  private static final double QUICKEST_EVENT = 2e-8;

  /** Output times times reported queues beyond which no simulation is started unasked. */
  private static final double MAX_CELLS = 2e6;

  private final Setup setup;
  private final Problem problem;
  private final Effort effort;
  private final double asked;
  private final List<Solution> solutions = new ArrayList<>();
  private final List<Finding> findings;
  private boolean alone;

  /** {@code asked} is the bound that the user wants, or NaN. */
  Planner(Setup setup, Effort effort, double asked) {
    this.setup = setup;
    // Waits cost an ODE about as much again, and then some.
    this.effort = setup.problem().waits() ? effort.forWaits() : effort;
    this.asked = asked;
    problem = setup.problem();
    findings = setup.findings();
  }

  static double allowance(double seconds, Compiled compiled) {
    return seconds + A_QUEUE * compiled.model().size();
  }

  List<Solution> solve() {
    fluid();
    // An adder that strikes a surely busy queue leaves the random network with no mean.
    boolean checkable =
        Caveats.surelyBusyAdder(problem).isEmpty()
            && (double) problem.times().length * problem.reported().length <= MAX_CELLS;
    if (checkable && !exactly(effort.exact()) && !simulate()) {
      approximate(() -> false);
    } else if (checkable && effort.purpose() == Effort.Purpose.SURVEY) {
      approximate(() -> false);
    }
    if (solutions.isEmpty()) {
      solutions.add(lastResort());
    }
    List<Solution> ranked = new ArrayList<>(Checks.rank(problem, solutions));
    if (effort.purpose() == Effort.Purpose.DECISION) {
      ranked.sort(Comparator.comparing(solution -> !unbiased(solution)));
    }
    return ranked;
  }

  /**
   * A fluid that is slow at the tolerance asked for is tried again at that of a checked
   * approximation.
   */
  private void fluid() {
    double seconds = allowance(effort.ode() / 2.4, problem.compiled());
    boolean overran =
        !attempt(MethodId.FLUID, seconds, problem.settings())
            && findings.remove(new RunFinding.GivenUp(MethodId.FLUID, new Work.Overrun()));
    if (overran) {
      attempt(MethodId.FLUID, seconds, coarse(MethodId.FLUID));
    }
  }

  /**
   * Digits far below the noise of the check are not worth their time, unless the user set the
   * tolerance, or a population would leak away with them.
   */
  private Settings coarse(MethodId method) {
    Settings settings = problem.settings();
    boolean leaks =
        !method.meansOnly() && !Steady.open(problem.compiled().frozenAt(problem.until()));
    return settings.tolerance().equals(Tolerance.DEFAULT)
            && !leaks
            && !(asked < COARSE.relative() * 100)
        ? settings.withTolerance(COARSE)
        : settings;
  }

  private boolean unbiased(Solution solution) {
    return solution.method() == MethodId.SIMULATION
        || (Solvers.exact(solution.method(), problem.compiled())
            && (!problem.waits() || Waits.exact(problem)));
  }

  /** A simulation by itself, with as many runs as the accuracy that was asked for takes. */
  Solution simulationAlone() {
    alone = true;
    Check check = new Check(Double.POSITIVE_INFINITY);
    check.refine();
    return check.solution();
  }

  /** Nothing is quick, so the budget yields: an answer comes first. */
  private Solution lastResort() {
    boolean fluidFailed =
        findings.stream()
            .anyMatch(
                finding ->
                    finding instanceof RunFinding.GivenUp given
                        && given.method() == MethodId.FLUID
                        && !(given.why() instanceof Work.Overrun));
    findings.removeIf(RunFinding.GivenUp.class::isInstance);
    if (Solvers.supports(MethodId.FLUID, problem.compiled()) && !fluidFailed) {
      Optional<Solution> fluid =
          Work.attempt(Double.POSITIVE_INFINITY, () -> setup.solve(MethodId.FLUID));
      if (fluid.isPresent()) {
        return fluid.get();
      }
    }
    return setup.solve(MethodId.SIMULATION);
  }

  private boolean tried(MethodId method) {
    return solutions.stream().anyMatch(solution -> solution.method() == method);
  }

  private boolean givenUp(MethodId method) {
    return findings.stream()
        .anyMatch(
            finding -> finding instanceof RunFinding.GivenUp given && given.method() == method);
  }

  private boolean attempt(MethodId method, double seconds, Settings settings) {
    if (!Solvers.supports(method, problem.compiled())) {
      return false;
    }
    try {
      return solutions.add(Work.limited(seconds, () -> setup.solve(method, settings)));
    } catch (Failure failure) {
      findings.add(new RunFinding.GivenUp(method, failure.fault()));
      return false;
    }
  }

  /** What a method should cost, if it takes the model and finding that out is quick. */
  private double cost(MethodId method, Settings settings) {
    return !alone && Solvers.supports(method, problem.compiled())
        ? Work.attempt(effort.ode(), () -> Solvers.of(method).cost(problem.with(settings)))
            .orElse(Double.POSITIVE_INFINITY)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Solves by the first method that is exact here, if it should take less than this. Each later one
   * holds more.
   */
  private boolean exactly(double seconds) {
    Optional<MethodId> method =
        Stream.of(MethodId.MARGINAL, MethodId.PAIR, MethodId.EXACT)
            .filter(
                candidate ->
                    problem.model().size() <= Problem.MAX_DETAILED
                        && Solvers.exact(candidate, problem.compiled())
                        && (!problem.waits() || Waits.exact(problem))
                        && !tried(candidate)
                        && (seconds > effort.most() || !givenUp(candidate))
                        && cost(candidate, problem.settings()) < seconds)
            .findFirst();
    return method.isPresent()
        && attempt(method.get(), OVERRUN * seconds, problem.settings())
        && solutions.get(solutions.size() - 1).accuracy().checked();
  }

  /** Goes up the ladder of approximate ODEs while they are quick and not yet good enough. */
  private void approximate(BooleanSupplier enough) {
    for (MethodId method : List.of(MethodId.MARGINAL, MethodId.PAIR)) {
      Settings settings =
          Solvers.exact(method, problem.compiled()) ? problem.settings() : coarse(method);
      if (problem.model().size() <= Problem.MAX_DETAILED
          && !tried(method)
          && !givenUp(method)
          && !enough.getAsBoolean()
          && cost(method, settings) < effort.ode()) {
        attempt(method, OVERRUN * effort.ode(), settings);
      }
    }
  }

  /** Says whether a simulation could be afforded. */
  private boolean simulate() {
    double aRun =
        2 * (Double.isNaN(asked) ? Math.max(effort.most(), Effort.RUN.most()) : LONGEST) / MIN_RUNS;
    if (problem.forecast().get().events() * QUICKEST_EVENT > aRun) {
      findings.add(new RunFinding.GivenUp(MethodId.SIMULATION, new Work.Overrun()));
      return false;
    }
    Check check;
    try {
      check = new Check(aRun);
    } catch (Failure failure) {
      findings.add(new RunFinding.GivenUp(MethodId.SIMULATION, failure.fault()));
      return false;
    }
    check.refine();
    solutions.add(check.solution());
    return true;
  }

  /** A simulation that grows until the best bound is good enough. */
  private final class Check {
    private final Ensemble ensemble;
    private final Map<MethodId, Double> bounds = new EnumMap<>(MethodId.class);
    private double seconds;
    private double noise = Double.NaN;

    Check(double secondsARun) {
      long began = System.nanoTime();
      int fixed = problem.settings().runs();
      int most = Double.isNaN(asked) ? MAX_RUNS : Integer.MAX_VALUE;
      ensemble = new Ensemble(problem, fixed > 0 ? fixed : most);
      Ceiling.SIMULATION_TIME.require(ensemble.forecast(fixed > 0 ? fixed : MIN_RUNS));
      ensemble.pilot(fixed > 0 ? Double.POSITIVE_INFINITY : secondsARun);
      ensemble.extendTo(fixed > 0 ? fixed : MIN_RUNS);
      seconds = (System.nanoTime() - began) / 1e9;
    }

    void refine() {
      double target = Double.isNaN(asked) ? effort.target() : asked;
      spend(effort.usual() / 4, 0);
      if (effort.purpose() == Effort.Purpose.DECISION) {
        spend(effort.usual(), 0);
        return;
      }
      if (!(best() <= target)) {
        spend(effort.usual(), target);
        // A checked ODE cannot have a smaller bound on its waits than the simulation that checks
        // it.
        approximate(() -> problem.waits() || best() <= 1.5 * target);
      }
      if (!(best() <= 1.5 * target)) {
        spend(left(effort.most() / 2.2), 1.5 * target);
      }
      if (!(best() <= 3.5 * target)) {
        if (exactly(left(effort.most()) - ensemble.work())) {
          return;
        }
        spend(left(effort.most()), 3 * target);
      }
      while (!Double.isNaN(asked) && !(best() <= asked) && problem.settings().runs() == 0) {
        double needed = ensemble.work() * shortfall(asked);
        if (exactly(Math.min(LONGEST, needed))
            && solutions.get(solutions.size() - 1).accuracy().within(asked)) {
          return;
        }
        int before = ensemble.runs();
        if (needed > LONGEST) {
          findings.add(new RunFinding.TooManyRunsNeeded(before * shortfall(asked), needed));
          return;
        }
        spend(Math.max(needed, 1.2 * ensemble.work()), 0);
        if (ensemble.runs() == before) {
          return;
        }
      }
    }

    /** What simulation may have of a budget for the whole run. */
    private double left(double budget) {
      return budget - (Work.spent() - setup.began());
    }

    /**
     * By what factor the runs must grow for the noise to fall to a target, with a little to spare.
     */
    private double shortfall(double target) {
      return 1.1 * Math.pow(noise() / target, 2);
    }

    /** Adds runs up to this much work in all, or as many as the target needs if that is fewer. */
    private void spend(double work, double target) {
      long began = System.nanoTime();
      int before = ensemble.runs();
      double wanted =
          target > 0 && noise() > 0 ? before * shortfall(target) : Double.POSITIVE_INFINITY;
      // The first runs may be cheaper than most, as when few of them collapse.
      ensemble.extendTo((int) Math.min(wanted, ensemble.affordable(work) / 8.0));
      ensemble.extendTo(Ensemble.rounded(Math.min(wanted, ensemble.affordable(work))));
      if (ensemble.runs() > before) {
        noise = Double.NaN;
        bounds.clear();
      }
      seconds += (System.nanoTime() - began) / 1e9;
    }

    private double noise() {
      noise = Double.isNaN(noise) ? Math.max(ensemble.error(), ensemble.waitError()) : noise;
      return noise;
    }

    private double best() {
      double best = noise();
      for (Solution ode :
          problem.waits() || problem.model().loops().any() ? List.<Solution>of() : solutions) {
        best =
            Math.min(
                best,
                bounds.computeIfAbsent(
                    ode.method(),
                    method -> Checks.against(problem, ode, ensemble.batches()).error()));
      }
      return best;
    }

    Solution solution() {
      long began = System.nanoTime();
      Trajectory trajectory =
          SimulationSolver.withPostHorizon(problem, ensemble.summarise(), ensemble);
      return new Solution(
          MethodId.SIMULATION,
          trajectory,
          seconds + (System.nanoTime() - began) / 1e9,
          ensemble.work(),
          Accuracy.simulated(requireNonNull(trajectory.runs()).error()),
          Accuracy.ofWaits(trajectory));
    }
  }
}
