package org.sluice.internal.report;

import java.util.List;
import java.util.Optional;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.SensitivityChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.SensitivityJson;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.SensitivityText;
import org.sluice.internal.study.sensitivity.Elasticities;

/** Elasticities, ranked. */
public record SensitivityReport(Elasticities elasticities) implements Report {

  @Override
  public Optional<Model> traced() {
    return Optional.of(elasticities.base().problem().model());
  }

  @Override
  public List<String> warnings() {
    return FindingWording.all(elasticities.warnings());
  }

  @Override
  public void files(Output out) {
    out.chart("sensitivity", this::figure);
  }

  @Override
  public String text() {
    return new SensitivityText(elasticities).text();
  }

  @Override
  public void json(Json out) {
    new SensitivityJson(elasticities).json(out);
  }

  public Figure figure() {
    return new SensitivityChart(elasticities).figure();
  }
}
