package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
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
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.Flow;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Words;

/** The one finding of a run that its reader should have first. */
public final class Headline {
  /** A smaller fraction of runs is not the main story, and all but this fraction count as all. */
  private static final double RARE = 0.005;

  private static final double MIN_OVERSHOOT = 0.005;

  /** A queue that loses more than this fraction of its arrivals is named. */
  private static final double SHEDS = 0.01;

  /** A run that ends below this fraction of a growing mean has taken no part in the growth. */
  private static final double CALM = 0.25;

  /** Past this, an overshoot reads better as a multiple. */
  private static final double MANY_TIMES = 3;

  /** A backlog that was there at the start, or stays, is less of a surprise than an overshoot. */
  private static final double BACKLOG_WEIGHT = 0.1;

  private final Analysis analysis;
  private final Measures measures;
  private final Units units;
  private final double until;

  public Headline(Analysis analysis) {
    this.analysis = analysis;
    measures = analysis.measures();
    units = Units.of(analysis.model());
    until = analysis.problem().until();
  }

  /**
   * How much a queue has to tell: first a collapse, growth or a cycle, then its rise or its
   * backlog, then its size.
   */
  private double interest(int k) {
    double level = Double.isNaN(measures.steady()[k]) ? measures.first()[k] : measures.steady()[k];
    double rise = measures.peak()[k] - Math.max(level, measures.first()[k]);
    double news = Math.max(rise, BACKLOG_WEIGHT * backlog(k));
    double rank =
        switch (analysis.fate(k)) {
          case COUNTER -> -1;
          case COLLAPSE -> analysis.collapse().orElseThrow().fraction() < RARE ? 1 : 4;
          case GROWTH -> 3;
          case CYCLE, CRITICAL -> 2;
          case CUT_OFF, SETTLED, OPEN -> news > SteadyTargets.BAND * Math.max(1, level) ? 1 : 0;
        };
    double size = Math.max(0, rank == 1 ? news : measures.peak()[k]);
    return rank + size / (1 + size);
  }

  /** How far the peak exceeds the servers. Customers in service, and stocks, are no backlog. */
  private double backlog(int k) {
    Queue queue = analysis.model().queue(analysis.problem().reported()[k]);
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
    int longest = Text.argmax(analysis.size(), this::backlog);
    int kept = most > 1 && backlog(longest) > 0 ? longest : -1;
    return Text.top(analysis.size(), most, k -> k == kept ? Double.MAX_VALUE : interest(k));
  }

  /** First what a target or a journey asks about, if there is one, and then the lengths. */
  public String text() {
    String waits =
        new LoopWording(analysis).headline()
            + WaitWording.of(analysis).map(WaitWording::headline).orElse("");
    int k = notable(1)[0];
    String deadlock = deadlock(/* rare= */ false);
    return deadlock.isEmpty()
        ? waits + lengths(k) + (waits.isEmpty() ? losses() : "")
        : "%s%sOver all runs %s holds %s at the end."
            .formatted(deadlock, waits, analysis.name(k), last(k));
  }

  /** A queue that sheds its load stays short, and would pass for healthy. */
  private String losses() {
    double[][] totals = analysis.best().trajectory().totals();
    if (Stream.of(totals).noneMatch(flows -> shed(flows) > 0)) {
      return "";
    }
    int k = Text.argmax(totals.length, queue -> shed(totals[queue]));
    double arrived = totals[k][Flow.ARRIVALS.index()];
    List<String> parts = new ArrayList<>();
    for (Flow flow : List.of(Flow.LOSS, Flow.ABANDONMENT)) {
      double gone = rounded(k, flow.word());
      if (gone > RARE * arrived) {
        parts.add(number(gone) + (flow == Flow.LOSS ? " are turned away" : " give up"));
      }
    }
    return " Over the run %s come to %s, and %s there."
        .formatted(
            number(rounded(k, Flow.ARRIVALS.word())),
            analysis.name(k),
            String.join(" and ", parts));
  }

