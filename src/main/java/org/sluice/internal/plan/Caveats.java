package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Periods;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;

/** The approximations and limits that a run or a study met. */
public final class Caveats {
  private Caveats() {}

  /** An adder's new length has a mean of {@code W R / (1 - R)}, which has no bound while R is 1. */
  static Optional<String> surelyBusyAdder(Problem problem) {
    return problem.start() != null
        ? Optional.empty()
        : problem
            .compiled()
            .features()
            .queuesWith(Feature.ADDER)
            .mapToObj(problem.model()::queue)
            .filter(queue -> queue.initial() >= 1 && !queue.bounded())
            .map(Queue::name)
            .findFirst();
  }

  /** Where Sluice chose the methods, only what bears on the leading one is told. */
  static void add(Analysis analysis, Request request) {
    List<Finding> findings = analysis.warnings();
    List<Solution> shown = analysis.chosen() ? List.of(analysis.best()) : analysis.results();
    shown.forEach(solution -> findings.addAll(solution.trajectory().warnings()));
    if (request.effort().purpose() != Effort.Purpose.ANSWER) {
      return;
    }
    findings.removeIf(Deadlocks.Found.class::isInstance);
    if (analysis.accuracy().checked()) {
      findings.removeIf(
          finding ->
              finding instanceof RunFinding.GivenUp given && given.method() != MethodId.FLUID);
    }
    if (!Double.isNaN(request.accuracy())
        && !analysis.best().overall().within(request.accuracy())) {
      findings.add(new RunFinding.AccuracyMissed(request.accuracy(), obstacle(analysis, request)));
    }
    Set<MethodId> used = shown.stream().map(Solution::method).collect(Collectors.toSet());
    ofTheStart(analysis.problem(), used, findings);
    shown.forEach(solution -> ofTheWaits(solution, analysis.problem(), findings));
    ofTheMethods(analysis.problem(), used, findings);
    for (int k = 0; analysis.problem().waits() && k < analysis.size(); k++) {
      double left = analysis.measures().last()[k];
      if (left > SteadyTargets.BAND
          && strands(analysis.problem(), analysis.problem().reported()[k])) {
        findings.add(new RunFinding.Stranded(analysis.name(k), left));
      }
    }
    ofTheFluid(
        analysis.problem().compiled(), analysis.best().method(), analysis.accuracy(), findings);
  }

  /** What to tell about a study by this method, which shows none of its runs' own warnings. */
  public static List<Finding> ofStudy(Compiled compiled, MethodId method, Accuracy accuracy) {
    List<Finding> findings = new ArrayList<>(Finding.fromReader(compiled.model().warnings()));
    if (Double.isNaN(Periods.common(compiled.schedules()))) {
      findings.add(LongRunFinding.Doubt.MEASURES_ASSUME_LAST_RATES);
    }
    ofPatience(compiled, method, findings);
    ofTheFluid(compiled, method, accuracy, findings);
    return findings;
  }

  public static void ofPatience(Compiled compiled, MethodId method, List<Finding> findings) {
    if (method != MethodId.SIMULATION && compiled.uses(Feature.PATIENCE)) {
      findings.add(RunFinding.Caveat.EXPONENTIAL_PATIENCE);
    }
  }

  private static void ofTheFluid(
      Compiled compiled, MethodId method, Accuracy accuracy, List<Finding> findings) {
    if (method.meansOnly() && !accuracy.checked()) {
      findings.addAll(LongRunState.fluidCaveats(compiled));
    }
  }

  /** Whether the queue's servers go for good within the run, and nobody gives up. */
  private static boolean strands(Problem problem, int queue) {
    Schedule servers = problem.compiled().stations().servers(queue);
    return servers.varies()
        && !servers.reads()
        && servers.ends()
        && servers.span() <= problem.until()
        && servers.at(Timeline.justAfter(servers.span())) == 0
        && problem.model().queue(queue).abandon() == 0;
  }

  private static RunFinding.AccuracyMissed.Cause obstacle(Analysis analysis, Request request) {
    if (analysis.accuracy().basis() == Accuracy.Ground.EXACT) {
      return RunFinding.AccuracyMissed.Cause.TOLERANCE;
    }
    if (!analysis.chosen() && analysis.by(MethodId.SIMULATION).isEmpty()) {
      return RunFinding.AccuracyMissed.Cause.NO_SIMULATION;
    }
    return request.settings().runs() > 0
        ? RunFinding.AccuracyMissed.Cause.FIXED_RUNS
        : RunFinding.AccuracyMissed.Cause.WORK;
  }

  private static void ofTheStart(Problem problem, Set<MethodId> used, List<Finding> findings) {
    Model model = problem.model();
    Problem.Start start = problem.start();
    if (start == null
        && !used.stream().allMatch(MethodId::meansOnly)
        && model.queues().stream().anyMatch(queue -> queue.initial() % 1 != 0)) {
      findings.add(RunFinding.Caveat.FRACTIONAL_START);
    }
    if (start != null
        && start.steady().open()
        && IntStream.range(0, model.size())
            .anyMatch(
                i ->
                    model.queue(i).initial() + model.queue(i).floor() > 0
                        && !problem.compiled().counts(i))) {
      findings.add(RunFinding.Caveat.INITIAL_REPLACED);
    }
    surelyBusyAdder(problem).ifPresent(name -> findings.add(new RunFinding.SurelyBusyAdder(name)));
  }

  private static void ofTheMethods(Problem problem, Set<MethodId> used, List<Finding> findings) {
    Compiled compiled = problem.compiled();
    if (!problem.detailed()) {
      findings.add(RunFinding.Caveat.TOO_MANY_QUEUES_FOR_DETAILS);
    }
    if (used.contains(MethodId.SIMULATION) && !ObservationTimes.of(problem).complete()) {
      findings.add(RunFinding.Caveat.MAY_MISS_PEAKS);
    }
    if (compiled.smoothed() && !used.stream().allMatch(MethodId::meansOnly)) {
      findings.add(RunFinding.Caveat.SMOOTHING_IGNORED);
    }
    if (used.contains(MethodId.FLUID)
        && (compiled.uses(Feature.SERVICE_TIME) || compiled.uses(Feature.INTERARRIVAL_TIME))) {
      findings.add(RunFinding.Caveat.TWO_MOMENTS);
    }
    if (used.contains(MethodId.FLUID) && compiled.uses(Feature.REPLAY)) {
      findings.add(RunFinding.Caveat.LOG_AS_RATE);
    }
    boolean capped =
        problem.model().transitions().stream()
            .anyMatch(
                t ->
                    t.take().size() > 0
                        && !t.take().single()
                        && Timeline.greatest(t.servers(), problem.until()) > Branches.MAX_BAGS);
    if (capped && (used.contains(MethodId.FLUID) || used.contains(MethodId.MARGINAL))) {
      findings.add(RunFinding.Caveat.FIRINGS_CAPPED);
    }
  }

  private static void ofTheWaits(Solution solution, Problem problem, List<Finding> findings) {
    ofPatience(problem.compiled(), solution.method(), findings);
    Waits waits = solution.trajectory().waits();
    if (waits == null) {
      return;
    }
    if (waits.journeys().size() < problem.model().followed().size()) {
      findings.add(RunFinding.Caveat.JOURNEYS_NOT_ROUTED);
    }
    if (Stream.concat(waits.queues().stream(), waits.journeys().stream())
        .flatMap(met -> met.tenths().stream())
        .anyMatch(Cohort::cut)) {
      findings.add(RunFinding.Caveat.UNFINISHED_CUSTOMERS);
    }
  }
}
