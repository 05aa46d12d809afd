package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.Flow;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Words;

/** The small tables of a run, which the summary and the HTML report share. */
public record RunWording(RunResult run) {
  /** A total below this share of the arrivals is the integration's rounding. */
  private static final double DUST = 1e-9;

  private static final double SAME = 1e-3;

  private Analysis analysis() {
    return run.analysis();
  }

  public String standing(Solution solution) {
    Object runs = solution.trajectory().facts().get("runs");
    return solution.method().word()
        + (runs instanceof Integer count ? " of " + Text.count(count, "run") : "")
        + " ("
        + assumption(run.exact(solution.method()) ? MethodId.EXACT : solution.method())
        + ")";
  }

  private static String assumption(MethodId method) {
    return switch (method) {
      case FLUID -> "approximate: it follows only the mean of each queue";
      case CORRECTED -> "approximate: the steady-state shape is assumed to bend with the slope";
      case MARGINAL -> "approximate: queues are assumed independent";
      case PAIR -> "approximate: only linked queues are assumed correlated";
      case SIMULATION -> "an estimate: it has sampling error";
      case EXACT -> "no approximation beyond the tolerance";
    };
  }

  /** The answers that get a table. */
  public List<Solution> tabulated() {
    return analysis().chosen() ? List.of(analysis().best()) : analysis().results();
  }

  public boolean anyCutOff(int[] shown) {
    double until = analysis().problem().until();
    return tabulated().stream()
        .map(solution -> solution.trajectory().measures())
        .anyMatch(
            measures ->
                IntStream.of(shown)
                    .mapToObj(measures::whole)
                    .anyMatch(whole -> whole.peakTime() > until || whole.settlingTime() > until));
  }

