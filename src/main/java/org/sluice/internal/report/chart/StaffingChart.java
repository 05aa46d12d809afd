package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.Comparison;
import org.sluice.internal.study.staff.StaffingPlan;

/** The plan beside that of steady-state formulas: their servers, and what each reaches. */
public record StaffingChart(StaffingPlan staffing) {
  private static final Pen OWN = Colour.BLUE.line();
  private static final Pen ERLANG = Colour.RED.line();
  private static final int MAX_TERMS = 2;

  public Figure figure() {
    Analysis run = staffing.plan().run();
    List<Period> own = staffing.plan().periods();
    List<Period> erlang = staffing.erlang().periods();
    ChartAxis time = ChartAxis.time(run.model(), run.problem().until());
    ChartAxis servers = ChartAxis.fromZero("servers");
    ToDoubleFunction<Period> count = period -> period.measure("servers");
    List<Layer> plans =
        List.of(
            Layer.steps("steady-state Erlang", ERLANG, erlang, count),
            Layer.steps("this plan", OWN, own, count));
    Layer excess =
        Layer.steps(
            "",
            ERLANG,
            erlang,
            period ->
                count.applyAsDouble(period) - count.applyAsDouble(own.get(erlang.indexOf(period))));
    List<Panel> panels = new ArrayList<>();
    panels.add(new Panel("Servers", "", time, servers, plans));
    panels.add(new Panel("Erlang's servers, less this plan's", "", time, servers, List.of(excess)));
    staffing.goal().terms().stream()
        .filter(term -> !term.left().equals("servers"))
        .limit(MAX_TERMS)
        .forEach(term -> panels.add(reached(term, time)));
    return new Figure(
        run.model().name(), run.name(0) + ", for " + staffing.goal().text(), 1, panels);
  }

  private Panel reached(Comparison term, ChartAxis time) {
    List<Period> own = staffing.plan().periods();
    List<Period> erlang = staffing.erlang().periods();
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
    boolean fraction = term.left().equals("service_level") || term.left().equals("occupancy");
    return new Panel(
        "What each plan reaches",
        name,
        time,
        fraction ? ChartAxis.fitted(name + " (%)") : ChartAxis.fromZero(name),
        fraction ? layers.stream().map(Layer::percent).toList() : layers);
  }
}
