package org.sluice.internal.report.text;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.study.Comparison;
import org.sluice.internal.study.staff.Cover;
import org.sluice.internal.study.staff.Duty;
import org.sluice.internal.study.staff.Goal;
import org.sluice.internal.study.staff.Roster;
import org.sluice.internal.study.staff.StaffingPlan;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** A staffing plan, for a person. */
public final class StaffingText {
  private static final int MAX_ROWS = 100;

  private final StaffingPlan staffing;
  private final Goal goal;
  private final Roster plan;
  private final Units units;

  public StaffingText(StaffingPlan staffing) {
    this.staffing = staffing;
    goal = staffing.goal();
    plan = staffing.plan();
    units = Units.of(staffing.run().model());
  }

  public String text() {
    List<Period> periods = plan.periods();
    String every = periods.size() == 1 ? "" : " in every " + units.duration(periods.get(0).end());
    String title =
        Text.title(
            "%s: staffing %s for %s%s"
                .formatted(staffing.run().model().name(), staffing.name(), goal.text(), every));
    StaffingPlan.Shifts shifts = staffing.shifts();
    if (!staffing.met()) {
      return title + Text.wrap(shifts == null ? failure() : noRoster(shifts));
    }
    Roster erlang = shifts == null ? staffing.erlang() : null;
    int[] open = IntStream.range(0, periods.size()).filter(k -> !plan.closed(k)).toArray();
    int closed = periods.size() - open.length;
    return title
        + Text.wrap(staffing.cover().map(this::roster).orElseGet(this::finding))
        + (erlang == null ? "" : Text.wrap(erlang(erlang)))
        + Text.wrap(accuracy())
        + staffing.cover().map(this::crews).orElse("")
        + Text.section(table(open, erlang))
        + Text.more(open.length - MAX_ROWS, Text.MORE_ROWS)
        + (closed > 0
            ? "  The table leaves out "
                + Text.count(closed, "interval")
                + " with no arrivals and no servers.\n"
            : "")
        + (erlang != null && erlang.missing(goal).length > 0
            ? "  ! misses the goal, before rounding\n"
            : "");
  }

  private String roster(Cover cover) {
    boolean priced = cover.duties().stream().anyMatch(duty -> !Double.isNaN(duty.shift().cost()));
    return "The cheapest roster that was found has %s%s, and gives %s. It meets the goal in every interval. If servers could come and go at every interval, %s would do.%s"
        .formatted(
            Text.count(cover.shifts(), "shift"),
            priced
                ? ", costs "
                    + (cover.cost() < 1e4
                        ? Words.number(cover.cost(), 6)
                        : Words.count(Math.rint(cover.cost())))
                : "",
            serverTime(plan.serverTime()),
            serverTime(staffing.beside().orElseThrow().serverTime()),
            cover.optimal()
                ? ""
                : " The search for shifts was cut short, so a slightly cheaper roster may exist.");
  }

  private String crews(Cover cover) {
    List<Duty> duties = cover.duties();
    Grid<Integer> grid =
        Grid.of(Math.min(MAX_ROWS, duties.size()))
            .column(units.momentHeading("start"), d -> units.cell(duties.get(d).start(), 6))
            .column(
                "shift",
                d ->
                    duties.get(d).shift().name().isEmpty()
                        ? units.duration(duties.get(d).shift().length())
                        : duties.get(d).shift().name())
            .column("people", d -> String.valueOf(cover.counts()[d]));
    return Text.section(grid.rows()) + Text.more(duties.size() - MAX_ROWS, Text.MORE_ROWS);
  }

  private String noRoster(StaffingPlan.Shifts shifts) {
    if (shifts.uncovered().isEmpty()) {
      return "No roster of these shifts was found that meets the goal, though a plan by intervals"
          + " does. A shift that one interval needs puts too many servers in another. Allow"
          + " shorter shifts or more starts, or relax the goal's cap.";
    }
    int k = shifts.uncovered().getAsInt();
    return "No roster of these shifts can meet the goal. The interval from %s needs %s, and no shift works then. Add a start or a kind of shift that covers it. A shift must lie within the run, so round the clock let the run begin and end as shifts do."
        .formatted(
            units.brief(plan.periods().get(k).start()), Text.count(plan.servers()[k], "server"));
  }

  private String serverTime(double time) {
    Unit unit = staffing.run().model().unit();
    if (unit == null) {
      return Words.number(time, 4) + " units of server time";
    }
    return unit.in(Unit.H, time) >= 1
        ? Words.number(unit.in(Unit.H, time), 4) + " server-hours"
        : Words.number(unit.in(Unit.MIN, time), 3) + " server-minutes";
  }

  private String finding() {
    int[] servers = plan.servers();
    int busiest = Text.argmax(servers.length, k -> servers[k]);
    String most = Text.count(servers[busiest], "server");
    String takes = "The plan takes " + serverTime(plan.serverTime()) + ", with ";
    if (servers.length == 1) {
      return takes
          + most
          + " throughout. It meets the goal"
          + (staffing.tight() ? ", and one fewer would not." : ".");
    }
    return "%sat most %s, from %s. It meets the goal in every interval"
            .formatted(takes, most, units.brief(plan.periods().get(busiest).start()))
        + (staffing.tight() ? ", and no interval can spare a server." : ".");
  }