  public List<List<String>> measures(Solution solution, int[] shown) {
    Measures measures = solution.trajectory().measures();
    Units units = Units.of(analysis().model());
    boolean settles = !analysis().problem().outlook().repeats();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "queue",
                    "peak",
                    units.momentHeading("at"),
                    "overshoot",
                    units.momentHeading("settles at"),
                    "final",
                    settles ? "steady" : "long run")));
    // A simulation's fourth digit is noise.
    int digits = solution.method() == MethodId.SIMULATION ? 3 : 4;
    for (int k : shown) {
      Measures.Eventual whole = measures.whole(k);
      boolean latePeak = whole.peakTime() > analysis().problem().until();
      String late = latePeak ? "*" : "";
      rows.add(
          List.of(
              analysis().name(k),
              Text.cell(latePeak ? whole.peak() : measures.peak()[k], digits) + late,
              units.cell(latePeak ? whole.peakTime() : measures.peakTime()[k], digits) + late,
              measures.steady()[k] < SteadyTargets.BAND && measures.overshoot(k) > 1
                  ? "-"
                  : Text.percent(measures.overshoot(k)),
              units.cell(whole.settlingTime(), digits)
                  + (whole.settlingTime() > analysis().problem().until() ? "*" : ""),
              Text.cell(measures.last()[k], digits),
              longRun(measures, k, digits)));
    }
    return settles
        ? rows
        : rows.stream()
            .map(row -> IntStream.of(0, 1, 2, 5, 6).mapToObj(row::get).toList())
            .toList();
  }

  private String longRun(Measures measures, int k, int digits) {
    if (analysis().problem().compiled().counts(analysis().problem().reported()[k])) {
      return "counter";
    }
    if (measures.growth()[k] > 0) {
      return Double.isInfinite(measures.growth()[k])
          ? "runs away"
          : "grows by " + Text.cell(measures.growth()[k], 3);
    }
    if (analysis().problem().outlook().repeats()) {
      if (analysis().fate(k) == Analysis.Fate.CRITICAL) {
        return "grows slowly";
      }
      return Boolean.TRUE.equals(requireNonNull(analysis().rest()).stable()) ? "repeats" : "-";
    }
    double own = measures.steady()[k];
    boolean differs =
        analysis().rest() != null
            && analysis().rest().steady().exact()
            && Math.abs(own - analysis().steadyMean(k)) > SAME * Math.max(1, own);
    return Text.cell(own, digits)
        + (differs ? " (truly " + Text.cell(analysis().steadyMean(k)) + ")" : "");
  }

  public List<List<String>> distances() {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "method",
                    "distance from " + analysis().best().method().word(),
                    "error at most",
                    "seconds")));
    analysis()
        .results()
        .forEach(
            solution ->
                rows.add(
                    List.of(
                        solution.method().word(),
                        Text.percent(analysis().distance(solution)),
                        solution.accuracy().checked()
                            ? AccuracyWording.bound(solution.accuracy().error()).replace(" of", "")
                            : "unchecked",
                        Words.number(solution.seconds(), 2))));
    return rows;
  }

  /** Whether load, loss or delay has a story of its own. */
  public static boolean operational(Analysis analysis) {
    Compiled compiled = analysis.problem().compiled();
    return analysis.problem().detailed()
        && (analysis.problem().waits()
            || Stream.of(Feature.SCHEDULE, Feature.CAPACITY, Feature.BALK, Feature.ABANDON)
                .anyMatch(compiled::uses)
            || analysis.model().groups().stream().anyMatch(Group::bounded));
  }

  public List<List<String>> totals(int[] shown) {
    Trajectory best = analysis().best().trajectory();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "queue",
                    "arrived",
                    "served",
                    "lost",
                    "abandoned",
                    "removed",
                    Units.of(analysis().model()).heading("longest delay")
                        + (run.exactDelays() ? "" : ", approx."))));
    for (int k : shown) {
      double arrived = best.totals()[k][Flow.ARRIVALS.index()];
      double longest = requireNonNull(best.peaks().get(Series.DELAY))[k];
      rows.add(
          Stream.concat(
                  Stream.of(analysis().name(k)),
                  DoubleStream.concat(
                          DoubleStream.of(best.totals()[k])
                              .map(total -> Math.abs(total) < DUST * arrived ? 0 : total),
                          DoubleStream.of(longest))
                      .mapToObj(Text::cell))
              .toList());
    }
    return rows;
  }

  /** Each cycle by each method, beside the closed form; only a header if there is none. */
  public List<List<String>> cycles(int[] shown) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("cycle of", "by", "amplitude", "period", "synchronised with")));
    for (int k : shown) {
      for (Solution solution : analysis().results()) {
        Measures measures = solution.trajectory().measures();
        Measures.Cycle cycle = measures.cycles()[k];
        if (cycle != null && !analysis().problem().outlook().repeats()) {
          List<String> others = run.synchronisedWith(measures, k);
          rows.add(
              List.of(
                  analysis().name(k),
                  solution.method().word(),
                  Words.number(cycle.amplitude(), 5),
                  Words.number(cycle.period(), 5),
                  others.isEmpty() ? "-" : Words.list(others, 3)));
        }
      }
      run.closedForm(k)
          .ifPresent(
              paper ->
                  rows.add(
                      List.of(
                          analysis().name(k),
                          paper.source(),
                          Words.number(paper.amplitude(), 5),
                          Words.number(paper.period(), 5),
                          "")));
    }
    return rows;
  }

  /** The verdict on shocks, ending with a space, unless the simulation belies it. */
  static String verdict(Analysis analysis) {
    LongRunState rest = analysis.rest();
    return rest == null || !spared(analysis, rest.steady()).isEmpty()
        ? ""
        : LoopWording.verdict(
            rest,
            !analysis.problem().compiled().schedulesEnd()
                ? "its busiest"
                : analysis.warnings().stream()
                        .noneMatch(LongRunFinding.RatesChangeLater.class::isInstance)
                    ? "this load"
                    : "the rates in force at the end");
  }

  /** Sentences on where the network ends up. */
  public String outlook() {
    LongRunState rest = analysis().rest();
    if (rest == null) {
      return "";
    }

    SteadyResult found = run.steady().orElseThrow();
    List<String> spared = spared(analysis(), rest.steady());
    if (!spared.isEmpty()) {
      return Text.wrap(
              "In the fluid model "
                  + Words.list(spared, 5)
                  + " would grow without bound. The simulated runs settle, and they are the better"
                  + " guide.")
          + SteadyText.rareFailures(found);
    }
    String lastRates =
        analysis().problem().compiled().schedulesEnd()
            ? "Steady state: "
            : "Steady state, if the rates stopped changing: ";
    if (rest.regime() == Steady.Regime.UNKNOWN) {
      return Text.wrap(
          "Whether the network is stable in the long run was not established. `steady` searches for"
              + " longer.");
    }
    return Text.wrap(
            rest.cycle() != null
                ? SteadyText.outlook(found)
                : lastRates + SteadyText.outlook(found) + " " + SteadyText.standing(rest.steady()))
        + (rest.steady().regime() == Steady.Regime.COEXISTING
                || (rest.frozen().loops()
                    && rest.cycle() == null
                    && (rest.verdict() != null || analysis().model().clients().isEmpty()))
            ? SteadyText.outcomes(rest.steady())
            : "")
        + SteadyText.rareFailures(found);
  }

  /**
   * The queues that only an approximate steady state saturates, and that settle in the simulation.
   */
  private static List<String> spared(Analysis analysis, Steady steady) {
    return steady.exact()
            || steady.regime() == Steady.Regime.COEXISTING
            || analysis.best().method() != MethodId.SIMULATION
        ? List.of()
        : IntStream.range(0, analysis.size())
            .filter(
                k ->
                    steady.queues().saturated()[analysis.problem().reported()[k]]
                        && analysis.fate(k) == Analysis.Fate.SETTLED)
            .mapToObj(analysis::name)
            .toList();
  }
}
