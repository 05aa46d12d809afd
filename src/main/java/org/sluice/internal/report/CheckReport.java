package org.sluice.internal.report;

import java.util.List;
import java.util.Optional;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.data.CheckJson;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.CheckText;

/** A valid model, and which methods take it. */
public record CheckReport(CheckText check) implements Report {
  @Override
  public Optional<Model> traced() {
    return Optional.of(check.compiled().model());
  }

  @Override
  public List<String> warnings() {
    return check.compiled().model().warnings();
  }

  @Override
  public String text() {
    return check.text();
  }

  @Override
  public void json(Json out) {
    new CheckJson(check).json(out);
  }
}
