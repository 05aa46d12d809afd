package org.sluice.internal.plan;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Work;

/**
 * One run of a model by one or more methods, with its steady state.
 *
 * @param longRun null if no steady state could be found
 * @param results the one with the smallest bound on its error first
 * @param chosen whether Sluice chose the methods
 */
public record Analysis(
    Problem problem,
    @Nullable LongRunState longRun,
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
    /** It oscillates in a cycle, its own or that of its rates. */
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
    return Planner.run(compiled, request, times);
  }

  /** The settings with the number of runs fixed, so that nearby models share random numbers. */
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

  /** A queue's place among the reported ones, or -1. */
  public int place(String queue) {
    return model().names(problem.reported()).indexOf(queue);
  }

  /** The steady mean of the k-th reported queue; NaN if it has none. */
  public double steadyMean(int k) {
    return longRun == null ? Double.NaN : longRun.steady().queues().mean()[problem.reported()[k]];
  }

  /**
   * Half the width of a 95% interval on a statistic of one of the answers; 0 if it is exact, and
   * NaN if nothing checks it.
   */
  public double margin(Solution solution, Statistic statistic) {
    return new Margins(problem, results, chosen).of(solution, statistic).about(model()).error();
  }

  public double margin(Statistic statistic) {
    return margin(best(), statistic);
  }

  /**
   * The measures of a queue that do not depend on where the run ends. One that grows for good,
   * however slowly, has none.
   */
  public Measures.Eventual whole(Solution solution, int k) {
    return fate(k) == Fate.CRITICAL
        ? Measures.Eventual.UNKNOWN
        : solution.trajectory().measures().whole(k);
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
    PeriodicRegime cycle = longRun == null ? null : longRun.cycle();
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
        longRun != null
            && cycle == null
            && longRun.regime() == Steady.Regime.SATURATED
            && longRun.steady().queues().saturated()[queue]
            && longRun.steady().queues().growth()[queue] == 0;
    return atTheLimit ? Fate.CRITICAL : Fate.OPEN;
  }

  /**
   * The largest distance from the best method's mean, over max(1, its peak), for one reported
   * queue.
   */
  public double distance(Solution solution, int k) {
    return Checks.distance(problem, solution.trajectory(), best().trajectory(), k);
  }

  public double distance(Solution solution) {
    return solution.method() == best().method()
        ? 0
        : Checks.distance(problem, solution.trajectory(), best().trajectory());
  }

  /**
   * How far the fluid is from the best answer that models the random network, for one reported
   * queue; NaN if either cannot be had. Whichever of the two was not solved is solved now.
   */
  public double fluidError(int k) {
    Function<MethodId, Optional<Trajectory>> solved =
        method ->
            Optional.of(method)
                .filter(own -> Solvers.supports(own, problem.compiled()))
                .flatMap(
                    own ->
                        Work.attempt(
                            Double.POSITIVE_INFINITY, () -> Solvers.of(own).solve(problem)));
    Optional<Trajectory> fluid =
        by(MethodId.FLUID).map(Solution::trajectory).or(() -> solved.apply(MethodId.FLUID));
    return results.stream()
        .filter(solution -> !solution.method().meansOnly())
        .findFirst()
        .map(Solution::trajectory)
        .or(() -> solved.apply(MethodId.MOMENTS))
        .flatMap(truth -> fluid.map(own -> Checks.distance(problem, own, truth, k)))
        .orElse(Double.NaN);
  }
}
