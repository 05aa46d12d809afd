package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.steady.LoyalFormulas;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Words;

/** What a run found, in sentences and small tables that the summary and the HTML report share. */
public record RunWording(Analysis analysis) {
  private static final double FAR = 0.1;
  private static final double NEAR = 0.03;

  private Measures best() {
    return analysis.best().trajectory().measures();
  }

  /** How much a queue has to tell: first a cycle or saturation, then its rise, then its fall. */
  double interest(int k) {
    Measures measures = best();
    double level = Double.isNaN(measures.steady()[k]) ? measures.first()[k] : measures.steady()[k];
    double rise = measures.peak()[k] - Math.max(level, measures.first()[k]);
    return (analysis.saturated(k) || measures.cycles()[k] != null ? 1e9 : 0)
        + (rise > 0.05 * Math.max(1, level) ? 1e6 + rise : 0)
        + 1e-3 * measures.peak()[k];
  }

  public int[] notable(int most) {
    return Text.top(analysis.size(), most, this::interest);
  }

  public String time(double time) {
    return "t = "
        + Words.number(time, 3)
        + (analysis.model().timeUnit().isEmpty() ? "" : " " + analysis.model().timeUnit());
  }

  /** Whether the queue could rest, and is instead on the way of an outcome that grows for good. */
  private boolean storming(int k) {
    LongRunState rest = analysis.rest();
    return rest != null
        && best().peakTime()[k] >= analysis.problem().until()
        && best().last()[k] > 2 * best().steady()[k] + 1
        && rest.steady().outcomes().stream()
            .anyMatch(outcome -> outcome.queues().growth()[analysis.problem().reported()[k]] > 0);
  }

  public String headline() {
    int k = notable(1)[0];
    Measures measures = best();
    String name = analysis.name(k);
    Measures.Cycle cycle = measures.cycles()[k];
    double steady = measures.steady()[k];
    if (cycle != null) {
      return name
          + " does not settle: it swings by "
          + Words.number(cycle.amplitude())
          + " every "
          + Words.number(cycle.period())
          + ".";
    }
    if (analysis.saturated(k)
        && analysis.problem().compiled().schedulesEnd()
        && analysis.rest() != null
        && analysis.rest().steady().outcomes().isEmpty()) {
      return name
          + " cannot keep up: it grows by "
          + Words.number(analysis.growth(k))
          + " per unit of time, and reaches "
          + Words.number(measures.last()[k])
          + " by "
          + time(analysis.problem().until())
          + ".";
    }
    if (storming(k)) {
      return name
          + " does not recover: it is still growing at "
          + time(analysis.problem().until())
          + ", when it holds "
          + Words.number(measures.last()[k])
          + ".";
    }
    String peak = Words.number(measures.peak()[k], 3);
    String begins =
        measures.peakTime()[k] == 0
            ? " starts at its peak of " + peak
            : measures.peakTime()[k] >= analysis.problem().until()
                ? " rises to " + peak
                : " peaks at " + peak + " at " + time(measures.peakTime()[k]);
    double overshoot = measures.overshoot(k);
    String over =
        overshoot > 0.005 && overshoot < 3
            ? ", an overshoot of " + Words.percent(overshoot) + ","
            : "";
    double settled = measures.settlingTime()[k];
    return name
        + begins
        + over
        + (Double.isNaN(steady)
            ? " and ends at " + Text.cell(measures.last()[k])
            : Double.isNaN(settled)
                ? " and has not settled by the end, when it is "
                    + Text.cell(measures.last()[k])
                    + " against a steady "
                    + Text.cell(steady)
                : settled == 0
                    ? " and stays near its steady " + Text.cell(steady)
                    : " and settles to " + Text.cell(steady) + " by " + time(settled))
        + ".";
  }

  /** Whether the fluid answer can be trusted here; empty if there is nothing to compare it with. */
  public String fluidVerdict() {
    Optional<Analysis.Solution> fluid =
        analysis.results().stream()
            .skip(1)
            .filter(solution -> solution.method() == MethodId.FLUID)
            .findFirst();
    if (fluid.isEmpty()) {
      return "";
    }
    int k = Text.top(analysis.size(), 1, queue -> analysis.distance(fluid.get(), queue))[0];
    double distance = analysis.distance(fluid.get(), k);
    String other = analysis.best().method().word();
    if (distance < NEAR) {
      return "The fluid answer agrees with "
          + other
          + " to within "
          + Words.percent(Math.max(distance, 1e-4))
          + ".";
    }
    double peak = fluid.get().trajectory().measures().peak()[k];
    boolean peaksDiffer = Math.abs(peak - best().peak()[k]) > NEAR * Math.max(1, best().peak()[k]);
    return "The fluid answer is "
        + (distance > FAR ? "far off" : "somewhat off")
        + " here: it differs from "
        + other
        + " by up to "
        + (distance > 2 ? Words.number(distance, 2) + " times" : Words.percent(distance) + " of")
        + " the peak of "
        + analysis.name(k)
        + (peaksDiffer
            ? ", and puts that peak at "
                + Words.number(peak, 3)
                + ", not "
                + Words.number(best().peak()[k], 3)
            : "")
        + "."
        + (best().cycles()[k] != null
                && analysis.best().method() == MethodId.SIMULATION
                && analysis.problem().compiled().uses(Feature.DEADLINE)
            ? " Single runs drift out of step, so their mean hides the cycle."
            : "");
  }

