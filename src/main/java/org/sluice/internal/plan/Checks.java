package org.sluice.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.OdeCheck;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;

/** Measures each answer against the firmest evidence at hand, and ranks the answers. */
final class Checks {
  /**
   * An ODE leads if its bound exceeds the target, and the simulation's, by less than this fraction
   * of the target. Most of it is the runs' noise, which the ODE lacks.
   */
  private static final double BIAS = 0.5;

  /** Accurate runs overrule an ODE that they show to be this far off in one of these. */
  private static final double OVERRULED = 0.1;

  private static final List<String> OVERRULING = List.of("loss", "abandonment", "steady");

  /**
   * Bounds are noisy, so an ODE of lower order must have this fraction of a higher one's to go
   * before it.
   */
  private static final double CLEARLY = 0.75;

  private final Problem problem;
  private final Effort effort;
  private final Margins margins;

  /** The solutions from which an error may be estimated; empty where the methods were named. */
  private final List<Solution> orders;

  /** The references: the highest method that is exact, the simulation, and the best waits. */
  private final @Nullable Solution exact;

  private final @Nullable Solution simulated;
  private final @Nullable Solution forWaits;

  /**
   * The ODEs that the runs have shown to be far off. They never lead, however uncertain the runs
   * are.
   */
  private final Set<MethodId> refuted = EnumSet.noneOf(MethodId.class);

  private Checks(Problem problem, List<Solution> all, boolean chosen, Effort effort) {
    this.effort = effort;
    margins = new Margins(problem, all, chosen);
    this.problem = problem;
    orders = chosen ? all : List.of();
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
   * {@code chosen} says that Sluice chose the methods.
   */
  static List<Solution> rank(
      Problem problem, List<Solution> solutions, boolean chosen, Effort effort) {
    if (solutions.size() == 1 && effort.statistics().isEmpty()) {
      return solutions;
    }
    Checks checks = new Checks(problem, solutions, chosen, effort);
    MethodId truth =
        checks.exact != null && checks.exact.overall().checked() ? checks.exact.method() : null;
    MethodId highest =
        solutions.stream()
            .filter(own -> !isSimulated(own))
            .map(Solution::method)
            .max(Comparator.naturalOrder())
            .orElse(MethodId.SIMULATION);
    ToDoubleBiFunction<Solution, Accuracy> weighed =
        (own, accuracy) ->
            isSimulated(own)
                ? (chosen
                    ? Math.max(effort.target(), accuracy.error()) + BIAS * effort.target()
                    : accuracy.error())
                : accuracy.error() / (own.method() == highest || !chosen ? 1 : CLEARLY);
    return solutions.stream()
        .map(checks::checked)
        .sorted(
            Comparator.<Solution, Boolean>comparing(solution -> solution.method() != truth)
                .thenComparing(solution -> checks.refuted.contains(solution.method()))
                // The fluid has no waits, so its bound says nothing of them.
                .thenComparing(
                    solution ->
                        effort.purpose() == Effort.Purpose.LONG_RUN
                            && solution.method().meansOnly())
                .thenComparingDouble(
                    solution -> weighed.applyAsDouble(solution, solution.overall()))
                .thenComparingDouble(
                    solution -> weighed.applyAsDouble(solution, solution.accuracy()))
                .thenComparing(Checks::isSimulated)
                .thenComparing(Solution::method, Comparator.reverseOrder()))
        .toList();
  }

  private Solution checked(Solution own) {
    if (effort.purpose() == Effort.Purpose.LONG_RUN) {
      return own.with(margins.of(own, effort.statistics()));
    }
    Solution checked = isSimulated(own) ? own : own.with(ofMeans(own), ofWaits(own));
    if (!isSimulated(own) && !orders.isEmpty() && overruled(own)) {
      refuted.add(own.method());
    }
    return effort.statistics().isEmpty()
        ? checked
        : checked.with(checked.accuracy().worst(margins.of(checked, effort.statistics())));
  }

  /**
   * A small error in the lengths can be a large one in a rare loss, or in what is left of a high
   * peak.
   */
  private boolean overruled(Solution ode) {
    return simulated != null
        && simulated.accuracy().within(OrderEstimate.WANTED_ABOVE)
        && IntStream.range(0, problem.reported().length)
            .anyMatch(
                k ->
                    OVERRULING.stream()
                        .anyMatch(
                            name ->
                                margins.evidentError(ode, Statistic.ofQueue(k, name)) > OVERRULED));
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
    if (bound.checked() && simulated == null) {
      return bound;
    }
    double evident = 0;
    if (simulated != null) {
      Trajectory runs = simulated.trajectory();
      if (!bound.checked()) {
        OdeCheck.Verdict verdict = against(problem, ode, requireNonNull(runs.runs()).batches());
        bound = Accuracy.simulated(verdict.bound());
        evident = verdict.evident();
        if (evident > Accuracy.USELESS) {
          refuted.add(ode.method());
        }
      }
      if (problem.model().loops().any()) {
        double distance = ode.trajectory().responses().errorFrom(runs.responses());
        bound = bound.worst(Accuracy.simulated(distance + simulated.accuracy().error()));
      }
    }
    if (bound.basis() == Accuracy.Ground.EXACT || bound.within(OrderEstimate.WANTED_ABOVE)) {
      return bound;
    }
    double estimate = OrderEstimate.of(problem, ode, orders, evident);
    return Double.isNaN(estimate) || bound.within(estimate)
        ? bound
        : new Accuracy(estimate, Accuracy.Ground.ESTIMATE);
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

  static OdeCheck.Verdict against(Problem problem, Solution ode, Batches batches) {
    int[] floors =
        IntStream.of(problem.reported()).map(i -> problem.model().queue(i).floor()).toArray();
    return OdeCheck.of(
        batches,
        requireNonNull(ode.trajectory().sampled()),
        ode.trajectory().measures().peakTime(),
        floors);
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
