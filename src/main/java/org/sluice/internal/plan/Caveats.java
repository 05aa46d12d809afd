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
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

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

  static List<Finding> of(Analysis analysis) {
    Problem problem = analysis.problem();
    Compiled compiled = problem.compiled();
    Model model = problem.model();
    if (!problem.settings().details()) {
      return List.of();
    }
    List<Finding> caveats = new ArrayList<>();
    Set<MethodId> used =
        analysis.results().stream().map(Analysis.Solution::method).collect(Collectors.toSet());
    boolean random =
        used.stream().anyMatch(method -> method != MethodId.FLUID && method != MethodId.CORRECTED);
    if (!problem.detailed()) {
      caveats.add(RunFinding.Caveat.TOO_MANY_QUEUES_FOR_DETAILS);
    }
    if (random
        && problem.start() == null
        && model.queues().stream().anyMatch(queue -> queue.initial() % 1 != 0)) {
      caveats.add(RunFinding.Caveat.FRACTIONAL_START);
    }
    if (problem.start() != null
        && problem.start().steady().open()
        && Doubles.sum(model.initial()) > 0
        && !compiled.uses(Feature.FLOOR)) {
      caveats.add(RunFinding.Caveat.INITIAL_REPLACED);
    }
    analysis.results().stream()
        .filter(solution -> tooNoisyToSettle(solution.trajectory()))
        .forEach(solution -> caveats.add(RunFinding.Caveat.TOO_NOISY_TO_SETTLE));
    if (used.contains(MethodId.SIMULATION)
        && (used.size() > 1 ? analysis.unseenPeak() > UNSEEN : problem.coarse())) {
      caveats.add(
          used.size() > 1 ? RunFinding.Caveat.MISSES_PEAKS : RunFinding.Caveat.MAY_MISS_PEAKS);
    }
    if (random && compiled.smoothed()) {
      caveats.add(RunFinding.Caveat.SMOOTHING_IGNORED);
    }
    surelyBusyAdder(problem).ifPresent(name -> caveats.add(new RunFinding.SurelyBusyAdder(name)));
    if (used.contains(MethodId.FLUID)
        && (compiled.uses(Feature.SERVICE_TIME) || compiled.uses(Feature.INTERARRIVAL_TIME))) {
      caveats.add(RunFinding.Caveat.TWO_MOMENTS);
    }
    if ((used.contains(MethodId.FLUID) || used.contains(MethodId.MARGINAL))
        && model.transitions().stream()
            .anyMatch(
                t ->
                    t.take().size() > 0
                        && !t.take().single()
                        && Timeline.range(t.servers(), problem.until()).high()
                            > Branches.MOST_BAGS)) {
      caveats.add(RunFinding.Caveat.FIRINGS_CAPPED);
    }
    return caveats;
  }
}