  public String standing(Analysis.Solution solution) {
    Object runs = solution.trajectory().facts().get("runs");
    return solution.method().word()
        + (runs instanceof Integer count ? " of " + Text.count(count, "run") : "")
        + " ("
        + MethodWording.standing(solution.method(), analysis.problem().compiled())
        + ")";
  }

  public List<List<String>> measures(Analysis.Solution solution, int[] shown) {
    Measures measures = solution.trajectory().measures();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("queue", "peak", "at", "overshoot", "settles at", "final", "steady")));
    for (int k : shown) {
      double own = measures.steady()[k];
      boolean differs = Math.abs(own - analysis.steadyMean(k)) > 1e-3 * Math.max(1, own);
      rows.add(
          List.of(
              analysis.name(k),
              Text.cell(measures.peak()[k]),
              Text.cell(measures.peakTime()[k]),
              Text.percent(measures.overshoot(k)),
              Text.cell(measures.settlingTime()[k]),
              Text.cell(measures.last()[k]),
              analysis.saturated(k)
                  ? (solution.method() != MethodId.FLUID && analysis.problem().compiled().switches()
                      ? "-"
                      : "grows by " + Text.cell(analysis.growth(k)))
                  : Text.cell(own)
                      + (differs ? " (" + Text.cell(analysis.steadyMean(k)) + ")" : "")));
    }
    return rows;
  }

  public List<List<String>> distances() {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of("method", "distance from " + analysis.best().method().word(), "seconds")));
    analysis
        .results()
        .forEach(
            solution ->
                rows.add(
                    List.of(
                        solution.method().word(),
                        Text.percent(analysis.distance(solution)),
                        Words.number(solution.seconds(), 2))));
    return rows;
  }

  /** Whether load, loss or delay has a story of its own. */
  public boolean operational() {
    Compiled compiled = analysis.problem().compiled();
    return analysis.problem().detailed()
        && (Stream.of(Feature.SCHEDULE, Feature.CAPACITY, Feature.BALK, Feature.ABANDON)
                .anyMatch(compiled::uses)
            || analysis.model().groups().stream().anyMatch(Group::bounded));
  }

  public List<List<String>> totals(int[] shown) {
    Trajectory best = analysis.best().trajectory();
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
                    "longest delay")));
    for (int k : shown) {
      double longest =
          DoubleStream.of(requireNonNull(best.series().get(Series.DELAY)).column(k))
              .filter(Double::isFinite)
              .max()
              .orElse(Double.NaN);
      rows.add(
          Stream.concat(
                  Stream.of(analysis.name(k)),
                  DoubleStream.concat(DoubleStream.of(best.totals()[k]), DoubleStream.of(longest))
                      .mapToObj(Text::cell))
              .toList());
    }
    return rows;
  }

  public Optional<LoyalFormulas.ClosedForm> formula(int k) {
    LongRunState rest = analysis.rest();
    return rest == null
        ? Optional.empty()
        : LoyalFormulas.cycle(rest.frozen(), analysis.problem().reported()[k]);
  }

  public List<String> inStepWith(Measures measures, int k) {
    Measures.Cycle cycle = requireNonNull(measures.cycles()[k]);
    return IntStream.range(0, analysis.size())
        .filter(
            other ->
                other != k
                    && measures.cycles()[other] != null
                    && cycle.inStepWith(requireNonNull(measures.cycles()[other])))
        .mapToObj(analysis::name)
        .toList();
  }

  /** Each cycle by each method, beside the closed form; only a header if there is none. */
  public List<List<String>> cycles(int[] shown) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("cycle of", "by", "amplitude", "period", "synchronised with")));
    for (int k : shown) {
      for (Analysis.Solution solution : analysis.results()) {
        Measures measures = solution.trajectory().measures();
        Measures.Cycle cycle = measures.cycles()[k];
        if (cycle != null) {
          List<String> others = inStepWith(measures, k);
          rows.add(
              List.of(
                  analysis.name(k),
                  solution.method().word(),
                  Words.number(cycle.amplitude(), 5),
                  Words.number(cycle.period(), 5),
                  others.isEmpty() ? "-" : Words.list(others, 3)));
        }
      }
      formula(k)
          .ifPresent(
              paper ->
                  rows.add(
                      List.of(
                          analysis.name(k),
                          paper.source(),
                          Words.number(paper.amplitude(), 5),
                          Words.number(paper.period(), 5),
                          "")));
    }
    return rows;
  }

  /** Sentences on where the network ends up. */
  public String outlook() {
    LongRunState rest = analysis.rest();
    if (rest == null) {
      return "";
    }

    return Text.wrap(
            (analysis.problem().compiled().schedulesEnd()
                    ? "Steady state: "
                    : "Steady state, if the rates stopped changing: ")
                + SteadyText.outlook(rest.steady())
                + " "
                + SteadyText.standing(rest.steady()))
        + (rest.steady().regime() == Steady.Regime.COEXISTING
            ? SteadyText.outcomes(rest.steady())
            : "")
        + SteadyText.rareFailures(rest.frozen());
  }
}
