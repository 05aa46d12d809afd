package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadyFault;

/**
 * One run of a model by one or more methods, with its steady state.
 *
 * @param rest null if no steady state could be found
 * @param results the most accurate first
 */
public record Analysis(
    Problem problem, @Nullable LongRunState rest, List<Solution> results, List<Finding> warnings) {
  public record Solution(MethodId method, Trajectory trajectory, double seconds) {}

  public static Analysis of(Compiled compiled, Request request) {
    return of(compiled, request, null);
  }

  /** {@code times} replaces the even grid; it rises from 0. */
  public static Analysis of(Compiled compiled, Request request, double @Nullable [] times) {
    Model model = compiled.model();
    request.methods().forEach(method -> Solvers.requireSupport(method, compiled));
    int[] reported = request.reported(model);
    List<Finding> warnings = new ArrayList<>(Finding.fromReader(model.warnings()));
    Problem.Start start = model.startsSteady() ? start(compiled, warnings) : null;
    double until =
        times != null
            ? times[times.length - 1]
            : Double.isNaN(request.until()) ? model.until() : request.until();
    if (Double.isNaN(until)) {
      until = Horizon.pick(compiled, start);
      warnings.add(new RunFinding.EndPicked(until));
    }
    Timeline.bounds(compiled.schedules(), until);
    LongRunState rest = null;
    try {
      rest = LongRunState.at(compiled, until, "auto");
      warnings.addAll(LongRunState.caveats(compiled, until));
    } catch (InputException | Failure none) {
      warnings.add(new RunFinding.NoSteadyState(Failure.faultOf(none)));
    }
    double[] targets = rest == null ? Probe.noTargets(compiled) : rest.stochastic();
    Problem problem =
        new Problem(
            compiled,
            times != null ? times : Probe.grid(until, request.points()),
            reported,
            request.settings(),
            targets,
            rest == null ? null : rest.steady(),
            start,
            new Forecaster(compiled, until, targets, start));
    Analysis analysis = new Analysis(problem, rest, new ArrayList<>(), warnings);
    analysis.solveAll(request);
    return analysis;
  }

  private static Problem.Start start(Compiled compiled, List<Finding> warnings) {
    LongRunState rest = LongRunState.at(compiled, 0, "auto");
    Steady steady = rest.steady();
    Steady.Regime regime =
        steady.outcomes().isEmpty() ? steady.regime() : steady.outcomes().get(0).regime();
    if (regime != Steady.Regime.EQUILIBRIUM) {
      throw new Failure(new SteadyFault.NoRestToStartFrom(regime));
    }
    // Warming up would hold one polling turn for good, or let runs tip into the other outcome.
    if (compiled.uses(Feature.POLLING) || steady.outcomes().size() > 1) {
      warnings.add(
          compiled.uses(Feature.POLLING)
              ? RunFinding.Caveat.STARTS_AT_POLLING_AVERAGE
              : RunFinding.Caveat.STARTS_AT_CALM_OUTCOME);
      return new Problem.Start(steady, rest.fluid(), 0);
    }
    boolean needed = !Starts.settled(steady) || FluidSolver.switched(compiled);
    return new Problem.Start(
        steady, rest.fluid(), needed ? 8 * Horizon.pick(rest.frozen(), null) : 0);
  }

  private void solveAll(Request request) {
    Compiled compiled = problem.compiled();
    List<MethodId> asked = request.methods();
    boolean corrects = request.fitCorrection() || asked.contains(MethodId.CORRECTED);
    if (request.fitCorrection() && !asked.isEmpty() && !asked.contains(MethodId.CORRECTED)) {
      throw new Failure(RequestFault.FIT_NEEDS_CORRECTED);
    }
    if (corrects) {
      Solvers.requireSupport(MethodId.CORRECTED, compiled);
    }
    for (MethodId method : asked.isEmpty() ? List.of(Solvers.quickest(compiled)) : asked) {
      if (method != MethodId.CORRECTED) {
        results.add(solve(method, problem));
      }
    }
    if (asked.isEmpty() && results.get(0).method == MethodId.FLUID) {
      addCompanion();
    }
    if (corrects) {
      results.add(
          solve(
              MethodId.CORRECTED,
              request.fitCorrection()
                  ? problem.with(problem.settings().withCorrection(fitCorrection()))
                  : problem));
    }
    if (results.size() > 1) {
      results.sort(ranking());
    }
    results.forEach(solution -> warnings.addAll(solution.trajectory.warnings()));
    warnings.addAll(Caveats.of(this));
  }

  private Comparator<Solution> ranking() {
    double unseen = unseenPeak();
    return Comparator.comparingDouble(
        solution ->
            Math.max(
                solution.method == MethodId.SIMULATION ? unseen : 0,
                Solvers.expectedError(solution.method, problem.compiled(), solution.trajectory)));
  }

  /** The share of a peak that falls between the output times, where a simulation cannot see it. */
  double unseenPeak() {
    double unseen = 0;
    for (Solution solution : results) {
      double[] peaks = solution.trajectory.measures().peak();
      for (int k = 0; k < size(); k++) {
        double seen = DoubleStream.of(solution.trajectory.means().column(k)).max().orElse(0);
        unseen = Math.max(unseen, (peaks[k] - seen) / Math.max(1, peaks[k]));
      }
    }
    return unseen;
  }

  private void addCompanion() {
    Optional<MethodId> companion =
        Caveats.surelyBusyAdder(problem).isPresent()
            ? Optional.empty()
            : Solvers.companion(
                problem, size() <= Problem.MOST_DETAILED && unseenPeak() > Caveats.UNSEEN);
    try {
      companion.ifPresentOrElse(
          method -> results.add(solve(method, problem)),
          () -> warnings.add(RunFinding.Caveat.NO_COMPANION));
    } catch (InputException | Failure failed) {
      warnings.add(new RunFinding.CompanionFailed(Failure.faultOf(failed)));
    }
  }

  private double[] fitCorrection() {
    Solution reference =
        results.stream()
            .filter(solution -> solution.method != MethodId.FLUID)
            .min(ranking())
            .orElseGet(
                () ->
                    solve(Solvers.companion(problem, false).orElse(MethodId.SIMULATION), problem));
    double[] constants =
        CorrectionFit.against(aimed(MethodId.CORRECTED, problem), reference.trajectory);
    warnings.add(new RunFinding.CorrectionFitted(reference.method, constants[0], constants[1]));
    return constants;
  }

  private Problem aimed(MethodId method, Problem asked) {
    return rest != null && (method == MethodId.FLUID || method == MethodId.CORRECTED)
        ? asked.withTargets(rest.fluid())
        : asked;
  }

  private Solution solve(MethodId method, Problem asked) {
    long began = System.nanoTime();
    Trajectory trajectory = Solvers.of(method).solve(aimed(method, asked));
    return new Solution(method, trajectory, (System.nanoTime() - began) / 1e9);
  }

  /**
   * The settings with the number of runs fixed, so that nearby models share their random numbers.
   */
  public Settings pinned() {
    return best().trajectory.facts().get("runs") instanceof Integer runs
        ? problem.settings().withRuns(runs)
        : problem.settings();
  }

  public Solution best() {
    return results.get(0);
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

  /** How fast the k-th reported queue grows for good; 0 unless it saturates. */
  public double growth(int k) {
    return rest == null ? 0 : rest.steady().queues().growth()[problem.reported()[k]];
  }

  public boolean saturated(int k) {
    return rest != null && rest.steady().queues().saturated()[problem.reported()[k]];
  }

  /** The largest gap from the best method's mean, over max(1, its peak), for one reported queue. */
  public double distance(Solution solution, int k) {
    double gap =
        Math.abs(solution.trajectory.measures().peak()[k] - best().trajectory.measures().peak()[k]);
    for (int t = 0; t < problem.times().length; t++) {
      gap =
          Math.max(
              gap,
              Math.abs(
                  solution.trajectory.means().get(t, k) - best().trajectory.means().get(t, k)));
    }
    return gap / Math.max(1, best().trajectory.measures().peak()[k]);
  }

  public double distance(Solution solution) {
    return solution.equals(best())
        ? 0
        : IntStream.range(0, size()).mapToDouble(k -> distance(solution, k)).max().orElse(0);
  }
}
