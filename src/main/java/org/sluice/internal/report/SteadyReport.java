package org.sluice.internal.report;

import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.SteadyJson;
import org.sluice.internal.report.text.SteadyText;
import org.sluice.internal.result.SteadyResult;

/** A steady state. */
public record SteadyReport(SteadyResult result) implements Report {
  @Override
  public Notes notes() {
    return Notes.of(result.model(), result.findings());
  }

  @Override
  public String text() {
    return new SteadyText(result).text();
  }

  @Override
  public void json(Json out) {
    out.accuracy(result.checked().accuracy());
    new SteadyJson(result, out).write(/* withWaits= */ true);
  }
}
