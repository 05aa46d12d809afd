package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.Flow;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Words;

/** The small tables of a run and its long-run sentences, which the summary and the page share. */
public final class RunWording {
  /** A total below this fraction of the arrivals is the integration's rounding. */
  private static final double DUST = 1e-9;

  private static final double SAME = 1e-3;
  private static final double NO_OVERSHOOT = 1e-3;

  private final RunResult run;
  private final Analysis analysis;
  private final Units units;
  private final double until;

  /** Whether the rates repeat, so that nothing settles. */
  private final boolean periodic;

  public RunWording(RunResult run) {
    this.run = run;
    analysis = run.analysis();
    units = Units.of(analysis.model());
    until = analysis.problem().until();
    periodic = analysis.problem().longRun().repeats();
  }

  /** A method's name, and what it assumes. */
  public String standing(Solution solution) {
    Trajectory.Runs runs = solution.trajectory().runs();
    String assumption =
        switch (run.exact(solution.method()) ? MethodId.EXACT : solution.method()) {
          case FLUID -> "approximate: it follows only the mean of each queue";
          case CORRECTED ->
              "approximate: the steady-state distribution is corrected by the mean's derivative";
          case MOMENTS -> "approximate: it follows means, variances and covariances";
          case MARGINAL -> "approximate: queues are tied only by their covariances";
          case PAIR -> "approximate: only linked queues are assumed correlated";
          case SIMULATION -> "unbiased, but with sampling error";
          case EXACT -> "no approximation beyond the tolerance";
        };
    String size = runs == null ? "" : " of " + Text.count(runs.count(), "run");
    return solution.method().word() + size + " (" + assumption + ")";
  }

  /** The answers that get a table. */
  public List<Solution> tabulated() {
    return analysis.chosen() ? List.of(analysis.best()) : analysis.results();
  }

  /** A simulation's fourth digit is sampling error. */
  static int digits(Solution solution) {
    return solution.method() == MethodId.SIMULATION ? 3 : 4;
  }

  public boolean anyCutOff(int[] shown) {
    return tabulated().stream()
        .flatMap(own -> IntStream.of(shown).mapToObj(own.trajectory().measures()::whole))
        .anyMatch(whole -> whole.peakTime() > until || whole.settlingTime() > until);
  }

  public List<List<String>> measures(Solution solution, int[] shown) {
    Measures all = solution.trajectory().measures();
    IntPredicate late = k -> all.whole(k).peakTime() > until;
    BiFunction<Integer, String, Margined> of =
        (k, name) -> Margined.of(analysis, solution, Statistic.ofQueue(k, name));
    return Grid.of(shown)
        .column("queue", analysis::name)
        .column(
            "peak",
            k ->
                late.test(k)
                    ? of.apply(k, "eventual_peak").cell() + "*"
                    : of.apply(k, "peak").cell())
        .column(
            units.momentHeading("at"),
            k -> peakTime(of.apply(k, late.test(k) ? "eventual_peak_time" : "peak_time")))
        .columnIf(!periodic, "overshoot", k -> overshoot(of.apply(k, "overshoot"), all.steady()[k]))
        .columnIf(
            !periodic, units.momentHeading("settles at"), k -> moment(of.apply(k, "settling_time")))
        .column("final", k -> of.apply(k, "final").cell())
        .column(periodic ? "long run" : "steady", k -> steadyCell(all, k, of.apply(k, "steady")))
        .rows();
  }

  /** On a plateau the peak is anywhere. */
  private String peakTime(Margined time) {
    return time.margin() > Math.max(until, time.value()) / 3 ? "-" : moment(time);
  }

  private String moment(Margined time) {
    return time.cell(units) + (time.value() > until ? "*" : "");
  }

  /**
   * A multiple of a steady mean that is nearly 0 says nothing, nor does an overshoot that is within
   * its margin.
   */
  private static String overshoot(Margined overshoot, double steady) {
    if (Double.isNaN(overshoot.value())
        || (steady < SteadyTargets.BAND && overshoot.value() > 1)
        || (overshoot.margin() > 1 && !overshoot.above(0))) {
      return "-";
    }
    if (!overshoot.above(0) && overshoot.margin() > NO_OVERSHOOT) {
      return "under "
          + Text.percent(Text.rounded(overshoot.value() + overshoot.margin(), 1, RoundingMode.UP));
    }
    return overshoot.percent(Text::percent);
  }

  private String steadyCell(Measures measures, int k, Margined steady) {
    double growth = measures.growth()[k];
    LongRunState longRun = analysis.longRun();
    if (analysis.fate(k) == Analysis.Fate.COUNTER) {
      return "counter";
    }
    if (growth > 0) {
      return Double.isInfinite(growth) ? "runs away" : "grows by " + Text.cell(growth, 3);
    }
    if (periodic && analysis.fate(k) == Analysis.Fate.CRITICAL) {
      return "grows slowly";
    }
    if (periodic) {
      return Boolean.TRUE.equals(requireNonNull(longRun).stable()) ? "repeats" : "-";
    }
    double own = measures.steady()[k];
    double truth = longRun != null && longRun.steady().exact() ? analysis.steadyMean(k) : own;
    boolean differs = Math.abs(own - truth) > SAME * Math.max(1, own);
    return differs ? Text.cell(own) + " (truly " + Text.cell(truth) + ")" : steady.cell();
  }

