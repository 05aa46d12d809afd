package org.sluice.internal.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.StaffingChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.Sheet;
import org.sluice.internal.report.text.StaffingText;
import org.sluice.internal.study.staff.Cover;
import org.sluice.internal.study.staff.Duty;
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
    return Notes.of(staffing.run().model(), staffing.warnings());
  }

  @Override
  public String text() {
    return new StaffingText(staffing).text();
  }

  public Accuracy accuracy() {
    return staffing.run().best().ofWaits().about(staffing.run().model());
  }

  @Override
  public void json(Json out) {
    out.put("goal", staffing.goal().text());
    out.put("met", staffing.met());
    out.put("method", staffing.run().best().method().word());
    out.accuracy(accuracy());
    Roster plan = staffing.plan();
    if (staffing.met()) {
      roster(out, plan);
      out.object("erlang", Optional.ofNullable(staffing.erlang()), erlang -> roster(out, erlang));
      staffing.cover().ifPresent(cover -> out.object("roster", () -> shifts(out, cover)));
    } else {
      out.put("plan", null);
      out.put("server_time", null);
      StaffingPlan.Shifts shifts = staffing.shifts();
      IntStream unmet =
          shifts == null
              ? IntStream.of(plan.missing(staffing.goal()))
              : shifts.uncovered().stream();
      out.put("unmet", unmet.mapToDouble(k -> plan.periods().get(k).start()).toArray());
    }
  }

  private void shifts(Json out, Cover cover) {
    out.put("shifts", cover.shifts());
    out.put("cost", cover.cost());
    out.array(
        "starts",
        IntStream.range(0, cover.counts().length).boxed().toList(),
        d -> crews(cover).row(out, d));
    out.put("needs", IntStream.of(staffing.beside().orElseThrow().servers()).boxed().toList());
  }

  /** One row for those who work the same shift. */
  private static Sheet<Integer> crews(Cover cover) {
    List<Duty> duties = cover.duties();
    return new Sheet<>(() -> IntStream.range(0, duties.size()).boxed())
        .column("shift", d -> duties.get(d).shift().name())
        .column("start", d -> duties.get(d).start())
        .column("end", d -> duties.get(d).start() + duties.get(d).shift().length())
        .column("count", d -> cover.counts()[d])
        .column("cost", d -> cover.counts()[d] * duties.get(d).cost());
  }

  /** The columns of a plan, which JSON, CSV and the workbook share. */
  private Sheet<Integer> sheet(Roster roster) {
    return new Sheet<>(() -> IntStream.range(0, roster.servers().length).boxed())
        .measures(List.of("start", "end"), roster.periods()::get)
        .column("servers", k -> roster.servers()[k])
        .measures(REACHED, roster.periods()::get)
        .measures(staffing.goal().others(), roster.periods()::get);
  }

  private void roster(Json out, Roster roster) {
    Sheet<Integer> sheet = sheet(roster);
    sheet.column(
        "meets_goal", k -> staffing.goal().missed(roster.periods().get(k)::measure).isEmpty());
    out.object("plan", () -> out.object(staffing.name(), () -> sheet.json(out)));
    out.put("server_time", roster.serverTime());
  }

  @Override
  public void files(Output out) {
    Roster plan = staffing.plan();
    if (staffing.met()) {
      Model model = staffing.run().model();
      Sheet<Integer> sheet = sheet(plan);
      String beside = staffing.shifts() == null ? "erlang_servers" : "needed";
      staffing.beside().ifPresent(other -> sheet.column(beside, k -> other.servers()[k]));
      sheet.clock(model, k -> plan.periods().get(k).start()).both(out, "staffing");
      staffing
          .cover()
          .ifPresent(
              cover ->
                  out.text(
                      "roster.csv",
                      crews(cover).clock(model, d -> cover.duties().get(d).start())::csv));
      out.chart("staffing", this::figure);
    }
  }

  public Figure figure() {
    return new StaffingChart(staffing).figure();
  }
}
