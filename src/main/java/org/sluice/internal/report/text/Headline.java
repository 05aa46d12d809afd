package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.Flow;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Words;

/** The one finding of a run that its reader should have first. */
public record Headline(Analysis analysis) {
  /**
   * Fewer runs than this share that collapse are not the main story, and more than the rest are
   * all.
   */
  private static final double RARE = 0.005;

  private static final double MIN_OVERSHOOT = 0.005;

  /** A queue that loses more than this share of its arrivals is named. */
  private static final double SHEDS = 0.01;

  /** A run that ends below this share of a growing mean has taken no part in the growth. */
  private static final double CALM = 0.25;

  /** Past this, an overshoot reads better as a multiple. */
  private static final double MANY_TIMES = 3;

  /** A backlog that was there at the start, or stays, is less of a surprise than an overshoot. */
  private static final double BACKLOG_WEIGHT = 0.1;

  private Units units() {
    return Units.of(analysis.model());
  }

  /**
   * How much a queue has to tell: first a collapse, growth or a cycle, then its rise or its
   * backlog, then its size.
   */
  private double interest(int k) {
    Measures measures = analysis.measures();
    double level = Double.isNaN(measures.steady()[k]) ? measures.first()[k] : measures.steady()[k];
    double rise = measures.peak()[k] - Math.max(level, measures.first()[k]);
    double news = Math.max(rise, BACKLOG_WEIGHT * backlog(k));
    double rank =
        switch (analysis.fate(k)) {
          case COUNTER -> -1;
          case COLLAPSE -> analysis.collapse().orElseThrow().share() < RARE ? 1 : 4;
          case GROWTH -> 3;
          case CYCLE, CRITICAL -> 2;
          case CUT_OFF, SETTLED, OPEN -> news > SteadyTargets.BAND * Math.max(1, level) ? 1 : 0;
        };
    double size = Math.max(0, rank == 1 ? news : measures.peak()[k]);
    return rank + size / (1 + size);
  }

  /** How far the peak exceeds the servers: a crowd in service, or a stock, is no backlog. */
  private double backlog(int k) {
    Queue queue = analysis.model().queue(analysis.problem().reported()[k]);
    Measures measures = analysis.measures();
    if (queue.stock()) {
      return 0;
    }
    int servers = queue.servers().reads() ? 1 : queue.serversAt(measures.peakTime()[k]);
    return Math.max(0, measures.peak()[k] - servers);
  }

  /**
   * The reported queues that have most to tell, in their own order. If there is room for two, the
   * largest backlog is among them.
   */
  public int[] notable(int most) {
    int longest = Text.top(analysis.size(), 1, this::backlog)[0];
    int kept = most > 1 && backlog(longest) > 0 ? longest : -1;
    return Text.top(analysis.size(), most, k -> k == kept ? Double.MAX_VALUE : interest(k));
  }

  /** First what a target or a journey asks about, if there is one, and then the lengths. */
  public String text() {
    String waits =
        new LoopWording(analysis).headline()
            + WaitWording.of(analysis).map(WaitWording::headline).orElse("");
    return analysis
        .deadlock()
        .filter(found -> found.share() >= RARE)
        .map(
            found ->
                deadlock(found)
                    + waits
                    + "Over all runs "
                    + analysis.name(notable(1)[0])
                    + " holds "
                    + customers(analysis.measures().last()[notable(1)[0]])
                    + " at the end.")
        .orElseGet(() -> waits + lengths() + (waits.isEmpty() ? losses() : ""));
  }

