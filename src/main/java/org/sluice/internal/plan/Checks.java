package org.sluice.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.OdeCheck;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;

/** Measures each answer against the firmest evidence at hand, and ranks them. */
final class Checks {
  private Checks() {}

  /**
   * The answers with their bounds, the best first. Unchecked ones follow in the order of the
   * ladder.
   */
  static List<Solution> rank(Problem problem, List<Solution> solutions) {
    if (solutions.size() == 1) {
      return solutions;
    }
    Optional<Solution> exact =
        solutions.stream()
            .filter(solution -> solution.accuracy().basis() == Accuracy.Ground.EXACT)
            .max(Comparator.comparing(Solution::method));
    Optional<Batches> batches =
        solutions.stream()
            .map(solution -> solution.trajectory().runs())
            .filter(Objects::nonNull)
            .map(Trajectory.Runs::batches)
            .findFirst();
    return solutions.stream()
        .map(
            solution -> {
              if (solution.accuracy().checked() || solution.method() == MethodId.SIMULATION) {
                return solution;
              }
              return exact
                  .map(
                      truth ->
                          solution.with(
                              new Accuracy(
                                  distance(problem, solution.trajectory(), truth.trajectory())
                                      + truth.accuracy().error(),
                                  Accuracy.Ground.EXACT)))
                  .or(() -> batches.map(runs -> solution.with(against(problem, solution, runs))))
                  .orElse(solution);
            })
        .map(solution -> withResponsesChecked(solution, solutions))
        .map(solution -> withWaitsChecked(solution, solutions))
        .sorted(
            Comparator.<Solution, Boolean>comparing(
                    solution ->
                        exact.isPresent()
                            && exact.get().overall().checked()
                            && solution.method() != exact.get().method())
                .thenComparingDouble(solution -> solution.overall().error())
                .thenComparingDouble(solution -> solution.accuracy().error())
                .thenComparing(solution -> solution.method() == MethodId.SIMULATION)
                .thenComparing(Solution::method, Comparator.reverseOrder()))
        .toList();
  }

  /** The bound on an ODE covers its clients and variables too. */
  private static Solution withResponsesChecked(Solution solution, List<Solution> all) {
    Solution simulated =
        all.stream()
            .filter(other -> other.method() == MethodId.SIMULATION)
            .findFirst()
            .orElse(null);
    double gap =
        simulated == null
            ? 0
            : solution.trajectory().responses().gapFrom(simulated.trajectory().responses());
    return simulated == null || gap == 0 || !solution.accuracy().checked()
        ? solution
        : solution.with(
            solution.accuracy().worst(Accuracy.simulated(gap + simulated.accuracy().error())));
  }

  private static Solution withWaitsChecked(Solution solution, List<Solution> all) {
    Waits own = solution.trajectory().waits();
    Solution reference =
        all.stream()
            .filter(other -> other.ofWaits().checked())
            .min(Comparator.comparing(other -> other.ofWaits().basis()))
            .orElse(null);
    if (own == null
        || reference == null
        || solution.ofWaits().checked()
        || solution.method() == MethodId.SIMULATION) {
      return solution;
    }
    double error =
        WaitErrors.between(own, Objects.requireNonNull(reference.trajectory().waits()))
            + reference.ofWaits().error();
    return Double.isNaN(error)
        ? solution
        : solution.withWaits(new Accuracy(error, reference.ofWaits().basis()));
  }

  static Accuracy against(Problem problem, Solution ode, Batches batches) {
    int[] floors =
        IntStream.of(problem.reported()).map(i -> problem.model().queue(i).floor()).toArray();
    return Accuracy.simulated(
        OdeCheck.bound(
            batches,
            requireNonNull(ode.trajectory().sampled()),
            ode.trajectory().measures().peakTime(),
            floors));
  }

  /** The widest gap from the reference's mean, over max(1, its peak), for one reported queue. */
  static double distance(Problem problem, Trajectory found, Trajectory reference, int k) {
    double gap = Math.abs(found.measures().peak()[k] - reference.measures().peak()[k]);
    for (int t = 0; t < problem.times().length; t++) {
      gap = Math.max(gap, Math.abs(found.means().get(t, k) - reference.means().get(t, k)));
    }
    return gap / Math.max(1, reference.measures().peak()[k]);
  }

  static double distance(Problem problem, Trajectory found, Trajectory reference) {
    return IntStream.range(0, problem.reported().length)
        .mapToDouble(k -> distance(problem, found, reference, k))
        .max()
        .orElse(0);
  }
}