  /** The customers lost or gone, if they are enough to name; else 0. */
  private static double shed(double[] totals) {
    double arrived = totals[Flow.ARRIVALS.index()];
    double shed = totals[Flow.LOSS.index()] + totals[Flow.ABANDONMENT.index()];
    return arrived > 0 && shed > SHEDS * arrived ? shed : 0;
  }

  /** Ends with a space, or is empty if there is no deadlock of this frequency. */
  private String deadlock(boolean rare) {
    Deadlocks.Found found = analysis.deadlock().orElse(null);
    if (found == null || (found.fraction() < RARE) != rare) {
      return "";
    }
    List<String> queues = found.queues().stream().map(analysis.model()::node).toList();
    String runs =
        found.fraction() > 1 - RARE
            ? "nearly every run"
            : Words.percent(found.fraction()) + " of runs";
    return "There is a deadlock at %s in %s, half of those by %s: "
            .formatted(Words.list(queues, 6), runs, units.moment(found.halfBy()))
        + "customers there wait for each other for ever. ";
  }

  private String lengths(int k) {
    String name = analysis.name(k);
    String average = analysis.problem().longRun().repeats() ? " on average" : "";
    String holds = ", and holds " + last(k) + " at " + units.moment(until) + ".";
    return switch (analysis.fate(k)) {
      case COUNTER -> name + " counts " + last(k) + " by " + units.moment(until) + ".";
      case COLLAPSE -> analysis.collapse().orElseThrow().fraction() < RARE ? open(k) : collapse(k);
      case GROWTH -> {
        String lasting =
            ratesChangeLater(analysis) ? " under the rates at the end" : " without end";
        yield name + growing(k) + units.growth(measures.growth()[k]) + average + lasting + holds;
      }
      case CRITICAL ->
          "%s gets all that it can serve%s, so it never settles: it grows ever more slowly%s"
              .formatted(name, average, holds);
      case CYCLE -> cycle(k);
      case CUT_OFF -> cutOff(k);
      case SETTLED -> settled(k);
      case OPEN -> open(k) + laterCycle(k);
    };
  }

  static boolean ratesChangeLater(Analysis analysis) {
    return analysis.warnings().stream().anyMatch(LongRunFinding.RatesChangeLater.class::isInstance);
  }

  /** A client that is down at the end may only be working off a backlog. */
  private String laterRecovery(int k) {
    double time =
        analysis
            .by(MethodId.FLUID)
            .map(fluid -> fluid.trajectory().measures().whole(k).settlingTime())
            .orElse(Double.NaN);
    Steady.Outcome reached = analysis.longRun() == null ? null : analysis.longRun().reached();
    return time > until && reached != null && Resilience.calm(reached)
        ? " The run may be too short: the fluid model recovers by " + units.moment(time) + "."
        : "";
  }

  /** A run may be too short to show a cycle that the fluid has. */
  private String laterCycle(int k) {
    LongRunState longRun = analysis.longRun();
    Problem problem = analysis.problem();
    if (longRun == null
        || longRun.regime() != Steady.Regime.CYCLE
        || !problem.compiled().loops()
        || problem.longRun().repeats()) {
      return "";
    }
    Steady.Outcome reached = longRun.reached();
    int i = problem.reported()[k];
    return reached == null || Double.isNaN(reached.period()[i]) || !longRun.steady().oscillations(i)
        ? ""
        : " It does not settle: in the fluid model it goes on oscillating by %s every %s."
            .formatted(number(reached.amplitude()[i]), units.span(reached.period()[i]));
  }

