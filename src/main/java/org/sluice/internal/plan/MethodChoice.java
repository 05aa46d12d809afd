package org.sluice.internal.plan;

import java.util.List;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;

/**
 * The one method of a study that makes many runs.
 *
 * @param runs how many runs each simulation makes; 0 for another method
 * @param accuracy the worst bound among the runs that were checked
 * @param checked how many those were
 * @param caveats what to tell about the study, which shows none of its runs' own warnings
 */
public record MethodChoice(
    MethodId method, int runs, Accuracy accuracy, int checked, List<Finding> caveats) {
  /** A method with a bound this small is not improved on, unless another accuracy is asked for. */
  private static final double GOOD_ENOUGH = 0.05;

  /** The seconds of work that a study may take by a better method than the quickest. */
  private static final double AFFORDABLE = 60;

  /** A costlier ODE must cut the bound to this fraction of it to be worth its cost. */
  private static final double WORTHWHILE = 0.7;

  private static final int MIN_RUNS = 10;

  private static final List<MethodId> LADDER =
      Solvers.playing(
          Solvers.Role.FIRST,
          Solvers.Role.APPROXIMATION,
          Solvers.Role.ONLY_IF_EXACT,
          Solvers.Role.CHECK);

  /** What a study does with its runs. */
  public enum Use {
    /** Sampling error hides small overshoots, so simulation must cut the bound further. */
    VALUES(0.5),
    /** Differences of noisy runs mean little, so simulation must be far better. */
    DERIVATIVES(0.2),
    /** It adds to earlier values, and so only checks the method that the request names. */
    RESUMED(0);

    private final double worthwhileIfSimulated;

    Use(double worthwhileIfSimulated) {
      this.worthwhileIfSimulated = worthwhileIfSimulated;
    }
  }

  /** {@code work} is the seconds that one of the study's runs takes. */
  private record Candidate(MethodId method, int runs, Accuracy accuracy, double work) {}

  /**
   * The method that was named, or else the quickest. It is exact, or its runs bound themselves, or
   * it has no bound.
   */
  public static MethodChoice unchecked(Request request, Compiled compiled, Request.Detail detail) {
    MethodId method = request.methodFor(compiled);
    Accuracy accuracy = Accuracy.of(method, compiled, request.settings());
    if (detail == Request.Detail.WAITS) {
      accuracy = accuracy.worst(accuracy.ofWaits(compiled, request.reported(compiled.model())));
    }
    return new MethodChoice(
        method,
        request.settings().runs(),
        accuracy,
        0,
        Caveats.ofStudy(compiled, method, accuracy));
  }

  /**
   * The moments if they are good enough in the surveys, or else the best method of which {@code
   * count} runs can be afforded.
   */
  static MethodChoice among(
      List<Analysis> surveys, Request request, Compiled compiled, double count, Use use) {
    boolean asked = !Double.isNaN(request.accuracy());
    double target = asked ? request.accuracy() : GOOD_ENOUGH;
    double each = (asked ? Effort.LONGEST : AFFORDABLE) / count;
    int runs = request.settings().runs();
    MethodId quickest = request.methodFor(compiled);
    Candidate chosen = new Candidate(quickest, runs, accuracyOf(quickest, surveys), 0);
    Finding shortfall = null;
    for (MethodId method : use == Use.RESUMED ? List.<MethodId>of() : LADDER) {
      Candidate next = candidate(method, surveys, runs, each, target);
      double gain = method == MethodId.SIMULATION ? use.worthwhileIfSimulated : WORTHWHILE;
      boolean better =
          next.accuracy.checked()
              && !chosen.accuracy.within(target)
              && !(next.accuracy.error() >= gain * chosen.accuracy.error());
      if ((better && next.work <= each)
          || (usual(next, chosen, surveys, target) && next.work <= Effort.LONGEST / count)
          || (method == quickest && next.accuracy.checked())) {
        chosen = next;
        shortfall = null;
      } else if (better && shortfall == null) {
        shortfall =
            new RunFinding.BetterMethodTooExpensive(
                method, next.accuracy.error(), next.work * count);
      }
    }
    if (asked && shortfall == null) {
      shortfall = new RunFinding.AccuracyMissed(target, RunFinding.AccuracyMissed.Cause.WORK);
    }
    List<Finding> caveats = Caveats.ofStudy(compiled, chosen.method, chosen.accuracy);
    if (shortfall != null && !chosen.accuracy.within(target)) {
      caveats.add(shortfall);
    }
    return new MethodChoice(chosen.method, chosen.runs, chosen.accuracy, surveys.size(), caveats);
  }

  /** The moments need not earn their place: only to solve every sample, and not to prove worse. */
  private static boolean usual(
      Candidate next, Candidate chosen, List<Analysis> surveys, double target) {
    return next.method == MethodId.MOMENTS
        && !surveys.isEmpty()
        && surveys.stream().allMatch(survey -> survey.by(next.method).isPresent())
        && !(next.accuracy.error() > Math.max(target, chosen.accuracy.error()));
  }

  /** Unchecked unless every survey has a bound for the method. */
  private static Accuracy accuracyOf(MethodId method, List<Analysis> surveys) {
    return surveys.stream()
        .map(survey -> survey.by(method).map(Solution::overall).orElse(Accuracy.UNCHECKED))
        .reduce(Accuracy::worst)
        .orElse(Accuracy.UNCHECKED);
  }

  /** A simulation gets the runs for half the target, or as many as {@code each} seconds pay for. */
  private static Candidate candidate(
      MethodId method, List<Analysis> surveys, int fixedRuns, double each, double target) {
    List<Solution> found = surveys.stream().flatMap(survey -> survey.by(method).stream()).toList();
    double work = 0;
    double errorOfOne = 0;
    for (Solution solution : found) {
      Trajectory.Runs runs = solution.trajectory().runs();
      // Two runs of an ODE go side by side.
      int divisor = runs == null ? 2 : runs.count();
      work += solution.work() / divisor / found.size();
      errorOfOne = Math.max(errorOfOne, solution.overall().error() * Math.sqrt(divisor));
    }
    if (method != MethodId.SIMULATION || found.isEmpty()) {
      return new Candidate(method, 0, accuracyOf(method, surveys), work);
    }
    double wanted = Math.min(each / work, 4 * Math.pow(errorOfOne / target, 2));
    int runs =
        fixedRuns > 0
            ? fixedRuns
            : Ensemble.rounded(Math.max(MIN_RUNS, Math.min(wanted, Integer.MAX_VALUE)));
    return new Candidate(
        method, runs, Accuracy.simulated(errorOfOne / Math.sqrt(runs)), runs * work);
  }

  /** One of the study's runs. */
  public Request applyTo(Request request, Request.Detail detail) {
    Request single = request.single(method, detail);
    return runs > 0 ? single.with(single.settings().withRuns(runs)) : single;
  }

  /** The accuracy of a study of which this is a run: its own bound if it has one. */
  public Accuracy accuracyWith(Analysis run) {
    return (run.best().overall().checked() ? run.best().overall() : accuracy).about(run.model());
  }
}
