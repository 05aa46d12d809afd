package org.sluice.internal.report.chart;

import java.util.List;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.Comparison;
import org.sluice.internal.study.staff.StaffingPlan;
import org.sluice.internal.util.Words;

/** The plan beside that of steady-state formulas: their servers, and what each reaches. */
public record StaffingChart(StaffingPlan staffing) {
  private static final Pen OWN = new Pen(Pen.colour(0), Pen.Style.LINE);
  private static final Pen ERLANG = new Pen(Pen.colour(1), Pen.Style.LINE);

  public Figure figure() {
    Analysis run = staffing.plan().run();
    List<Period> own = staffing.plan().periods();
    List<Period> erlang = staffing.erlang().periods();
    TimeAxis axis = new TimeAxis(run.model(), run.problem().until());
    Figure figure =
        new Figure(
            Words.shorten(run.model().name(), 40)
                + ": "
                + Words.shorten(run.name(0), 20)
                + ", for "
                + staffing.goal().text(),
            1);
    Plot servers = figure.plot("Servers", axis, "servers");
    servers.steps("steady-state Erlang", ERLANG, erlang, period -> period.measure("servers"));
    servers.steps("this plan", OWN, own, period -> period.measure("servers"));
    servers.fromZero();
    Plot excess = figure.plot("Erlang's servers, less this plan's", axis, "servers");
    excess.steps(
        "",
        ERLANG,
        erlang,
        period -> period.measure("servers") - own.get(erlang.indexOf(period)).measure("servers"));
    excess.fromZero();
    for (Comparison term :
        staffing.goal().terms().stream()
            .filter(any -> !any.left().equals("servers"))
            .limit(2)
            .toList()) {
      double scale =
          term.left().equals("service_level") || term.left().equals("occupancy") ? 100 : 1;
      String name = term.left().replace('_', ' ');
      Plot plot =
          figure.plot("What each plan reaches: " + name, axis, scale == 1 ? name : name + " (%)");
      plot.steps(
          "goal",
          new Pen(Pen.INK, Pen.Style.DASHED),
          own,
          period -> scale * staffing.goal().limit(term, period::measure));
      plot.steps("", ERLANG, erlang, period -> scale * period.measure(term.left()));
      plot.steps("", OWN, own, period -> scale * period.measure(term.left()));
      List<Period> missed =
          erlang.stream()
              .filter(
                  period ->
                      staffing.goal().missed(period::measure).filter(term::equals).isPresent())
              .toList();
      plot.draw(
          "goal missed",
          new Pen(Pen.colour(7), Pen.Style.DOTS),
          missed.stream().mapToDouble(period -> (period.start() + period.end()) / 2).toArray(),
          missed.stream().mapToDouble(period -> scale * period.measure(term.left())).toArray());
      if (scale == 1) {
        plot.fromZero();
      }
    }
    return figure;
  }
}
