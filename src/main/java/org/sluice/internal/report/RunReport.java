package org.sluice.internal.report;

import org.sluice.internal.model.Model;
import org.sluice.internal.plan.Request;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.TrajectoryChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.RunJson;
import org.sluice.internal.report.data.RunSheets;
import org.sluice.internal.report.html.HtmlReport;
import org.sluice.internal.report.text.RunText;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.study.ParametricModel;

/** A run, in every form. */
public record RunReport(RunResult run, ParametricModel parametric, Request request)
    implements Report {

  @Override
  public Notes notes() {
    return Notes.of(run.analysis().model(), run.analysis().warnings());
  }

  public Figure figure() {
    return new TrajectoryChart(run.analysis()).figure();
  }

  /** Whether {@link #files} will give this one, as far as that is known before the run. */
  public static boolean writes(String name, Model model, Request request) {
    return switch (name) {
      case "intervals.csv", "intervals.xlsx" ->
          !Double.isNaN(request.settings().waitOptions().every());
      case "journeys.csv" -> !model.journeys().isEmpty();
      case "clients.csv" -> !model.clients().isEmpty();
      case "variables.csv" -> !model.variables().isEmpty();
      default -> true;
    };
  }

  @Override
  public void files(Output out) {
    new RunSheets(run.analysis()).write(out);
    out.chart("trajectory", this::figure);
    out.text(
        "report.html",
        writer ->
            writer.write(new HtmlReport(run, parametric, request, notes().warnings()).page()));
  }

  @Override
  public String text() {
    return new RunText(run).text();
  }

  @Override
  public void json(Json out) {
    new RunJson(run, out).write();
  }
}
