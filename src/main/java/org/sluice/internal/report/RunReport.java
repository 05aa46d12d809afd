package org.sluice.internal.report;

import java.util.List;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.TrajectoryChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.LoopSheets;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.RunJson;
import org.sluice.internal.report.data.TrajectoryCsv;
import org.sluice.internal.report.data.WaitSheets;
import org.sluice.internal.report.html.HtmlReport;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.RunText;
import org.sluice.internal.study.ParametricModel;

/** A run, in every form. */
public record RunReport(Analysis analysis, ParametricModel parametric, Request request)
    implements Report {

  @Override
  public List<String> warnings() {
    return FindingWording.all(analysis.warnings(), analysis.problem().compiled());
  }

  public Figure figure() {
    return new TrajectoryChart(analysis).figure();
  }

  @Override
  public void files(Output out) {
    out.text("trajectory.csv", new TrajectoryCsv(analysis)::write);
    new WaitSheets(analysis).write(out);
    new LoopSheets(analysis).write(out);
    out.chart("trajectory", this::figure);
    out.text(
        "report.html",
        writer -> writer.write(new HtmlReport(analysis, parametric, request, warnings()).page()));
  }

  @Override
  public String text() {
    return new RunText(analysis).text();
  }

  @Override
  public void json(Json out) {
    new RunJson(analysis).json(out);
  }
}