  /** A queue that sheds its load has a calm length, and would pass for healthy. */
  private String losses() {
    double[][] totals = analysis.best().trajectory().totals();
    if (totals.length == 0) {
      return "";
    }
    int k =
        Text.top(
            totals.length,
            1,
            queue ->
                shed(totals[queue]) > SHEDS * totals[queue][Flow.ARRIVALS.index()]
                    ? shed(totals[queue])
                    : 0)[0];
    double arrived = totals[k][Flow.ARRIVALS.index()];
    if (!(arrived > 0 && shed(totals[k]) > SHEDS * arrived)) {
      return "";
    }
    List<String> parts = new ArrayList<>();
    for (Flow flow : List.of(Flow.LOSS, Flow.ABANDONMENT)) {
      if (totals[k][flow.index()] > RARE * arrived) {
        parts.add(
            number(totals[k][flow.index()])
                + (flow == Flow.LOSS ? " are turned away" : " give up"));
      }
    }
    return " Over the run "
        + number(arrived)
        + " come to "
        + analysis.name(k)
        + ", and "
        + String.join(" and ", parts)
        + " there.";
  }

  private static double shed(double[] totals) {
    return totals[Flow.LOSS.index()] + totals[Flow.ABANDONMENT.index()];
  }

  private String deadlock(Deadlocks.Found found) {
    return "There is a deadlock at "
        + Words.list(found.queues().stream().map(i -> analysis.model().queue(i).name()).toList(), 6)
        + " in "
        + (found.share() > 1 - RARE
            ? "nearly every run"
            : Words.percent(found.share()) + " of runs")
        + ", half of those by "
        + units().moment(found.halfBy())
        + ": customers there wait for each other for ever. ";
  }

  private String lengths() {
    int k = notable(1)[0];
    Measures measures = analysis.measures();
    String name = analysis.name(k);
    return switch (analysis.fate(k)) {
      case COUNTER -> name + " counts " + customers(measures.last()[k]) + " by " + end() + ".";
      case COLLAPSE ->
          analysis.collapse().orElseThrow().share() < RARE
              ? peak(k) + ending(k) + "."
              : collapse(k);
      case GROWTH ->
          name
              + growing(k)
              + units().growth(measures.growth()[k])
              + (analysis.problem().outlook().repeats() ? " on average" : "")
              + (analysis.warnings().stream()
                      .anyMatch(LongRunFinding.RatesChangeLater.class::isInstance)
                  ? " under the rates at the end"
                  : " without end")
              + ", and holds "
              + customers(measures.last()[k])
              + " at "
              + end()
              + ".";
      case CRITICAL ->
          name
              + " gets all that it can serve"
              + (analysis.problem().outlook().repeats() ? " on average" : "")
              + ", so it never settles: it grows ever more slowly, and holds "
              + customers(measures.last()[k])
              + " at "
              + end()
              + ".";
      case CYCLE -> cycle(k);
      case CUT_OFF -> cutOff(k);
      case SETTLED -> settled(k);
      case OPEN -> peak(k) + ending(k) + "." + laterCycle(k);
    };
  }

  /** A client that is down at the end may only be working off a backlog. */
  private String laterRecovery(int k) {
    double time =
        analysis
            .by(MethodId.FLUID)
            .map(fluid -> fluid.trajectory().measures().whole(k).settlingTime())
            .orElse(Double.NaN);
    Steady.Outcome reached = analysis.rest() == null ? null : analysis.rest().reached();
    return time > analysis.problem().until() && reached != null && Resilience.calm(reached)
        ? " The run may be too short: the fluid model recovers by " + units().moment(time) + "."
        : "";
  }

  /** A run may be too short to show a cycle that the fluid has. */
  private String laterCycle(int k) {
    Steady.Outcome reached =
        analysis.rest() == null
                || !analysis.problem().compiled().loops()
                || analysis.problem().outlook().repeats()
            ? null
            : analysis.rest().reached();
    int queue = analysis.problem().reported()[k];
    return reached == null
            || Double.isNaN(reached.period()[queue])
            || !requireNonNull(analysis.rest()).steady().oscillations(queue)
        ? ""
        : " It does not settle: in the fluid model it goes on swinging by "
            + number(reached.amplitude()[queue])
            + " every "
            + units().span(reached.period()[queue])
            + ".";
  }

