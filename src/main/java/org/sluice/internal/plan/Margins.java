package org.sluice.internal.plan;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;

/**
 * The margin of any statistic of any answer: half the width of a 95% interval on its true value.
 *
 * <p>An exact method has none, and a simulation measures its own. Any other answer is as far from
 * the truth as it is from one of those, plus that one's margin. Where that is mostly the noise of
 * the runs, the {@link OrderEstimate} stands in.
 *
 * @param chosen whether Sluice chose the methods, and so may estimate
 */
record Margins(Problem problem, List<Solution> all, boolean chosen) {
  /** In the statistic's own unit. */
  Accuracy of(Solution solution, Statistic statistic) {
    Trajectory found = solution.trajectory();
    double value = statistic.in(found);
    if (Double.isNaN(value)) {
      return Accuracy.UNCHECKED;
    }
    if (found.runs() != null) {
      return Accuracy.simulated(found.runs().margins().getOrDefault(statistic, Double.NaN));
    }
    double truth = truth(statistic);
    if (!Double.isNaN(truth)) {
      double summed = statistic.ofCustomers() ? Accuracy.EXACT_WAITS.error() * Math.abs(truth) : 0;
      return new Accuracy(Math.abs(value - truth) + summed, Accuracy.Ground.EXACT);
    }
    Solution runs = simulated().orElse(null);
    double apart = runs == null ? Double.NaN : Math.abs(value - statistic.in(runs.trajectory()));
    double noise = runs == null ? Double.NaN : of(runs, statistic).error();
    Accuracy byRuns = Accuracy.simulated(apart + noise);
    double scale = statistic.scale(found, problem.until());
    if (!chosen || byRuns.within(OrderEstimate.WANTED_ABOVE * scale)) {
      return byRuns;
    }
    double estimate =
        scale
            * OrderEstimate.of(
                problem,
                solution,
                all,
                apart > noise ? (apart - noise) / scale : 0,
                other -> Math.abs(statistic.in(other.trajectory()) - value) / scale);
    return Double.isNaN(estimate) || byRuns.within(estimate)
        ? byRuns
        : new Accuracy(estimate, Accuracy.Ground.ESTIMATE);
  }

  /**
   * The worst of some margins, each over its statistic's scale. It is unchecked if the answer lacks
   * a statistic that the runs have.
   */
  Accuracy of(Solution solution, List<Statistic> statistics) {
    Accuracy worst = new Accuracy(0, Accuracy.Ground.EXACT);
    for (Statistic statistic : statistics) {
      Accuracy margin = of(solution, statistic);
      boolean known =
          simulated()
              .map(runs -> of(runs, statistic).checked())
              .orElse(!Double.isNaN(statistic.in(solution.trajectory())));
      if (margin.checked() || known) {
        worst =
            worst.worst(
                new Accuracy(
                    margin.error() / statistic.scale(solution.trajectory(), problem.until()),
                    margin.basis()));
      }
    }
    return worst;
  }

  /**
   * By how much, over its scale, the runs show a statistic of an ODE to be wrong; NaN if they say
   * nothing of it.
   */
  double evidentError(Solution ode, Statistic statistic) {
    return simulated()
        .map(
            runs ->
                (Math.abs(statistic.in(ode.trajectory()) - statistic.in(runs.trajectory()))
                        - of(runs, statistic).error())
                    / statistic.scale(runs.trajectory(), problem.until()))
        .orElse(Double.NaN);
  }

  private Optional<Solution> simulated() {
    return all.stream().filter(solution -> solution.method() == MethodId.SIMULATION).findFirst();
  }

  /** By a theorem or an exact method; NaN if neither gives it. */
  private double truth(Statistic statistic) {
    boolean ofQueue = statistic.owner() == Statistic.Owner.QUEUE;
    int queue = ofQueue ? problem.reported()[statistic.index()] : -1;
    Steady end = problem.end();
    if (ofQueue && statistic.name().equals("steady") && end != null && end.exact()) {
      return end.queues().mean()[queue];
    }
    if (statistic.ofCustomers()
        && !(ofQueue ? Discipline.exact(problem.compiled(), queue) : Waits.exact(problem))) {
      return Double.NaN;
    }
    return all.stream()
        .filter(
            own ->
                own.accuracy().basis() == Accuracy.Ground.EXACT
                    && Solvers.exact(own.method(), problem.compiled()))
        .max(Comparator.comparing(Solution::method))
        .map(own -> statistic.in(own.trajectory()))
        .orElse(Double.NaN);
  }
}
