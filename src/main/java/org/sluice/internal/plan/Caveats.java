package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Periods;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.RunFinding.Caveat;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;

/** The approximations and limits that a run or a study met. */
public final class Caveats {
  /** A peak that passes every output by this fraction of it is a spike. */
  private static final double SPIKE = 0.1;

  private static final int FEW_OUTPUTS = 100;

  private final Compiled compiled;
  private final List<Finding> findings;

  private Caveats(Compiled compiled, List<Finding> findings) {
    this.compiled = compiled;
    this.findings = findings;
  }

  /** What to tell about a study by this method, which shows none of its runs' own warnings. */
  public static List<Finding> ofStudy(Compiled compiled, MethodId method, Accuracy accuracy) {
    Caveats caveats =
        new Caveats(compiled, new ArrayList<>(Finding.fromReader(compiled.model().warnings())));
    caveats.note(
        LongRunFinding.Doubt.MEASURES_ASSUME_LAST_RATES,
        Double.isNaN(Periods.common(compiled.schedules())));
    caveats.ofPatience(method);
    caveats.ofTheFluid(method, accuracy);
    return caveats.findings;
  }

  /** Adds a run's to its warnings. Of methods that Sluice chose, only the leading one counts. */
  static void add(Analysis analysis, Request request) {
    List<Solution> shown = analysis.chosen() ? List.of(analysis.best()) : analysis.results();
    shown.forEach(solution -> analysis.warnings().addAll(solution.trajectory().warnings()));
    if (request.effort().purpose() == Effort.Purpose.ANSWER) {
      new Caveats(analysis.problem().compiled(), analysis.warnings())
          .ofAnswer(analysis, request, shown);
    }
  }

  /** An adder's new length has a mean of {@code W R / (1 - R)}, which has no bound while R is 1. */
  static Optional<String> surelyBusyAdder(Problem problem) {
    IntStream struck = problem.compiled().features().queuesWith(Feature.ADDER);
    return struck
        .mapToObj(problem.model()::queue)
        .filter(queue -> problem.start() == null && queue.initial() >= 1 && !queue.bounded())
        .map(Queue::name)
        .findFirst();
  }

  private void note(Finding finding, boolean applies) {
    if (applies) {
      findings.add(finding);
    }
  }

  private void ofAnswer(Analysis analysis, Request request, List<Solution> shown) {
    Problem problem = analysis.problem();
    findings.removeIf(Deadlocks.Found.class::isInstance);
    if (analysis.accuracy().checked()) {
      findings.removeIf(
          finding ->
              finding instanceof RunFinding.GivenUp given && given.method() != MethodId.FLUID);
    }
    Accuracy overall = analysis.best().overall();
    if (!Double.isNaN(request.accuracy())
        && (!overall.within(request.accuracy()) || overall.basis() == Accuracy.Ground.ESTIMATE)) {
      findings.add(new RunFinding.AccuracyMissed(request.accuracy(), obstacle(analysis)));
    }
    Set<MethodId> used = shown.stream().map(Solution::method).collect(Collectors.toSet());
    boolean random = !used.stream().allMatch(MethodId::meansOnly);
    ofTheStart(problem, random);
    shown.forEach(this::ofTheWaits);
    ofTheMethods(problem, used, random);
    for (int k = 0; problem.waits() && k < analysis.size(); k++) {
      double left = analysis.measures().last()[k];
      note(
          new RunFinding.Stranded(analysis.name(k), left),
          left > SteadyTargets.BAND && strands(problem.reported()[k], problem.until()));
    }
    ofTheFluid(analysis.best().method(), analysis.accuracy());
    ofSpikes(analysis);
  }

  /**
   * The tables of series have only the output times. With few of those, it goes without saying that
   * they miss a peak.
   */
  private void ofSpikes(Analysis analysis) {
    Problem problem = analysis.problem();
    Measures measures = analysis.measures();
    IntStream.range(
            0, problem.detailed() && problem.times().length > FEW_OUTPUTS ? analysis.size() : 0)
        .filter(
            k ->
                measures.peak()[k] > 1
                    && analysis.best().trajectory().curve(Series.MEAN, k).spikes(SPIKE))
        .limit(1)
        .forEach(
            k ->
                findings.add(
                    new RunFinding.PeakBetweenOutputs(
                        analysis.name(k),
                        measures.peakTime()[k],
                        20 * (problem.times().length - 1.0) + 1)));
  }

