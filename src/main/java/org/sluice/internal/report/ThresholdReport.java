package org.sluice.internal.report;

import java.util.List;
import java.util.Optional;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.ThresholdJson;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.ThresholdText;
import org.sluice.internal.study.threshold.ThresholdSearch;

/** Where a condition flips. */
public record ThresholdReport(ThresholdSearch search) implements Report {
  @Override
  public Optional<Model> traced() {
    return Optional.of(search.deciding().problem().model());
  }

  @Override
  public List<String> warnings() {
    return FindingWording.all(search.warnings());
  }

  @Override
  public String text() {
    return new ThresholdText(search).text();
  }

  @Override
  public void json(Json out) {
    new ThresholdJson(search).json(out);
  }
}