  private String erlang(Roster erlang) {
    int[] servers = erlang.servers();
    if (Arrays.equals(servers, plan.servers())) {
      return "Steady-state Erlang formulas give the same plan.";
    }
    List<Period> missing =
        IntStream.of(erlang.missing(goal)).mapToObj(erlang.periods()::get).toList();
    String misses = "meets the goal too";
    if (!missing.isEmpty()) {
      Period worst = Collections.max(missing, Comparator.comparingDouble(this::shortfall));
      misses =
          "misses the goal in %s, by most from %s (%s)"
              .formatted(
                  Text.count(missing.size(), "interval"),
                  units.brief(worst.start()),
                  reached(worst));
    }
    long spare =
        IntStream.range(0, servers.length).filter(k -> servers[k] > plan.servers()[k]).count();
    String more = ", and has more servers than this one in " + Text.count(spare, "interval");
    return "Steady-state Erlang formulas would give %s. That plan %s%s."
        .formatted(serverTime(erlang.serverTime()), misses, spare > 0 ? more : "");
  }

  private double shortfall(Period period) {
    Comparison term = goal.missed(period::measure).orElseThrow();
    double limit = goal.limit(term, period::measure);
    return Math.abs(period.measure(term.left()) - limit) / Math.max(limit, Doubles.TINY);
  }

  /** The measure by which an interval misses the goal, and its value. */
  private String reached(Period period) {
    String measure = goal.missed(period::measure).orElseThrow().left();
    double value = period.measure(measure);
    boolean time = Goal.time(measure) && !Double.isNaN(value);
    String shown = time ? units.duration(value) : WaitWording.cell(measure, period);
    return measure.replace('_', ' ') + " " + shown;
  }

  private String failure() {
    int[] missing = plan.missing(goal);
    Period first = plan.periods().get(missing[0]);
    int servers = plan.servers()[missing[0]];
    Comparison term = goal.missed(first::measure).orElseThrow();
    String where = "the interval from " + units.brief(first.start());
    String fail = missing.length > 2 ? " fail too." : " fails too.";
    String others =
        missing.length > 1 ? " " + Text.count(missing.length - 1, "other interval") + fail : "";
    if (!Goal.needsServers(term)) {
      return "No plan was found that meets the goal. "
          + "The rest of it needs %s in %s, which breaks %s (%s).%s"
              .formatted(Text.count(servers, "server"), where, term.text(), reached(first), others);
    }
    return "No plan can meet the goal. However many servers it has, "
        + "%s misses %s: with %s it reaches %s.%s"
            .formatted(where, term.text(), Words.count(servers), reached(first), others)
        + " Look at the time that service itself takes, and at any `capacity` or `balk`.";
  }

  private String accuracy() {
    Solution best = staffing.run().best();
    Accuracy accuracy = best.ofWaits().about(staffing.run().model());
    String error = Words.percent(accuracy.error());
    String method = best.method().word();
    if (accuracy.basis() == Accuracy.Ground.EXACT) {
      return "Exact: these figures are within " + error + " (method: " + method + ").";
    }
    if (!accuracy.checked()) {
      return "Unchecked: these figures are by " + method + ", and their error was not measured.";
    }
    return "The figures are from %s, with a sampling error of up to %s"
            .formatted(AccuracyWording.runs(best), error)
        + " over a tenth of the run. An interval near the goal may need a server more or fewer, and"
        + " one well above it may have some to spare; --runs narrows that.";
  }

  private List<List<String>> table(int[] open, @Nullable Roster erlang) {
    // The measures that the goal names, and those that a planner always wants.
    List<String> measures =
        Stream.concat(goal.terms().stream().map(Comparison::left), Stream.of("wait", "occupancy"))
            .filter(name -> !name.equals("servers") && !name.equals("arrivals"))
            .distinct()
            .toList();
    List<Period> own = plan.periods();
    Grid<Integer> grid =
        Grid.of(IntStream.of(open).limit(MAX_ROWS).toArray())
            .column(units.momentHeading("from"), k -> units.cell(own.get(k).start(), 6))
            .column("arrived", k -> WaitWording.cell("arrivals", own.get(k)))
            .column("servers", k -> String.valueOf(plan.servers()[k]));
    for (String name : measures) {
      grid.column(WaitWording.heading(name, units), k -> WaitWording.cell(name, own.get(k)));
    }
    String heading = erlang == null ? "needed" : "Erlang's servers";
    staffing
        .beside()
        .ifPresent(other -> grid.column(heading, k -> String.valueOf(other.servers()[k])));
    if (erlang != null) {
      String lead = measures.get(0);
      grid.column(
          "its " + WaitWording.heading(lead, units) + "  ",
          k -> marked(lead, erlang.periods().get(k)));
    }
    return grid.rows();
  }

  private String marked(String measure, Period period) {
    return WaitWording.cell(measure, period)
        + (goal.missed(period::measure).isPresent() ? " !" : "  ");
  }
}
