package org.sluice.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Periods;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.RunFinding;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;

/**
 * The one method of a study that makes many runs, chosen from a few checked ones.
 *
 * @param runs how many runs each simulation makes; 0 for another method
 * @param accuracy the worst bound among the runs that were checked
 * @param checked how many those were
 */
public record MethodChoice(
    MethodId method, int runs, Accuracy accuracy, int checked, List<Finding> findings) {
  /** A method with a bound this small is not improved on, unless another accuracy is asked for. */
  private static final double GOOD_ENOUGH = 0.05;

  /**
   * The seconds of work, on two cores, that a study may take by a better method than the quickest.
   */
  private static final double AFFORDABLE = 20;

  private static final double AFFORDABLE_IF_ASKED = 600;

  /** A costlier method must cut the bound to this share of it to be worth its cost. */
  private static final double WORTHWHILE = 0.7;

  /** Noise hides small overshoots, so simulation must cut it further. */
  private static final double WORTHWHILE_IF_NOISY = 0.5;

  /** Differences of noisy runs mean little, so there simulation must be this much better. */
  private static final double WORTHWHILE_FOR_DERIVATIVES = 0.2;

  private static final int MIN_RUNS = 10;

  /** What a study does with its runs. */
  public enum Use {
    VALUES,
    DERIVATIVES
  }

  private record Candidate(MethodId method, int runs, Accuracy accuracy, double work) {}

  /**
   * A method that the user named is not checked: it is exact, its runs bound themselves, or it is
   * unchecked.
   */
  public static MethodChoice named(Request request, Compiled compiled, Request.Detail detail) {
    MethodId method = request.methodFor(compiled);
    Accuracy accuracy =
        Solvers.exact(method, compiled)
            ? Accuracy.exact(request.settings().tolerance())
            : Accuracy.UNCHECKED;
    if (detail == Request.Detail.WAITS) {
      accuracy =
          accuracy.worst(
              Waits.exact(compiled, request.reported(compiled.model()))
                  ? Accuracy.EXACT_WAITS
                  : Accuracy.UNCHECKED);
    }
    return new MethodChoice(method, request.settings().runs(), accuracy, 0, List.of());
  }

  /**
   * Solves each sample by every method that is quick, and checks them. A sample that fails is left
   * out.
   */
  public static List<Analysis> survey(
      Request request, List<Supplier<Compiled>> samples, Request.Detail detail) {
    List<Analysis> surveys = new ArrayList<>();
    for (Supplier<Compiled> sample : samples) {
      survey(request, sample, detail).ifPresent(surveys::add);
    }
    return surveys;
  }

  private static Optional<Analysis> survey(
      Request request, Supplier<Compiled> sample, Request.Detail detail) {
    try {
      return Optional.of(Analysis.of(sample.get(), request.choosing(Effort.SURVEY, detail)));
    } catch (InputException | Failure invalidPoint) {
      return Optional.empty();
    }
  }

  /**
   * The quickest method that is good enough, or else the best of which {@code count} runs can be
   * afforded.
   */
  public static MethodChoice among(
      List<Analysis> surveys, Request request, Compiled compiled, double count, Use use) {
    boolean asked = !Double.isNaN(request.accuracy());
    double target = asked ? request.accuracy() : GOOD_ENOUGH;
    double each = (asked ? AFFORDABLE_IF_ASKED : AFFORDABLE) / count;
    MethodId quickest = Solvers.quickest(compiled);
    Candidate chosen =
        new Candidate(quickest, request.settings().runs(), accuracyOf(quickest, surveys), 0);
    Candidate tooExpensive = null;
    double ifNoisy = use == Use.DERIVATIVES ? WORTHWHILE_FOR_DERIVATIVES : WORTHWHILE_IF_NOISY;
    for (MethodId method :
        List.of(MethodId.MARGINAL, MethodId.PAIR, MethodId.EXACT, MethodId.SIMULATION)) {
      Candidate next = candidate(method, surveys, request, each, target);
      double gain = method == MethodId.SIMULATION ? ifNoisy : WORTHWHILE;
      boolean better =
          next.accuracy.checked()
              && (!chosen.accuracy.checked()
                  || method == quickest
                  || next.accuracy.error() < gain * chosen.accuracy.error());
      if (better && (!chosen.accuracy.within(target) || method == quickest)) {
        if (next.work <= each || method == quickest) {
          chosen = next;
        } else {
          tooExpensive = next;
        }
      }
    }
    List<Finding> findings = new ArrayList<>();
    if (!chosen.accuracy.within(target) && tooExpensive != null) {
      findings.add(
          new StudyFinding.BetterMethodTooExpensive(
              tooExpensive.method, tooExpensive.accuracy.error(), tooExpensive.work * count));
    } else if (asked && !chosen.accuracy.within(target)) {
      findings.add(new RunFinding.AccuracyMissed(target, RunFinding.AccuracyMissed.Cause.WORK));
    }
    return new MethodChoice(chosen.method, chosen.runs, chosen.accuracy, surveys.size(), findings);
  }

  /** Unchecked unless every survey has a bound for the method. */
  public static Accuracy accuracyOf(MethodId method, List<Analysis> surveys) {
    return surveys.stream()
        .map(survey -> survey.by(method).map(Solution::overall).orElse(Accuracy.UNCHECKED))
        .reduce(Accuracy::worst)
        .orElse(Accuracy.UNCHECKED);
  }

  private static Candidate candidate(
      MethodId method, List<Analysis> surveys, Request request, double each, double target) {
    List<Solution> found = surveys.stream().flatMap(survey -> survey.by(method).stream()).toList();
    if (method != MethodId.SIMULATION || found.isEmpty()) {
      // Two runs of an ODE go side by side.
      return new Candidate(
          method,
          0,
          accuracyOf(method, surveys),
          found.stream().mapToDouble(Solution::work).average().orElse(0) / 2);
    }
    ToDoubleFunction<Solution> runsOf =
        solution -> requireNonNull(solution.trajectory().runs()).count();
    double aRun =
        found.stream()
            .mapToDouble(solution -> solution.work() / runsOf.applyAsDouble(solution))
            .average()
            .orElseThrow();
    double noiseOfOne =
        found.stream()
            .mapToDouble(
                solution -> solution.overall().error() * Math.sqrt(runsOf.applyAsDouble(solution)))
            .max()
            .orElseThrow();
    double wanted = Math.min(each / aRun, 4 * Math.pow(noiseOfOne / target, 2));
    int runs =
        request.settings().runs() > 0
            ? request.settings().runs()
            : Ensemble.rounded(Math.max(MIN_RUNS, Math.min(wanted, Integer.MAX_VALUE)));
    return new Candidate(
        method, runs, Accuracy.simulated(noiseOfOne / Math.sqrt(runs)), runs * aRun);
  }

  /** One of the study's runs. */
  public Request applyTo(Request request, Request.Detail detail) {
    Request single = request.single(method, detail);
    return runs > 0 ? single.with(single.until(), single.settings().withRuns(runs)) : single;
  }

  /** The accuracy of a study of which this is a run: its own bound if it has one. */
  public Accuracy accuracyWith(Analysis run) {
    return run.best().overall().checked() ? run.best().overall() : accuracy;
  }

  /** What to tell about a study by this method, which shows none of its runs' own warnings. */
  public List<Finding> caveats(Compiled compiled) {
    List<Finding> caveats = new ArrayList<>(Finding.fromReader(compiled.model().warnings()));
    if (Double.isNaN(Periods.common(compiled.schedules()))) {
      caveats.add(LongRunFinding.Doubt.MEASURES_ASSUME_LAST_RATES);
    }
    caveats.addAll(findings);
    if (method != MethodId.SIMULATION && compiled.uses(Feature.PATIENCE)) {
      caveats.add(RunFinding.Caveat.EXPONENTIAL_PATIENCE);
    }
    caveats.addAll(
        method.meansOnly() && !accuracy.checked()
            ? LongRunState.fluidCaveats(compiled)
            : List.of());
    return caveats;
  }
}
