package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.Comparison;
import org.sluice.internal.study.staff.Goal;
import org.sluice.internal.study.staff.Roster;
import org.sluice.internal.study.staff.StaffingPlan;

/**
 * The plan beside that of steady-state formulas, or the shifts beside the needs that they cover.
 */
public record StaffingChart(StaffingPlan staffing) {
  private static final Pen OWN = Colour.BLUE.line();
  private static final Pen ERLANG = Colour.RED.line();
  private static final int MAX_TERMS = 2;

  public Figure figure() {
    Analysis run = staffing.run();
    List<Period> own = staffing.plan().periods();
    List<Period> other = staffing.beside().map(Roster::periods).orElse(List.of());
    boolean shifts = staffing.shifts() != null;
    ChartAxis time = ChartAxis.time(run.model(), run.problem().until());
    ChartAxis servers = ChartAxis.fromZero("servers");
    ToDoubleFunction<Period> count = period -> period.measure("servers");
    List<Layer> plans = new ArrayList<>();
    if (!other.isEmpty()) {
      plans.add(Layer.steps(shifts ? "needed" : "steady-state Erlang", ERLANG, other, count));
    }
    plans.add(Layer.steps(shifts ? "on duty" : "this plan", OWN, own, count));
    List<Panel> panels = new ArrayList<>();
    panels.add(new Panel("Servers", "", time, servers, plans));
    if (!erlang().isEmpty()) {
      Layer excess =
          Layer.steps(
              "",
              ERLANG,
              other,
              period ->
                  count.applyAsDouble(period)
                      - count.applyAsDouble(own.get(other.indexOf(period))));
      panels.add(
          new Panel("Erlang's servers, less this plan's", "", time, servers, List.of(excess)));
    }
    staffing.goal().terms().stream()
        .filter(term -> !term.left().equals("servers"))
        .limit(MAX_TERMS)
        .forEach(term -> panels.add(reached(term, time)));
    return new Figure(
        run.model().name(), staffing.name() + ", for " + staffing.goal().text(), 1, panels);
  }

  /** Empty unless the plan is shown beside Erlang's. */
  private List<Period> erlang() {
    return staffing
        .beside()
        .filter(other -> staffing.shifts() == null)
        .map(Roster::periods)
        .orElse(List.of());
  }

  private Panel reached(Comparison term, ChartAxis time) {
    List<Period> own = staffing.plan().periods();
    List<Period> erlang = erlang();
    ToDoubleFunction<Period> value = period -> period.measure(term.left());
    List<Period> missed =
        erlang.stream()
            .filter(
                period -> staffing.goal().missed(period::measure).filter(term::equals).isPresent())
            .toList();
    List<Layer> layers =
        List.of(
            Layer.steps(
                "goal",
                Colour.INK.dashed(),
                own,
                period -> staffing.goal().limit(term, period::measure)),
            Layer.steps("", ERLANG, erlang, value),
            Layer.steps("", OWN, own, value),
            Layer.of(
                "goal missed",
                Colour.WINE.marks(),
                missed.stream()
                    .mapToDouble(period -> (period.start() + period.end()) / 2)
                    .toArray(),
                missed.stream().mapToDouble(value).toArray()));
    String name = term.left().replace('_', ' ');
    boolean fraction =
        List.of("service_level", "completed", "occupancy").contains(Goal.kind(term.left()));
    layers = layers.stream().filter(layer -> layer.x().length > 0).toList();
    return new Panel(
        erlang.isEmpty() ? "What the plan reaches" : "What each plan reaches",
        name,
        time,
        fraction ? ChartAxis.fitted(name + " (%)") : ChartAxis.fromZero(name),
        fraction ? layers.stream().map(Layer::percent).toList() : layers);
  }
}