  /** Where a stable outcome and growth coexist, a mean that grows may be the work of a few runs. */
  private String growing(int k) {
    LongRunState longRun = analysis.longRun();
    if (longRun == null || longRun.regime() != Steady.Regime.COEXISTING) {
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
    return lengths != null && lengths.last(k) < CALM * measures.last()[k];
  }

  private String last(int k) {
    return customers(rounded(k, "final"));
  }

  private double rounded(int k, String name) {
    return Margined.of(analysis, k, name).rounded();
  }

  /** A time of the k-th queue, as "at t = 3" or, if it is loosely known, "at about t = 3". */
  private String moment(int k, String name) {
    Margined time = Margined.of(analysis, k, name);
    return (time.loose() ? "about " : "")
        + units.moment(units.clock() == null ? time.rounded() : time.value());
  }

  /** Whether an overshoot is worth naming, and stands out from its margin. */
  private boolean overshoots(int k) {
    return Margined.of(analysis, k, "overshoot").above(MIN_OVERSHOOT);
  }

  /**
   * Whether the peak is clearly above the steady length, even where that is too near 0 to measure
   * an overshoot by.
   */
  private boolean passes(int k) {
    double margin =
        Margined.of(analysis, k, "peak").margin() + Margined.of(analysis, k, "steady").margin();
    return overshoots(k)
        || new Margined(
                measures.peak()[k] - Math.max(measures.steady()[k], measures.first()[k]), margin)
            .above(SteadyTargets.BAND * Math.max(1, measures.steady()[k]));
  }

  private static String customers(double mean) {
    return number(mean) + (number(mean).equals("1") ? " customer" : " customers");
  }

  static String number(double mean) {
    return Math.abs(mean) >= 1000 ? Words.count(mean) : Words.number(Text.dustless(mean), 3);
  }

  private String collapse(int k) {
    Trajectory.Collapse collapse = analysis.collapse().orElseThrow();
    double[] growth = measures.growth();
    int fastest =
        Text.argmax(
            analysis.size(), i -> analysis.fate(i) == Analysis.Fate.COUNTER ? 0 : growth[i]);
    int shown = growth[fastest] > 0 ? fastest : k;
    String grows = growth[shown] > 0 ? ", and grows " + units.growth(growth[shown]) : "";
    return "%s %s, half of those runs since %s. "
            .formatted(collapsed(collapse), howOften(collapse), units.moment(collapse.halfBy()))
        + "Over all runs %s then holds %s on average%s."
            .formatted(analysis.name(shown), last(shown), grows)
        + (collapse.client() >= 0 ? laterRecovery(k) : "");
  }

  private static String howOften(Trajectory.Collapse collapse) {
    boolean client = collapse.client() >= 0;
    if (collapse.fraction() > 1 - RARE) {
      String every = collapse.fraction() == 1 ? "every run" : "nearly every run";
      return client
          ? "is down at the end of " + every + ", with nearly all attempts failing"
          : "does not recover: it is far behind its deadline at the end of " + every;
    }
    String margin = Words.number(100 * collapse.margin(), 1);
    String points = margin + (margin.equals("1") ? " point" : " points");
    return "collapses in %s of runs (give or take %s): those are "
            .formatted(Text.percent(collapse.fraction()), points)
        + (client
            ? "down at the end, with nearly all attempts failing"
            : "far behind its deadline at the end");
  }

  private String collapsed(Trajectory.Collapse collapse) {
    return collapse.client() < 0
        ? analysis.model().queue(collapse.queue()).name()
        : analysis.model().clients().get(collapse.client()).name();
  }

  private String cycle(int k) {
    Measures.Cycle cycle = requireNonNull(measures.cycles()[k]);
    String oscillates =
        "oscillates by "
            + customers(rounded(k, "amplitude"))
            + " every "
            + units.span(rounded(k, "period"));
    return cycle.driven(analysis.problem())
        ? "%s follows its repeating rates: it %s, and peaks at %s."
            .formatted(analysis.name(k), oscillates, number(rounded(k, "peak")))
        : analysis.name(k) + " does not settle: it " + oscillates + ".";
  }

  /** Whether the queue is near its steady mean from the start. */
  private boolean flat(int k) {
    return measures.settlingTime()[k] == 0 && !passes(k);
  }

  private String peak(int k) {
    String name = analysis.name(k);
    String peak = customers(Math.max(rounded(k, "peak"), rounded(k, "final")));
    double time = measures.peakTime()[k];
    if (flat(k)) {
      return name;
    }
    if (time == 0) {
      return name + " starts at its peak of " + peak + ",";
    }
    Plateau top = Plateau.of(analysis, k).orElse(null);
    if (top != null) {
      return "%s peaks at %s, stays near that from %s to %s,"
          .formatted(name, peak, units.moment(top.from()), units.moment(top.to()));
    }
    boolean highest = measures.whole(k).peak() <= measures.peak()[k];
    return time >= until
        ? name + " rises to " + peak + ","
        : name
            + " peaks at "
            + peak
            + " at "
            + moment(k, "peak_time")
            + ","
            + (highest ? overshoot(k) : "");
  }

  private String overshoot(int k) {
    double overshoot = measures.overshoot(k);
    return overshoots(k) && overshoot < MANY_TIMES
        ? " an overshoot of " + Text.percent(rounded(k, "overshoot")) + ","
        : "";
  }

  /** The top of a rise that does not overshoot is no news, and in a simulation it is random. */
  private String settled(int k) {
    double steady = rounded(k, "steady");
    double time = measures.settlingTime()[k];
    if (time == 0) {
      return flat(k)
          ? analysis.name(k) + " stays near its steady " + customers(steady) + "."
          : peak(k) + " and stays near its steady " + number(steady) + ".";
    }
    boolean onlyRises = measures.peakTime()[k] > 0 && !passes(k) && measures.first()[k] < steady;
    return onlyRises
        ? "%s rises to its steady %s by %s, with no %sovershoot."
            .formatted(
                analysis.name(k),
                customers(steady),
                moment(k, "settling_time"),
                Margined.of(analysis, k, "overshoot").margin() > SteadyTargets.BAND ? "clear " : "")
        : peak(k) + " and settles to " + number(steady) + " by " + moment(k, "settling_time") + ".";
  }

  private String open(int k) {
    return peak(k) + " and holds " + number(rounded(k, "final")) + " at the end.";
  }

  private String cutOff(int k) {
    Measures.Eventual after = measures.whole(k);
    boolean settled = !Double.isNaN(measures.settlingTime()[k]);
    String left =
        measures.peakTime()[k] >= until ? "." : ", with " + number(rounded(k, "final")) + " left.";
    String first = settled ? settled(k) : peak(k) + " and has not settled when the run ends" + left;
    List<String> later = new ArrayList<>();
    if (after.peakTime() > until) {
      later.add(
          "peak at "
              + number(rounded(k, "eventual_peak"))
              + " at "
              + moment(k, "eventual_peak_time")
              + ","
              + overshoot(k));
    }
    if (!settled && !Double.isNaN(after.settlingTime())) {
      later.add("settle to " + number(rounded(k, "steady")) + " by " + moment(k, "settling_time"));
    }
    String would = String.join(" and ", later).replaceFirst(",$", "");
    return later.isEmpty() ? first : first + " Under the last rates it would " + would + ".";
  }

  /**
   * What else the reader must know at once: rare collapses, and how the fluid fares; or nothing.
   */
  public String asides() {
    String fluid =
        analysis
            .by(MethodId.FLUID)
            .filter(any -> analysis.best().method() != MethodId.FLUID)
            .map(own -> new FluidWording(analysis, own).verdict())
            .orElse("");
    String rare = deadlock(/* rare= */ true) + analysis.collapse().map(this::aside).orElse("");
    return (RunWording.verdict(analysis) + rare + fluid).strip();
  }

  /** Empty if the collapse is the headline itself. */
  private String aside(Trajectory.Collapse collapse) {
    if (collapse.fraction() >= RARE && analysis.best().method() == MethodId.SIMULATION) {
      return "";
    }
    String runs = collapse.fraction() == 1 ? "all" : Words.percent(collapse.fraction()) + " of";
    String state = collapse.client() < 0 ? "far behind its deadline" : "down";
    return "In %s the simulated runs %s is %s at the end. "
        .formatted(runs, collapsed(collapse), state);
  }
}
