package org.sluice.internal.report;

import java.util.List;
import java.util.Optional;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.FitChart;
import org.sluice.internal.report.data.FitJson;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.FitText;
import org.sluice.internal.study.fit.Calibration;

/** Fitted parameters, and the data over the fit. */
public record FitReport(Calibration fit) implements Report {

  @Override
  public Optional<Model> traced() {
    return Optional.of(fit.fitted().problem().model());
  }

  @Override
  public List<String> warnings() {
    return FindingWording.all(fit.warnings());
  }

  @Override
  public void files(Output out) {
    out.chart("fit", this::figure);
  }

  @Override
  public String text() {
    return new FitText(fit).text();
  }

  @Override
  public void json(Json out) {
    new FitJson(fit).json(out);
  }

  public Figure figure() {
    return new FitChart(fit).figure();
  }
}
