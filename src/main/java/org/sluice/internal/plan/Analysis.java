package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.steady.Steady;

/**
 * One run of a model by one or more methods, with its steady state.
 *
 * @param rest null if no steady state could be found
 * @param results the one with the smallest bound on its error first
 * @param chosen whether Sluice chose the methods
 */
public record Analysis(
    Problem problem,
    @Nullable LongRunState rest,
    List<Solution> results,
    boolean chosen,
    List<Finding> warnings) {

  /** What becomes of one queue, by the leading method. */
  public enum Fate {
    /** It is a stock that only fills. */
    COUNTER,
    /** It is far behind its deadline at the end of some simulated runs. */
    COLLAPSE,
    GROWTH,
    /** It gets just what it can serve, and grows ever more slowly. */
    CRITICAL,
    /** It swings in a cycle, its own or that of its rates. */
    CYCLE,
    /** The run ends before its peak, or before it settles. */
    CUT_OFF,
    SETTLED,
    /** The run shows none of these. */
    OPEN
  }

  public static Analysis of(Compiled compiled, Request request) {
    return of(compiled, request, null);
  }

  /** {@code times} replaces the even grid, and leaves the long run out; it rises from 0. */
  public static Analysis of(Compiled compiled, Request request, double @Nullable [] times) {
    List<MethodId> asked = request.methods();
    asked.forEach(method -> Solvers.requireSupport(method, compiled));
    if (request.fitCorrection() && !asked.isEmpty() && !asked.contains(MethodId.CORRECTED)) {
      throw new Failure(RequestFault.FIT_NEEDS_CORRECTED);
    }
    if (request.fitCorrection()) {
      Solvers.requireSupport(MethodId.CORRECTED, compiled);
    }
    Setup setup = Setup.of(compiled, request, times);
    List<Solution> results =
        asked.isEmpty()
            ? new Planner(setup, request.effort(), request.accuracy()).solve()
            : byName(setup, request);
    if (request.fitCorrection()) {
      results =
          Checks.rank(
              setup.problem(),
              Stream.concat(results.stream(), Stream.of(corrected(setup, results))).toList());
    }
    Analysis analysis =
        new Analysis(
            setup.problem(), setup.rest(), results, request.methods().isEmpty(), setup.findings());
    Caveats.add(analysis, request);
    return analysis;
  }

  private static List<Solution> byName(Setup setup, Request request) {
    List<Solution> results = new ArrayList<>();
    for (MethodId method : request.methods()) {
      if (method == MethodId.SIMULATION
          && !Double.isNaN(request.accuracy())
          && request.settings().runs() == 0) {
        results.add(new Planner(setup, request.effort(), request.accuracy()).simulationAlone());
      } else if (method != MethodId.CORRECTED || !request.fitCorrection()) {
        results.add(setup.solve(method));
      }
    }
    return Checks.rank(setup.problem(), results);
  }

  /** The corrected method, with the constants that bring it closest to the best other answer. */
  private static Solution corrected(Setup setup, List<Solution> others) {
    Solution reference =
        others.stream()
            .filter(solution -> solution.method() != MethodId.FLUID)
            .findFirst()
            .orElseGet(() -> setup.solve(MethodId.SIMULATION));
    double[] constants =
        CorrectionFit.against(
            setup.posed(MethodId.CORRECTED).with(Set.of()), reference.trajectory());
    setup
        .findings()
        .add(new RunFinding.CorrectionFitted(reference.method(), constants[0], constants[1]));
    return setup.solve(MethodId.CORRECTED, setup.problem().settings().withCorrection(constants));
  }

  /**
   * The settings with the number of runs fixed, so that nearby models share their random numbers.
   */
  public Settings pinned() {
    Trajectory.Runs runs = best().trajectory().runs();
    return runs == null ? problem.settings() : problem.settings().withRuns(runs.count());
  }

  public Solution best() {
    return results.get(0);
  }

  public Accuracy accuracy() {
    return best().accuracy();
  }

  public Measures measures() {
    return best().trajectory().measures();
  }

  public Optional<Solution> by(MethodId method) {
    return results.stream().filter(solution -> solution.method() == method).findFirst();
  }

  public Model model() {
    return problem.model();
  }

  public int size() {
    return problem.reported().length;
  }

  /** The name of the k-th reported queue. */
  public String name(int k) {
    return model().queue(problem.reported()[k]).name();
  }

  /** The steady mean of the k-th reported queue; NaN if it has none. */
  public double steadyMean(int k) {
    return rest == null ? Double.NaN : rest.steady().queues().mean()[problem.reported()[k]];
  }

  /** What a simulation saw of runs that collapse, whichever method leads. */
  public Optional<Trajectory.Collapse> collapse() {
    return by(MethodId.SIMULATION).map(solution -> solution.trajectory().collapse());
  }

  /** What the random methods saw of deadlocks, whichever method leads. */
  public Optional<Deadlocks.Found> deadlock() {
    return results.stream()
        .flatMap(solution -> solution.trajectory().warnings().stream())
        .filter(Deadlocks.Found.class::isInstance)
        .map(Deadlocks.Found.class::cast)
        .findFirst();
  }

  public Fate fate(int k) {
    Measures measures = measures();
    int queue = problem.reported()[k];
    if (problem.compiled().counts(queue)) {
      return Fate.COUNTER;
    }
    Trajectory.Collapse collapse = best().trajectory().collapse();
    if (collapse != null && collapse.queue() == queue) {
      return Fate.COLLAPSE;
    }
    if (measures.growth()[k] > 0) {
      return Fate.GROWTH;
    }
    PeriodicRegime cycle = rest == null ? null : rest.cycle();
    if (cycle != null && cycle.critical().get(queue)) {
      return Fate.CRITICAL;
    }
    if (measures.cycles()[k] != null) {
      return Fate.CYCLE;
    }
    if (measures.eventual()[k] != null) {
      return Fate.CUT_OFF;
    }
    if (!Double.isNaN(measures.settlingTime()[k])) {
      return Fate.SETTLED;
    }
    boolean atTheLimit =
        rest != null
            && cycle == null
            && rest.regime() == Steady.Regime.SATURATED
            && rest.steady().queues().saturated()[queue]
            && rest.steady().queues().growth()[queue] == 0;
    return atTheLimit ? Fate.CRITICAL : Fate.OPEN;
  }

  /** The largest gap from the best method's mean, over max(1, its peak), for one reported queue. */
  public double distance(Solution solution, int k) {
    return Checks.distance(problem, solution.trajectory(), best().trajectory(), k);
  }

  public double distance(Solution solution) {
    return solution.method() == best().method()
        ? 0
        : Checks.distance(problem, solution.trajectory(), best().trajectory());
  }
}
