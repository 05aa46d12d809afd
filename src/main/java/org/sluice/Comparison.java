package org.sluice;

import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Map;
import org.sluice.internal.report.CompareReport;
import org.sluice.internal.report.data.Claim;

/** Runs of several scenarios, side by side. */
public final class Comparison extends Result {
  private final CompareReport report;
  private final Map<String, Run> runs;

  Comparison(Claim claim, CompareReport report, Map<String, Run> runs) {
    super(claim, report);
    this.report = report;
    this.runs = runs;
  }

  /** Returns the scenarios' names, the best first. */
  public List<String> ranking() {
    return report.compared().ranking();
  }

  /** Returns one scenario's run. */
  public Run run(String scenario) {
    return named(scenario, runs.entrySet(), Map.Entry::getKey, "scenario").getValue();
  }

  /** Draws the scenarios on shared axes. */
  public BufferedImage chart() {
    return report.figure().image();
  }
}
