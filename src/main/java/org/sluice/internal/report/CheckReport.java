package org.sluice.internal.report;

import java.util.List;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.report.data.CheckJson;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.CheckText;

/** A valid model, and which methods support it. */
public record CheckReport(Compiled compiled) implements Report {
  @Override
  public List<String> warnings() {
    return compiled.model().warnings();
  }

  @Override
  public String text() {
    return new CheckText(compiled).text();
  }

  @Override
  public void json(Json out) {
    new CheckJson(compiled).json(out);
  }
}
