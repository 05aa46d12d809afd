package org.sluice;

import java.awt.image.BufferedImage;
import java.util.OptionalDouble;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.SensitivityReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.study.sensitivity.Elasticities;

/** How strongly each parameter moves each measure. */
public final class Sensitivity extends Result {
  private final SensitivityReport report;
  private final Places places;

  Sensitivity(Claim claim, SensitivityReport report) {
    super(claim, report);
    this.report = report;
    Analysis base = report.elasticities().base();
    places = new Places(base.model(), base.problem().reported());
  }

  /**
   * Returns the percent change in a queue's peak, settling_time, steady or further measure for a 1%
   * rise in a parameter.
   */
  public OptionalDouble elasticity(String parameter, String queue, String measure) {
    return entry(report.elasticities().values(), parameter, queue, measure);
  }

  /** Returns half the width of a 95% interval on that elasticity, unless nothing checks it. */
  public OptionalDouble margin(String parameter, String queue, String measure) {
    return entry(report.elasticities().margins(), parameter, queue, measure);
  }

  private OptionalDouble entry(double[][][] table, String parameter, String queue, String measure) {
    Elasticities all = report.elasticities();
    return optional(
        table[indexOf(parameter, all.parameters(), "parameter")][places.of(queue)][
            indexOf(measure, all.measures(), "measure")]);
  }

  /** Draws the ranked elasticities of the most notable queue. */
  public BufferedImage chart() {
    return report.figure().image();
  }

  /** Returns the accuracy of the run at the model's own values. */
  public ErrorBound accuracy() {
    return new ErrorBound(report.elasticities().accuracy());
  }
}