  private static RunFinding.AccuracyMissed.Cause obstacle(Analysis analysis) {
    if (analysis.accuracy().basis() == Accuracy.Ground.EXACT) {
      return RunFinding.AccuracyMissed.Cause.TOLERANCE;
    }
    if (!analysis.chosen() && analysis.by(MethodId.SIMULATION).isEmpty()) {
      return RunFinding.AccuracyMissed.Cause.NO_SIMULATION;
    }
    return analysis.problem().settings().runs() > 0
        ? RunFinding.AccuracyMissed.Cause.FIXED_RUNS
        : RunFinding.AccuracyMissed.Cause.WORK;
  }

  private void ofTheStart(Problem problem, boolean random) {
    List<Queue> queues = compiled.model().queues();
    Problem.Start start = problem.start();
    if (start == null) {
      note(
          Caveat.FRACTIONAL_START,
          random && queues.stream().anyMatch(queue -> queue.initial() % 1 != 0));
    } else if (start.steady().open()) {
      IntPredicate filled =
          i -> queues.get(i).initial() + queues.get(i).floor() > 0 && !compiled.counts(i);
      note(Caveat.INITIAL_REPLACED, IntStream.range(0, queues.size()).anyMatch(filled));
    }
    surelyBusyAdder(problem).ifPresent(name -> findings.add(new RunFinding.SurelyBusyAdder(name)));
  }

  private void ofTheMethods(Problem problem, Set<MethodId> used, boolean random) {
    boolean fluid = used.contains(MethodId.FLUID);
    boolean moments = used.stream().anyMatch(Solvers::approximates);
    boolean general =
        compiled.uses(Feature.SERVICE_TIME) || compiled.uses(Feature.INTERARRIVAL_TIME);
    boolean capped =
        compiled.model().transitions().stream()
            .filter(t -> t.take().size() > 0 && !t.take().single())
            .anyMatch(
                t -> Timeline.greatest(t.servers().nominal(), problem.until()) > Branches.MAX_BAGS);
    note(Caveat.TOO_MANY_QUEUES_FOR_DETAILS, !problem.detailed());
    note(
        Caveat.MAY_MISS_PEAKS,
        used.contains(MethodId.SIMULATION) && !ObservationTimes.of(problem).complete());
    note(Caveat.SMOOTHING_IGNORED, random && compiled.smoothed());
    note(Caveat.TWO_MOMENTS, fluid && general);
    note(Caveat.LOG_AS_RATE, fluid && compiled.uses(Feature.REPLAY));
    note(Caveat.FIRINGS_CAPPED, capped && (fluid || moments));
  }

  private void ofTheWaits(Solution solution) {
    ofPatience(solution.method());
    Waits waits = solution.trajectory().waits();
    if (waits != null) {
      note(
          Caveat.JOURNEYS_NOT_ROUTED, waits.journeys().size() < compiled.model().followed().size());
      Stream<Experience> all = Stream.concat(waits.queues().stream(), waits.journeys().stream());
      note(
          Caveat.UNFINISHED_CUSTOMERS,
          all.flatMap(met -> met.tenths().stream()).anyMatch(Cohort::cut));
    }
  }

  private void ofPatience(MethodId method) {
    note(
        Caveat.EXPONENTIAL_PATIENCE,
        method != MethodId.SIMULATION && compiled.uses(Feature.PATIENCE));
  }

  private void ofTheFluid(MethodId method, Accuracy accuracy) {
    if (method.meansOnly() && !accuracy.checked()) {
      findings.addAll(LongRunState.fluidCaveats(compiled));
    }
  }

  /** Whether the queue's servers go for good within the run, and nobody gives up. */
  private boolean strands(int queue, double until) {
    Schedule servers = compiled.stations().servers(queue);
    return servers.varies()
        && !servers.reads()
        && servers.ends()
        && servers.span() <= until
        && servers.at(Timeline.justAfter(servers.span())) == 0
        && compiled.model().queue(queue).abandon() == 0;
  }
}
