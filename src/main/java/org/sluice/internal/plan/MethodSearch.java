package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.OdeCheck;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Work;

/**
 * Solves one problem by several methods, until the best error bound is good enough. It begins with
 * the fluid. If a method is exact and quick it stops there. Otherwise it solves the ODEs of higher
 * order, and simulates to check them. Only if they prove far off does it add runs until the
 * simulation can lead. Every choice goes by counted {@link Work}, so it is the same each time.
 */
final class MethodSearch {
  private static final Tolerance COARSE = new Tolerance(1e-4, 1e-6);

  private static final int MIN_RUNS = 4;
  private static final int MAX_RUNS = 200_000;
  private static final int MAX_ROUNDS = 4;

  /** A method may overrun the cost at which it is tried by this factor before it is given up. */
  private static final double OVERRUN = 1.5;

  /** The first of the approximations may take this many times as long as the others. */
  private static final double FIRST_ORDER = 3;

  /** No event takes less than this, in seconds. */
  private static final double QUICKEST_EVENT = 2e-8;

  /** Output times times reported queues beyond which no simulation is started unasked. */
  private static final double MAX_CELLS = 2e6;

  private final Setup setup;
  private final Problem problem;
  private final Request request;
  private final Effort effort;

  /** The bound that the user wants, or NaN. */
  private final double asked;

  private final List<Solution> solutions = new ArrayList<>();
  private final Map<MethodId, Fault> givenUp = new LinkedHashMap<>();

  MethodSearch(Setup setup, Request request) {
    this.setup = setup;
    this.request = request;
    problem = setup.problem();
    effort = problem.waits() ? request.effort().forWaits() : request.effort();
    asked = request.accuracy();
  }

  /** The answers with their bounds, the best first. */
  List<Solution> solve() {
    if (!request.methods().isEmpty()) {
      return Checks.rank(
          problem,
          request.methods().stream()
              .filter(method -> method != MethodId.CORRECTED || !request.fitCorrection())
              .map(this::named)
              .toList(),
          /* chosen= */ false,
          effort);
    }
    fluid();
    // An adder that strikes a surely busy queue leaves the random network with no mean.
    boolean checkable =
        Caveats.surelyBusyAdder(problem).isEmpty()
            && (double) problem.times().length * problem.reported().length <= MAX_CELLS;
    boolean solved = checkable && exactly(effort.exact());
    // A decision takes an approximation's word only where there are no runs.
    boolean decided =
        solved || (checkable && effort.purpose() == Effort.Purpose.DECISION && simulate());
    if (Caveats.surelyBusyAdder(problem).isEmpty()
        && (!decided || effort.purpose() == Effort.Purpose.SURVEY)) {
      approximate();
    }
    if (checkable && !solved && effort.purpose() != Effort.Purpose.DECISION) {
      simulate();
    }
    if (solutions.isEmpty()) {
      return Checks.rank(problem, List.of(lastResort()), /* chosen= */ true, effort);
    }
    givenUp.forEach((method, why) -> setup.findings().add(new RunFinding.GivenUp(method, why)));
    List<Solution> ranked =
        new ArrayList<>(Checks.rank(problem, solutions, /* chosen= */ true, effort));
    if (effort.purpose() == Effort.Purpose.DECISION) {
      ranked.sort(
          Comparator.comparing(
              solution -> solution.method() != MethodId.SIMULATION && !exact(solution.method())));
    }
    return ranked;
  }

  /** A simulation that is named makes as many runs as the accuracy that was asked for takes. */
  private Solution named(MethodId method) {
    return method == MethodId.SIMULATION && !Double.isNaN(asked) && problem.settings().runs() == 0
        ? new Check(Double.POSITIVE_INFINITY).refined()
        : setup.solve(method, problem.settings());
  }

  /** A fluid that is slow at the tolerance asked for is tried again at a coarse one. */
  private void fluid() {
    double seconds = Effort.allowance(effort.ode() / 2.4, problem.compiled());
    if (!attempt(MethodId.FLUID, seconds, problem.settings()) && mayRetry(MethodId.FLUID)) {
      attempt(MethodId.FLUID, seconds, coarse());
    }
  }

