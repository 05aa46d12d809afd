package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Comparison;
import org.sluice.internal.study.staff.Goal;
import org.sluice.internal.study.staff.Roster;
import org.sluice.internal.study.staff.StaffingPlan;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** A staffing plan, for a person. */
public record StaffingText(StaffingPlan staffing) {
  private static final int MAX_ROWS = 100;

  private Units units() {
    return Units.of(staffing.plan().run().model());
  }

  public String text() {
    Analysis run = staffing.plan().run();
    List<Period> periods = staffing.plan().periods();
    String title =
        Text.wrap(
                run.model().name()
                    + ": staffing "
                    + run.name(0)
                    + " for "
                    + staffing.goal().text()
                    + (periods.size() == 1
                        ? ""
                        : " in every " + units().duration(periods.get(0).end())))
            + "\n";
    if (!staffing.met()) {
      return title + Text.wrap(failure());
    }
    List<List<String>> rows = table();
    return title
        + Text.wrap(finding())
        + Text.wrap(erlang())
        + Text.wrap(accuracy())
        + "\n"
        + Text.table(rows.subList(0, Math.min(rows.size(), MAX_ROWS + 1)))
        + Text.more(periods.size() - MAX_ROWS, "--out or --json gives every row")
        + (staffing.erlang().missing(staffing.goal()).length > 0
            ? "  ! misses the goal, before rounding\n"
            : "");
  }

  private String serverTime(double time) {
    Unit unit = staffing.plan().run().model().unit();
    if (unit == null) {
      return Words.number(time, 4) + " units of server time";
    }
    return unit.in(Unit.H, time) >= 1
        ? Words.number(unit.in(Unit.H, time), 4) + " server-hours"
        : Words.number(unit.in(Unit.MIN, time), 3) + " server-minutes";
  }

  private String finding() {
    int[] servers = staffing.plan().servers();
    int most = IntStream.of(servers).max().orElseThrow();
    int busiest =
        IntStream.range(0, servers.length)
            .filter(k -> servers[k] == most)
            .findFirst()
            .orElseThrow();
    return "The plan takes "
        + serverTime(staffing.plan().serverTime())
        + ", with "
        + (servers.length == 1
            ? Text.count(most, "server")
                + " throughout. It meets the goal, and one fewer would not."
            : "at most "
                + Text.count(most, "server")
                + ", from "
                + units().brief(staffing.plan().periods().get(busiest).start())
                + ". It meets the goal in every interval"
                + (staffing.plan().run().best().method() == MethodId.SIMULATION
                    ? "."
                    : ", and no interval can spare a server."));
  }

  private String erlang() {
    Roster erlang = staffing.erlang();
    int[] missing = erlang.missing(staffing.goal());
    long spare =
        IntStream.range(0, erlang.servers().length)
            .filter(k -> erlang.servers()[k] > staffing.plan().servers()[k])
            .count();
    if (Arrays.equals(erlang.servers(), staffing.plan().servers())) {
      return "Steady-state Erlang formulas give the same plan.";
    }
    String misses = "meets the goal too";
    if (missing.length > 0) {
      Period worst =
          IntStream.of(missing)
              .mapToObj(erlang.periods()::get)
              .max(Comparator.comparingDouble(this::shortfall))
              .orElseThrow();
      String measure = staffing.goal().missed(worst::measure).orElseThrow().left();
      misses =
          "misses the goal in "
              + Text.count(missing.length, "interval")
              + ", by most from "
              + units().brief(worst.start())
              + " ("
              + value(measure, worst)
              + ")";
    }
    return "Steady-state Erlang formulas would give "
        + serverTime(erlang.serverTime())
        + ". That plan "
        + misses
        + (spare > 0
            ? ", and has more servers than this one in " + Text.count(spare, "interval")
            : "")
        + ".";
  }

  private double shortfall(Period period) {
    Comparison term = staffing.goal().missed(period::measure).orElseThrow();
    double limit = staffing.goal().limit(term, period::measure);
    return Math.abs(period.measure(term.left()) - limit) / Math.max(limit, Doubles.TINY);
  }