  /** Where calm and growth coexist, a mean that grows may be the work of a few runs. */
  private String growing(int k) {
    LongRunState rest = analysis.rest();
    if (rest == null || rest.regime() != Steady.Regime.COEXISTING) {
      return " cannot keep up: it grows ";
    }
    if (!endsCalm(Series.P05, k)) {
      return " does not recover: it grows ";
    }
    return (endsCalm(Series.P50, k)
            ? " stays calm in most runs, but tips over in some"
            : " tips over in most runs, but not all")
        + ". Over all runs it grows ";
  }

  private boolean endsCalm(Series percentile, int k) {
    Table lengths = analysis.best().trajectory().series().get(percentile);
    return lengths != null && lengths.last(k) < CALM * analysis.measures().last()[k];
  }

  private String end() {
    return units().moment(analysis.problem().until());
  }

  private static String customers(double mean) {
    return number(mean) + " customers";
  }

  static String number(double mean) {
    return Math.abs(mean) >= 1000 ? Words.count(mean) : Words.number(Text.dustless(mean), 3);
  }

  private String collapse(int k) {
    Trajectory.Collapse collapse = analysis.collapse().orElseThrow();
    Measures measures = analysis.measures();
    int growing =
        Text.top(
            analysis.size(),
            1,
            queue -> analysis.fate(queue) == Analysis.Fate.COUNTER ? 0 : measures.growth()[queue])[
            0];
    int shown = measures.growth()[growing] > 0 ? growing : k;
    boolean client = collapse.client() >= 0;
    String every = collapse.share() == 1 ? "every run" : "nearly every run";
    String state =
        client
            ? "down at the end, with nearly all attempts failing"
            : "far behind its deadline at the end";
    String share =
        collapse.share() > 1 - RARE
            ? (client
                ? "is down at the end of " + every + ", with nearly all attempts failing"
                : "does not recover: it is " + state + " of " + every)
            : "collapses in "
                + Text.percent(collapse.share())
                + " of runs (give or take "
                + (Words.number(100 * collapse.margin(), 1) + " points")
                    .replaceFirst("^1 points", "1 point")
                + "): those are "
                + state;
    return collapsed(collapse)
        + " "
        + share
        + ", half of those runs since "
        + units().moment(collapse.halfBy())
        + ". Over all runs "
        + analysis.name(shown)
        + " then holds "
        + customers(measures.last()[shown])
        + " on average"
        + (measures.growth()[shown] > 0
            ? ", and grows " + units().growth(measures.growth()[shown])
            : "")
        + "."
        + (client ? laterRecovery(k) : "");
  }

  private String collapsed(Trajectory.Collapse collapse) {
    return collapse.client() < 0
        ? analysis.model().queue(collapse.queue()).name()
        : analysis.model().clients().get(collapse.client()).name();
  }

  private String cycle(int k) {
    Measures.Cycle cycle = requireNonNull(analysis.measures().cycles()[k]);
    String oscillation =
        "swings by " + customers(cycle.amplitude()) + " every " + units().span(cycle.period());
    return cycle.driven(analysis.problem())
        ? analysis.name(k)
            + " follows its repeating rates: it "
            + oscillation
            + ", and peaks at "
            + number(analysis.measures().peak()[k])
            + "."
        : analysis.name(k) + " does not settle: it " + oscillation + ".";
  }

  private String peak(int k) {
    Measures measures = analysis.measures();
    String name = analysis.name(k);
    double time = measures.peakTime()[k];
    if (measures.settlingTime()[k] == 0 && !(measures.overshoot(k) > MIN_OVERSHOOT)) {
      return name;
    }
    if (time == 0) {
      return name + " starts at its peak of " + customers(measures.peak()[k]) + ",";
    }
    Optional<Plateau> plateau = Plateau.of(analysis, k);
    if (plateau.isPresent()) {
      return name
          + " peaks at "
          + customers(measures.peak()[k])
          + ", stays near that from "
          + units().moment(plateau.get().from())
          + " to "
          + units().moment(plateau.get().to())
          + ",";
    }
    return time >= analysis.problem().until()
        ? name + " rises to " + customers(measures.peak()[k]) + ","
        : name
            + " peaks at "
            + customers(measures.peak()[k])
            + " at "
            + units().moment(time)
            + ","
            + (laterPeak(k) ? "" : overshoot(k));
  }

