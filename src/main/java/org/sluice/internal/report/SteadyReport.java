package org.sluice.internal.report;

import java.util.List;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.plan.SteadyWaits;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.SteadyJson;
import org.sluice.internal.report.text.SteadyText;

/** A steady state. {@code reported} are the queues to show. */
public record SteadyReport(LongRunState rest, int[] reported, List<String> warnings)
    implements Report {

  @Override
  public String text() {
    return new SteadyText(rest, reported).text(waits());
  }

  @Override
  public void json(Json out) {
    new SteadyJson(rest, reported, waits()).json(out);
  }

  public List<SteadyWaits> waits() {
    return SteadyWaits.of(rest.steady(), reported);
  }
}
