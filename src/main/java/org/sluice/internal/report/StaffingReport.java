package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.StaffingChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.Sheet;
import org.sluice.internal.report.text.FindingWording;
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
  public Optional<Model> traced() {
    return Optional.of(staffing.plan().run().problem().model());
  }

  @Override
  public String text() {
    return new StaffingText(staffing).text();
  }

  @Override
  public List<String> warnings() {
    return FindingWording.all(staffing.warnings());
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
    if (!staffing.met()) {
      out.put("plan", null);
      out.put("server_time", null);
      out.put(
          "unmet",
          IntStream.of(staffing.plan().missing(staffing.goal()))
              .mapToDouble(k -> staffing.plan().periods().get(k).start())
              .toArray());
      return;
    }
    roster(out, staffing.plan());
    out.object("erlang", () -> roster(out, staffing.erlang()));
  }

  private void roster(Json out, Roster roster) {
    out.object(
        "plan",
        () ->
            out.object(
                roster.run().name(0),
                () -> {
                  Stream.concat(Stream.of("start", "end"), REACHED.stream())
                      .forEach(
                          name ->
                              out.put(
                                  name,
                                  roster.periods().stream()
                                      .mapToDouble(period -> period.measure(name))
                                      .toArray()));
                  out.put("servers", IntStream.of(roster.servers()).boxed().toList());
                  out.put(
                      "meets_goal",
                      roster.periods().stream()
                          .map(period -> staffing.goal().missed(period::measure).isEmpty())
                          .toList());
                }));
    out.put("server_time", roster.serverTime());
  }

  @Override
  public void files(Output out) {
    if (!staffing.met()) {
      return;
    }
    List<List<Object>> rows = new ArrayList<>();
    for (int k = 0; k < staffing.plan().servers().length; k++) {
      Period period = staffing.plan().periods().get(k);
      List<Object> row =
          new ArrayList<>(List.of(period.start(), period.end(), staffing.plan().servers()[k]));
      REACHED.forEach(name -> row.add(period.measure(name)));
      row.add(staffing.erlang().servers()[k]);
      rows.add(row);
    }
    List<String> header =
        Stream.of(List.of("start", "end", "servers"), REACHED, List.of("erlang_servers"))
            .flatMap(List::stream)
            .toList();
    new Sheet("staffing", header, rows).withClock(staffing.plan().run().model(), 0).both(out);
    out.chart("staffing", this::figure);
  }

  public Figure figure() {
    return new StaffingChart(staffing).figure();
  }
}