  private boolean laterPeak(int k) {
    return !(analysis.measures().whole(k).peak() <= analysis.measures().peak()[k]);
  }

  private String overshoot(int k) {
    double overshoot = analysis.measures().overshoot(k);
    return overshoot > MIN_OVERSHOOT && overshoot < MANY_TIMES
        ? " an overshoot of " + Text.percent(overshoot) + ","
        : "";
  }

  /** The top of a rise that does not overshoot is no news, and in a simulation it is noise. */
  private String settled(int k) {
    Measures measures = analysis.measures();
    boolean onlyRises =
        measures.peakTime()[k] > 0
            && measures.settlingTime()[k] > 0
            && !(measures.overshoot(k) > MIN_OVERSHOOT)
            && measures.first()[k] < measures.steady()[k];
    return onlyRises
        ? analysis.name(k)
            + " rises to its steady "
            + customers(measures.steady()[k])
            + " by "
            + units().moment(measures.settlingTime()[k])
            + ", with no overshoot."
        : peak(k) + settling(k) + ".";
  }

  private String settling(int k) {
    Measures measures = analysis.measures();
    double time = measures.settlingTime()[k];
    String start =
        peak(k).equals(analysis.name(k))
            ? " stays near its steady " + customers(measures.steady()[k])
            : " and stays near its steady " + number(measures.steady()[k]);
    return time == 0
        ? start
        : " and settles to " + number(measures.steady()[k]) + " by " + units().moment(time);
  }

  private String ending(int k) {
    return " and holds " + number(analysis.measures().last()[k]) + " at the end";
  }

  private String cutOff(int k) {
    Measures measures = analysis.measures();
    Measures.Eventual after = measures.whole(k);
    String first =
        peak(k)
            + " and has not settled when the run ends"
            + (measures.peakTime()[k] >= analysis.problem().until()
                ? "."
                : ", with " + number(measures.last()[k]) + " left.");
    boolean settled = !Double.isNaN(measures.settlingTime()[k]);
    first = settled ? settled(k) : first;
    List<String> later = new ArrayList<>();
    if (after.peakTime() > analysis.problem().until()) {
      later.add(
          "peak at "
              + number(after.peak())
              + " at "
              + units().moment(after.peakTime())
              + ","
              + overshoot(k));
    }
    if (!settled && !Double.isNaN(after.settlingTime())) {
      later.add(
          "settle to "
              + number(measures.steady()[k])
              + " by "
              + units().moment(after.settlingTime()));
    }
    return later.isEmpty()
        ? first
        : first
            + " Under the last rates it would "
            + String.join(" and ", later).replaceFirst(",$", "")
            + ".";
  }

  /**
   * What else the reader must know at once: rare collapses, and how the fluid fares. Empty if
   * nothing.
   */
  public String asides() {
    String rare =
        analysis
            .collapse()
            .filter(
                collapse ->
                    collapse.share() < RARE || analysis.best().method() != MethodId.SIMULATION)
            .map(
                collapse ->
                    (collapse.share() == 1
                            ? "In all"
                            : "In " + Words.percent(collapse.share()) + " of")
                        + " the simulated runs "
                        + collapsed(collapse)
                        + (collapse.client() < 0
                            ? " is far behind its deadline at the end. "
                            : " is down at the end. "))
            .orElse("");
    return (RunWording.verdict(analysis)
            + analysis
                .deadlock()
                .filter(found -> found.share() < RARE)
                .map(this::deadlock)
                .orElse("")
            + rare
            + analysis
                .by(MethodId.FLUID)
                .filter(fluid -> analysis.best().method() != MethodId.FLUID)
                .map(fluid -> new FluidWording(analysis, fluid).verdict())
                .orElse(""))
        .strip();
  }
}