  public List<List<String>> distances() {
    return Grid.of(analysis.results())
        .column("method", own -> own.method().word())
        .column(
            "distance from " + analysis.best().method().word(),
            own -> Text.percent(analysis.distance(own)))
        .column("error at most", own -> bound(own.accuracy()))
        .column("seconds", own -> Words.number(own.seconds(), 2))
        .rows();
  }

  private static String bound(Accuracy accuracy) {
    return accuracy.checked()
        ? (accuracy.basis() == Accuracy.Ground.ESTIMATE ? "about " : "")
            + AccuracyWording.bound(accuracy.error()).replace(" of", "")
        : "unchecked";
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
    Trajectory best = analysis.best().trajectory();
    Grid<Integer> grid = Grid.of(shown).column("queue", analysis::name);
    for (Flow flow : Flow.values()) {
      grid.numbers(
          WaitWording.heading(flow.word(), units),
          k ->
              new Margined(
                      total(best.totals()[k], flow),
                      analysis.margin(Statistic.ofQueue(k, flow.word())))
                  .rounded());
    }
    boolean known =
        run.exactDelays()
            || IntStream.of(shown)
                .noneMatch(k -> Double.isNaN(Margined.of(analysis, k, "peak_delay").margin()));
    return grid.column(
            units.heading("longest delay") + (known ? "" : ", approx."),
            k -> Margined.of(analysis, k, "peak_delay").cell())
        .rows();
  }

  private static double total(double[] totals, Flow flow) {
    double total = totals[flow.index()];
    return Math.abs(total) < DUST * totals[Flow.ARRIVALS.index()] ? 0 : total;
  }

  /** Each cycle by each method, beside the closed form; only a header if there is none. */
  public List<List<String>> cycles(int[] shown) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("cycle of", "by", "amplitude", "period", "synchronised with"));
    for (int k : shown) {
      for (Solution solution : analysis.results()) {
        Measures measures = solution.trajectory().measures();
        Measures.Cycle cycle = measures.cycles()[k];
        // A cycle that only the fluid has is no finding about the network.
        boolean real =
            !analysis.chosen()
                || solution.method() != MethodId.FLUID
                || analysis.results().size() == 1
                || (analysis.longRun() != null && !analysis.longRun().steady().stable());
        if (cycle != null && !periodic && real) {
          List<String> others = run.synchronisedWith(measures, k);
          String with = others.isEmpty() ? "-" : Words.list(others, 3);
          rows.add(
              List.of(
                  analysis.name(k),
                  solution.method().word(),
                  Margined.of(analysis, solution, Statistic.ofQueue(k, "amplitude")).cell(),
                  Margined.of(analysis, solution, Statistic.ofQueue(k, "period")).cell(),
                  with));
        }
      }
      run.closedForm(k)
          .ifPresent(
              own ->
                  rows.add(
                      List.of(
                          analysis.name(k),
                          own.source(),
                          Text.cell(own.amplitude()),
                          Text.cell(own.period()),
                          "")));
    }
    return rows;
  }

  /** The verdict on shocks, ending with a space, unless the simulation belies it. */
  static String verdict(Analysis analysis) {
    LongRunState longRun = analysis.longRun();
    if (longRun == null || !spared(analysis, longRun.steady()).isEmpty()) {
      return "";
    }
    String load =
        Headline.ratesChangeLater(analysis) ? "the rates in force at the end" : "this load";
    return LoopWording.verdict(
        longRun,
        analysis.problem().compiled().schedulesEnd() ? load : "its busiest",
        analysis.best().method() == MethodId.FLUID);
  }

  /** Sentences on where the network ends up. */
  public String longRun() {
    return run.steady().map(this::longRun).orElse("");
  }

  private String longRun(SteadyResult result) {
    LongRunState longRun = result.longRun();
    SteadyText steady = new SteadyText(result);
    List<String> spared = spared(analysis, result.steady());
    if (!spared.isEmpty()) {
      String fluid = "In the fluid model " + Words.list(spared, 5) + " would grow without bound.";
      return Text.wrap(fluid + " The checked answer settles, and it is the better guide.")
          + steady.rareFailures();
    }
    if (longRun.regime() == Steady.Regime.UNKNOWN) {
      return Text.wrap(
          "Whether the network is stable in the long run was not established. `steady` searches for"
              + " longer.");
    }
    String verdict = steady.verdict();
    if (longRun.cycle() == null) {
      String proviso =
          analysis.problem().compiled().schedulesEnd() ? "" : ", if the rates stopped changing";
      verdict = ("Steady state" + proviso + ": " + verdict + " " + steady.standing()).strip();
    }
    boolean outcomes =
        result.steady().regime() == Steady.Regime.COEXISTING
            || (longRun.frozen().loops()
                && longRun.cycle() == null
                && !(result.steady().basis() instanceof Basis.Measured)
                && (longRun.verdict() != null || analysis.model().clients().isEmpty()));
    return Text.wrap(verdict) + (outcomes ? steady.outcomes() : "") + steady.rareFailures();
  }

  /**
   * The queues that only an approximate steady state saturates, and that settle in the checked
   * answer.
   */
  private static List<String> spared(Analysis analysis, Steady steady) {
    if (steady.exact()
        || steady.regime() == Steady.Regime.COEXISTING
        || analysis.best().method().meansOnly()
        || !analysis.accuracy().checked()) {
      return List.of();
    }
    return IntStream.range(0, analysis.size())
        .filter(k -> steady.queues().saturated()[analysis.problem().reported()[k]])
        .filter(k -> analysis.fate(k) == Analysis.Fate.SETTLED)
        .mapToObj(analysis::name)
        .toList();
  }
}
