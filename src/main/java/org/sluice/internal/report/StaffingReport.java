package org.sluice.internal.report;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.StaffingChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.Sheet;
import org.sluice.internal.report.text.StaffingText;
import org.sluice.internal.study.staff.Roster;
import org.sluice.internal.study.staff.StaffingPlan;

/** A staffing plan, in every form. */
public record StaffingReport(StaffingPlan staffing) implements Report {
  private static final List<String> REACHED =
      Period.MEASURES.stream()
          .filter(name -> !List.of("start", "end", "servers").contains(name))
          .toList();

  @Override
  public Notes notes() {
    return Notes.of(staffing.plan().run().model(), staffing.warnings());
  }

  @Override
  public String text() {
    return new StaffingText(staffing).text();
  }

  public Accuracy accuracy() {
    return staffing.plan().run().best().ofWaits().about(staffing.plan().run().model());
  }

  @Override
  public void json(Json out) {
    out.put("goal", staffing.goal().text());
    out.put("met", staffing.met());
    out.put("method", staffing.plan().run().best().method().word());
    out.accuracy(accuracy());
    Roster plan = staffing.plan();
    if (staffing.met()) {
      roster(out, plan);
      out.object("erlang", () -> roster(out, staffing.erlang()));
    } else {
      out.put("plan", null);
      out.put("server_time", null);
      IntStream unmet = IntStream.of(plan.missing(staffing.goal()));
      out.put("unmet", unmet.mapToDouble(k -> plan.periods().get(k).start()).toArray());
    }
  }

  /** The columns of a plan, which JSON, CSV and the workbook share. */
  private static Sheet<Integer> sheet(Roster roster) {
    return new Sheet<>(() -> IntStream.range(0, roster.servers().length).boxed())
        .measures(List.of("start", "end"), roster.periods()::get)
        .column("servers", k -> roster.servers()[k])
        .measures(REACHED, roster.periods()::get);
  }

  private void roster(Json out, Roster roster) {
    Sheet<Integer> sheet = sheet(roster);
    sheet.column(
        "meets_goal", k -> staffing.goal().missed(roster.periods().get(k)::measure).isEmpty());
    out.object("plan", () -> out.object(roster.run().name(0), () -> sheet.json(out)));
    out.put("server_time", roster.serverTime());
  }

  @Override
  public void files(Output out) {
    Roster plan = staffing.plan();
    if (staffing.met()) {
      sheet(plan)
          .column("erlang_servers", k -> staffing.erlang().servers()[k])
          .clock(plan.run().model(), k -> plan.periods().get(k).start())
          .both(out, "staffing");
      out.chart("staffing", this::figure);
    }
  }

  public Figure figure() {
    return new StaffingChart(staffing).figure();
  }
}