  /**
   * Digits far below the sampling error of the check are not worth their time, unless the user set
   * the tolerance.
   */
  private Settings coarse() {
    Settings settings = problem.settings();
    return settings.tolerance().equals(Tolerance.DEFAULT)
            && !(asked < Accuracy.exact(COARSE).error())
        ? settings.withTolerance(COARSE)
        : settings;
  }

  /** Nothing is quick, so the budget yields: an answer comes first. */
  private Solution lastResort() {
    Optional<Solution> fluid =
        givenUp.get(MethodId.FLUID) instanceof Work.Overrun
            ? Work.attempt(
                Double.POSITIVE_INFINITY, () -> setup.solve(MethodId.FLUID, problem.settings()))
            : Optional.empty();
    return fluid.orElseGet(() -> setup.solve(MethodId.SIMULATION, problem.settings()));
  }

  /** Whether a method has failed for no other reason than time, which is then forgotten. */
  private boolean mayRetry(MethodId method) {
    return !givenUp.containsKey(method) || givenUp.remove(method, new Work.Overrun());
  }

  private boolean attempt(MethodId method, double seconds, Settings settings) {
    try {
      return Solvers.supports(method, problem.compiled())
          && solutions.add(Work.limited(seconds, () -> setup.solve(method, settings)));
    } catch (Failure failure) {
      givenUp.put(method, failure.fault());
      return false;
    }
  }

  /** Whether the method is exact for all that is asked. */
  private boolean exact(MethodId method) {
    return Solvers.exact(method, problem.compiled()) && (!problem.waits() || Waits.exact(problem));
  }

  /** Whether the search may still add this method. */
  private boolean available(MethodId method) {
    return request.methods().isEmpty()
        && problem.model().size() <= Problem.MAX_DETAILED
        && !solved(method)
        && Solvers.supports(method, problem.compiled());
  }

  private boolean solved(MethodId method) {
    return solutions.stream().anyMatch(solution -> solution.method() == method);
  }

