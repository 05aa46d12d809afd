package org.sluice.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.OdeCheck;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;

/** Measures each answer against the firmest evidence at hand, and ranks the answers. */
final class Checks {
  private final Problem problem;

  /** The references: the highest method that is exact, the simulation, and the best waits. */
  private final @Nullable Solution exact;

  private final @Nullable Solution simulated;
  private final @Nullable Solution forWaits;

  private Checks(Problem problem, List<Solution> all) {
    this.problem = problem;
    exact =
        all.stream()
            .filter(solution -> solution.accuracy().basis() == Accuracy.Ground.EXACT)
            .max(Comparator.comparing(Solution::method))
            .orElse(null);
    simulated = all.stream().filter(Checks::isSimulated).findFirst().orElse(null);
    forWaits =
        all.stream()
            .filter(solution -> solution.ofWaits().checked())
            .min(Comparator.comparing(solution -> solution.ofWaits().basis()))
            .orElse(null);
  }

  /**
   * The answers with their bounds, the best first. Of unchecked ones, the higher method is first.
   */
  static List<Solution> rank(Problem problem, List<Solution> solutions) {
    if (solutions.size() == 1) {
      return solutions;
    }
    Checks checks = new Checks(problem, solutions);
    MethodId truth =
        checks.exact != null && checks.exact.overall().checked() ? checks.exact.method() : null;
    return solutions.stream()
        .map(own -> isSimulated(own) ? own : own.with(checks.ofMeans(own), checks.ofWaits(own)))
        .sorted(
            Comparator.<Solution, Boolean>comparing(solution -> solution.method() != truth)
                .thenComparingDouble(solution -> solution.overall().error())
                .thenComparingDouble(solution -> solution.accuracy().error())
                .thenComparing(Checks::isSimulated)
                .thenComparing(Solution::method, Comparator.reverseOrder()))
        .toList();
  }

  private static boolean isSimulated(Solution solution) {
    return solution.method() == MethodId.SIMULATION;
  }

  /** The bound on an ODE's means, which covers its clients and variables too. */
  private Accuracy ofMeans(Solution ode) {
    Accuracy bound = ode.accuracy();
    if (!bound.checked() && exact != null) {
      double distance = distance(problem, ode.trajectory(), exact.trajectory());
      bound = new Accuracy(distance + exact.accuracy().error(), Accuracy.Ground.EXACT);
    }
    if (simulated == null) {
      return bound;
    }
    Trajectory runs = simulated.trajectory();
    bound = bound.checked() ? bound : against(problem, ode, requireNonNull(runs.runs()).batches());
    double distance = ode.trajectory().responses().errorFrom(runs.responses());
    return distance == 0
        ? bound
        : bound.worst(Accuracy.simulated(distance + simulated.accuracy().error()));
  }

  private Accuracy ofWaits(Solution ode) {
    Waits own = ode.trajectory().waits();
    if (own == null || forWaits == null || ode.ofWaits().checked()) {
      return ode.ofWaits();
    }
    double error =
        WaitErrors.between(own, requireNonNull(forWaits.trajectory().waits()))
            + forWaits.ofWaits().error();
    return Double.isNaN(error) ? ode.ofWaits() : new Accuracy(error, forWaits.ofWaits().basis());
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

  /**
   * The largest difference from one queue's reference mean at an output time, over max(1, peak).
   */
  static double curveDistance(Problem problem, Trajectory found, Trajectory reference, int k) {
    double largest = 0;
    for (int t = 0; t < problem.times().length; t++) {
      largest = Math.max(largest, Math.abs(found.means().get(t, k) - reference.means().get(t, k)));
    }
    return largest / Math.max(1, reference.measures().peak()[k]);
  }

  /** The same, counting the difference between the peaks too. */
  static double distance(Problem problem, Trajectory found, Trajectory reference, int k) {
    double peak = reference.measures().peak()[k];
    return Math.max(
        curveDistance(problem, found, reference, k),
        Math.abs(found.measures().peak()[k] - peak) / Math.max(1, peak));
  }

  static double distance(Problem problem, Trajectory found, Trajectory reference) {
    return IntStream.range(0, problem.reported().length)
        .mapToDouble(k -> distance(problem, found, reference, k))
        .reduce(0, Math::max);
  }
}