  private String value(String measure, Period period) {
    double value = period.measure(measure);
    boolean time = (measure.equals("wait") || measure.equals("stay")) && !Double.isNaN(value);
    return measure.replace('_', ' ')
        + " "
        + (time ? units().duration(value) : WaitWording.cell(measure, value));
  }

  private String failure() {
    Roster plan = staffing.plan();
    int[] missing = plan.missing(staffing.goal());
    Period first = plan.periods().get(missing[0]);
    Comparison term = staffing.goal().missed(first::measure).orElseThrow();
    String where = "the interval from " + units().brief(first.start());
    String others =
        missing.length > 1
            ? " "
                + Text.count(missing.length - 1, "other interval")
                + (missing.length > 2 ? " fail" : " fails")
                + " too."
            : "";
    if (!Goal.needsServers(term)) {
      return "No plan was found that meets the goal. The rest of it needs "
          + Text.count(plan.servers()[missing[0]], "server")
          + " in "
          + where
          + ", which breaks "
          + term.text()
          + " ("
          + value(term.left(), first)
          + ")."
          + others;
    }
    return "No plan can meet the goal. However many servers it has, "
        + where
        + " misses "
        + term.text()
        + ": with "
        + Words.count(plan.servers()[missing[0]])
        + " it reaches "
        + value(term.left(), first)
        + "."
        + others
        + " Look at the time that service itself takes, and at any `capacity` or `balk`.";
  }

  private String accuracy() {
    Solution best = staffing.plan().run().best();
    Accuracy accuracy = best.ofWaits().about(staffing.plan().run().model());
    if (accuracy.basis() == Accuracy.Ground.EXACT) {
      return "Exact: these figures are within "
          + Words.percent(accuracy.error())
          + " (method: "
          + best.method().word()
          + ").";
    }
    if (!accuracy.checked()) {
      return "Unchecked: these figures are by "
          + best.method().word()
          + ", and their error was not measured.";
    }
    return "The figures are from "
        + Text.count(Objects.requireNonNull(best.trajectory().runs()).count(), "simulated run")
        + ", with noise of up to "
        + Words.percent(accuracy.error())
        + " over a tenth of the run. An interval near the goal may need a server more or fewer, and"
        + " one well above it may have some to spare; --runs narrows that.";
  }

  /** The measures that the goal names, and those that a planner always wants. */
  public List<String> measures() {
    return Stream.concat(
            staffing.goal().terms().stream().map(Comparison::left), Stream.of("wait", "occupancy"))
        .filter(name -> !name.equals("servers") && !name.equals("arrivals"))
        .distinct()
        .toList();
  }

  private List<List<String>> table() {
    List<String> measures = measures();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.of(
                Stream.of(units().momentHeading("from"), "arrived", "servers"),
                measures.stream().map(name -> WaitWording.heading(name, units())),
                Stream.of(
                    "Erlang's servers",
                    "its " + WaitWording.heading(measures.get(0), units()) + "  "))
            .flatMap(cells -> cells)
            .toList());
    for (int k = 0; k < staffing.plan().servers().length; k++) {
      Period own = staffing.plan().periods().get(k);
      Period other = staffing.erlang().periods().get(k);
      rows.add(
          Stream.of(
                  Stream.of(
                      units().cell(own.start(), 6),
                      WaitWording.cell("arrivals", own.measure("arrivals")),
                      String.valueOf(staffing.plan().servers()[k])),
                  measures.stream().map(name -> WaitWording.cell(name, own.measure(name))),
                  Stream.of(
                      String.valueOf(staffing.erlang().servers()[k]),
                      WaitWording.cell(measures.get(0), other.measure(measures.get(0)))
                          + (staffing.goal().missed(other::measure).isPresent() ? " !" : "  ")))
              .flatMap(cells -> cells)
              .toList());
    }
    return rows;
  }
}