  /** What a method should cost, if finding that out is quick. */
  private double cost(MethodId method, Settings settings) {
    return Work.attempt(effort.ode(), () -> Solvers.of(method).cost(problem.with(settings)))
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Solves by the first exact method that should take less than this, and says whether it did. */
  private boolean exactly(double seconds) {
    for (MethodId method :
        Solvers.playing(Solvers.Role.APPROXIMATION, Solvers.Role.ONLY_IF_EXACT)) {
      if (available(method)
          && exact(method)
          && (seconds > effort.most() || !givenUp.containsKey(method))
          && cost(method, problem.settings()) < seconds) {
        return attempt(method, OVERRUN * seconds, problem.settings()) && latest().checked();
      }
    }
    return false;
  }

  private Accuracy latest() {
    return solutions.get(solutions.size() - 1).accuracy();
  }

  /**
   * Goes up the ladder of approximate ODEs while they are quick. Without the first there is only
   * the fluid, so it may take longer.
   */
  private void approximate() {
    double seconds = Effort.allowance(effort.ode(), problem.compiled());
    double first = FIRST_ORDER * seconds;
    for (MethodId method : Solvers.playing(Solvers.Role.APPROXIMATION)) {
      if (available(method) && !givenUp.containsKey(method)) {
        Settings settings = problem.settings();
        double before = Work.spent();
        if (cost(method, settings) < Math.max(first, seconds)) {
          attempt(method, Math.max(first, OVERRUN * seconds), settings);
        }
        // A higher order takes longer still.
        seconds = Work.spent() - before > seconds / 2 ? 0 : seconds;
        first = 0;
      }
    }
  }

  /** Says whether a simulation could be afforded. */
  private boolean simulate() {
    boolean onlyCheck =
        solutions.stream()
            .allMatch(ode -> Double.isNaN(OrderEstimate.of(problem, ode, solutions, 0)));
    double most = onlyCheck ? Math.max(effort.utmost(), Effort.RUN.most()) : effort.most();
    double aRun = 2 * (Double.isNaN(asked) ? most : Effort.LONGEST) / MIN_RUNS;
    Check check;
    try {
      if (problem.forecast().get().events() * QUICKEST_EVENT > aRun) {
        throw new Failure(new Work.Overrun());
      }
      check = new Check(aRun);
    } catch (Failure failure) {
      givenUp.put(MethodId.SIMULATION, failure.fault());
      return false;
    }
    return solutions.add(check.refined());
  }

  /** A simulation that grows until the best bound is good enough. */
  private final class Check {
    private final Ensemble ensemble;

    /** What the runs so far say of each ODE, and of themselves. */
    private final Map<MethodId, OdeCheck.Verdict> verdicts = new EnumMap<>(MethodId.class);

    private double samplingError = Double.NaN;

    private final long began = System.nanoTime();
    private final int earlierSolutions = solutions.size();

    Check(double secondsARun) {
      int fixed = problem.settings().runs();
      int most = Double.isNaN(asked) ? MAX_RUNS : Integer.MAX_VALUE;
      ensemble = new Ensemble(problem, fixed > 0 ? fixed : most);
      Ceiling.SIMULATION_TIME.require(ensemble.forecast(fixed > 0 ? fixed : MIN_RUNS));
      ensemble.pilot(fixed > 0 ? Double.POSITIVE_INFINITY : secondsARun);
      ensemble.extendTo(fixed > 0 ? fixed : MIN_RUNS);
    }

    Solution refined() {
      spend(effort.usual() / 4, 0);
      if (effort.purpose() == Effort.Purpose.DECISION) {
        spend(effort.usual(), 0);
      } else if (effort.purpose() != Effort.Purpose.LONG_RUN && !withinBudget(target())) {
        untilAccurate();
        untilUsable();
      }
      Solution runs = summarised();
      for (int round = 0;
          round < MAX_ROUNDS && !effort.statistics().isEmpty() && extendedFor(runs);
          round++) {
        runs = summarised();
      }
      return runs;
    }

    private double target() {
      return Double.isNaN(asked) ? effort.target() : asked;
    }

    /**
     * Adds runs if the statistics that were asked for need them, and says whether it did. Their
     * margins take a whole summary.
     */
    private boolean extendedFor(Solution runs) {
      List<Solution> all = Stream.concat(solutions.stream(), Stream.of(runs)).toList();
      Accuracy best =
          Checks.rank(problem, all, request.methods().isEmpty(), effort).get(0).overall();
      boolean enough =
          Double.isNaN(asked)
              ? best.within(1.5 * target())
                  || (best.basis() == Accuracy.Ground.ESTIMATE
                      && best.within(OrderEstimate.WANTED_ABOVE))
              : best.within(asked);
      double most =
          !Double.isNaN(asked)
              ? Effort.LONGEST
              : best.within(Accuracy.USELESS) ? effort.most() : effort.utmost();
      double wanted = Math.min(most, 1.2 * ensemble.work() * Math.pow(best.error() / target(), 2));
      if (enough
          || ensemble.affordable(wanted) < 1.3 * ensemble.runs()
          || exactly(Math.min(wanted, effort.most()))) {
        return false;
      }
      // The first margins are themselves rough.
      spend(Math.min(wanted, Math.max(effort.most(), 4 * ensemble.work())), 0);
      return true;
    }

    private Solution summarised() {
      Trajectory trajectory =
          SimulationSolver.withPostHorizon(problem, ensemble.summarise(), ensemble);
      double onOdes =
          solutions.stream().skip(earlierSolutions).mapToDouble(Solution::seconds).sum();
      double seconds = (System.nanoTime() - began) / 1e9 - onOdes;
      return setup.solution(MethodId.SIMULATION, trajectory, seconds, ensemble.work());
    }

    /**
     * Spends more the further the best bound is from the target. Says whether that ended with an
     * exact answer.
     */
    private boolean withinBudget(double target) {
      if (best() <= target) {
        return false;
      }
      spend(effort.usual() / 2, target);
      if (unaffordable()
          && !estimated()
          && OrderEstimate.applies(problem)
          && solved(MethodId.MOMENTS)) {
        // A second order says more than further runs would.

        if (available(MethodId.MARGINAL)
            && mayRetry(MethodId.MARGINAL)
            && cost(MethodId.MARGINAL, problem.settings()) < effort.most()) {
          attempt(MethodId.MARGINAL, effort.most(), problem.settings());
        }
      }
      if (estimated()) {
        return false;
      }
      spend(effort.usual(), target);
      if (!(best() <= 1.5 * target)) {
        spend(left(effort.most() / 2.2), 1.5 * target);
      }
      // Runs that lead are wrong by most of their bound, and an ODE by far less.
      double wanted =
          best() < samplingError() ? 3 * target : problem.waits() ? 3.5 * target : 1.2 * target;
      if (!(best() <= wanted) && !estimated()) {
        if (!(best() <= 3.5 * target) && exactly(left(effort.most()) - ensemble.work())) {
          return true;
        }
        spend(left(effort.most()), wanted);
      }
      return false;
    }

    /** Whether all the runs that can be afforded would not check an ODE. */
    private boolean unaffordable() {
      return !problem.waits()
          && Double.isNaN(asked)
          && !(best() * Math.sqrt(ensemble.work() / (effort.most() / 2.2))
              <= OrderEstimate.WANTED_ABOVE);
    }

    /** Whether that is so, and an ODE has an estimate. */
    private boolean estimated() {
      return unaffordable() && !Double.isNaN(estimate());
    }

    /**
     * The least estimate of an ODE's error that the runs have not refuted; NaN if there is none.
     */
    private double estimate() {
      return solutions.stream()
          .mapToDouble(ode -> OrderEstimate.of(problem, ode, solutions, verdict(ode).evident()))
          .sorted()
          .findFirst()
          .orElse(Double.NaN);
    }

    /**
     * Goes past the budget of an answer that would be useless, unless an estimate stands that the
     * runs could not better.
     */
    private void untilUsable() {
      if (!Double.isNaN(asked)) {
        return;
      }
      // A bound from a few runs is itself rough, so it is taken again as they grow.
      for (int before = 0; ensemble.runs() > before && !(best() <= Accuracy.USELESS); ) {
        before = ensemble.runs();
        double estimate = estimate();
        if (estimate <= Accuracy.USELESS
            || (!Double.isNaN(estimate)
                && ensemble.work() * shortfall(Accuracy.USELESS) > effort.utmost())) {
          return;
        }
        spend(Math.min(effort.utmost(), 3 * ensemble.work()), 0.8 * Accuracy.USELESS);
      }
    }

    /** Goes past the budget, to the accuracy that the user asked for. */
    private void untilAccurate() {
      for (int before = 0;
          !Double.isNaN(asked)
              && problem.settings().runs() == 0
              && ensemble.runs() > before
              && !(best() <= asked); ) {
        before = ensemble.runs();
        double needed = ensemble.work() * shortfall(asked);
        if (exactly(Math.min(Effort.LONGEST, needed)) && latest().within(asked)) {
          return;
        }
        if (needed > Effort.LONGEST) {
          setup.findings().add(new RunFinding.TooManyRunsNeeded(before * shortfall(asked), needed));
          return;
        }
        spend(Math.max(needed, 1.2 * ensemble.work()), 0);
      }
    }

    /** What simulation may have of a budget for the whole run. */
    private double left(double budget) {
      return budget - (Work.spent() - setup.began());
    }

    /** By what factor the runs must grow for their error to fall to a target, and a little more. */
    private double shortfall(double target) {
      return 1.1 * Math.pow(samplingError() / target, 2);
    }

    /** Adds runs up to this much work in all, or as many as the target needs if that is fewer. */
    private void spend(double work, double target) {
      int before = ensemble.runs();
      double wanted =
          target > 0 && samplingError() > 0 ? before * shortfall(target) : Double.POSITIVE_INFINITY;
      // The first runs may be cheaper than most, as when few of them collapse.
      ensemble.extendTo((int) Math.min(wanted, ensemble.affordable(work) / 8.0));
      ensemble.extendTo(Ensemble.rounded(Math.min(wanted, ensemble.affordable(work))));
      if (ensemble.runs() > before) {
        verdicts.clear();
        samplingError = Double.NaN;
      }
    }

    private double samplingError() {
      samplingError =
          Double.isNaN(samplingError)
              ? Math.max(ensemble.error(), ensemble.waitError())
              : samplingError;
      return samplingError;
    }

    private OdeCheck.Verdict verdict(Solution ode) {
      return verdicts.computeIfAbsent(
          ode.method(), own -> Checks.against(problem, ode, ensemble.batches()));
    }

    /**
     * The least bound of any method. With waits or feedback, an ODE's is no less than the runs'.
     */
    private double best() {
      return solutions.stream()
          .filter(ode -> !problem.waits() && !problem.model().loops().any())
          .mapToDouble(ode -> verdict(ode).bound())
          .reduce(samplingError(), Math::min);
    }
  }
}
