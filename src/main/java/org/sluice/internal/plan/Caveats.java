package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.meanfield.Branches;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** The approximations and limits that one run met. */
final class Caveats {
  /** The share of a peak that the output times may miss before it matters. */
  static final double UNSEEN = 0.05;

  private Caveats() {}

  /** An adder's new length has a mean of {@code W R / (1 - R)}, which has no bound while R is 1. */
  static Optional<String> surelyBusyAdder(Problem problem) {
    return problem.start() != null
        ? Optional.empty()
        : problem.model().signals().stream()
            .filter(signal -> signal.effect() instanceof Effect.Redraw)
            .map(signal -> problem.model().queue(signal.to()))
            .filter(queue -> queue.initial() >= 1 && !queue.bounded())
            .map(Queue::name)
            .findFirst();
  }

  private static boolean tooNoisyToSettle(Trajectory result) {
    Table errors = result.series().get(Series.STANDARD_ERROR);
    double[] steady = result.measures().steady();
    return errors != null
        && IntStream.range(0, steady.length)
            .anyMatch(
                k ->
                    3 * errors.last(k) > 0.05 * Math.max(1, steady[k])
                        && Math.abs(result.means().last(k) - steady[k]) < 4 * errors.last(k));
  }

  static List<String> of(Analysis analysis) {
    Problem problem = analysis.problem();
    Compiled compiled = problem.compiled();
    Model model = problem.model();
    if (!problem.settings().details()) {
      return List.of();
    }
    List<String> caveats = new ArrayList<>();
    Set<MethodId> used =
        analysis.results().stream().map(Analysis.Solution::method).collect(Collectors.toSet());
    boolean random =
        used.stream().anyMatch(method -> method != MethodId.FLUID && method != MethodId.CORRECTED);
    if (!problem.detailed()) {
      caveats.add(
          "flows, delays and percentiles are given for at most 2,000 queues; name some with"
              + " --queues");
    }
    if (random
        && problem.start() == null
        && model.queues().stream().anyMatch(queue -> queue.initial() % 1 != 0)) {
      caveats.add(
          "an initial length is not a whole number; the random methods round it up or down at"
              + " random, keeping its mean");
    }
    if (problem.start() != null
        && problem.start().steady().open()
        && Doubles.sum(model.initial()) > 0
        && !compiled.uses(Feature.FLOOR)) {
      caveats.add("`start: steady` replaces the `initial` lengths");
    }
    analysis.results().stream()
        .filter(solution -> tooNoisyToSettle(solution.trajectory()))
        .forEach(
            solution ->
                caveats.add(
                    "the simulation's noise is as large as the settling band, so its settling times"
                        + " come out too late; use more --runs"));
    if (used.contains(MethodId.SIMULATION)
        && (used.size() > 1 ? analysis.unseenPeak() > UNSEEN : problem.coarse())) {
      caveats.add(
          "simulation sees only the output times, and the rates change between them, so it "
              + (used.size() > 1 ? "misses" : "may miss")
              + " peaks; use more --points");
    }
    if (random && compiled.uses(Feature.SMOOTHING)) {
      caveats.add("only the fluid method reads `smoothing`; the others model the random queue");
    }
    surelyBusyAdder(problem)
        .ifPresent(
            name ->
                caveats.add(
                    "an adder reaches "
                        + Words.quote(name)
                        + " while it is surely busy, when the length it draws has no finite mean;"
                        + " only the fluid answer is stable, unless the queue starts empty or has a"
                        + " capacity"));
    if (used.contains(MethodId.FLUID)
        && (compiled.uses(Feature.SERVICE_TIME) || compiled.uses(Feature.INTERARRIVAL_TIME))) {
      caveats.add(
          "fluid reads only the mean and spread of a service_time or interarrival_time (a"
              + " two-moment approximation)");
    }
    if ((used.contains(MethodId.FLUID) || used.contains(MethodId.MARGINAL))
        && model.transitions().stream()
            .anyMatch(
                t ->
                    t.take().size() > 0
                        && !t.take().single()
                        && Timeline.range(t.servers(), problem.until()).high()
                            > Branches.MOST_BAGS)) {
      caveats.add(
          "fluid and marginal let a transition that takes several customers fire at most "
              + Branches.MOST_BAGS
              + " times at once");
    }
    return caveats;
  }
}
