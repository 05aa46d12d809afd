package org.sluice;

import java.awt.image.BufferedImage;
import java.util.OptionalDouble;
import org.sluice.internal.report.FitReport;
import org.sluice.internal.report.data.Claim;

/** Parameter values that explain some measurements. */
public final class Fit extends Result {
  private final FitReport report;

  Fit(Claim claim, FitReport report) {
    super(claim, report);
    this.report = report;
  }

  /** Returns a fitted value. */
  public double value(String parameter) {
    return report.fit().values()[indexOf(parameter, report.fit().free(), "parameter")];
  }

  /** Returns its standard error, or nothing if the data does not determine it. */
  public OptionalDouble standardError(String parameter) {
    return optional(report.fit().errors()[indexOf(parameter, report.fit().free(), "parameter")]);
  }

  /** Draws the data over the fit. */
  public BufferedImage chart() {
    return report.figure().image();
  }

  /** Returns the accuracy of the fitted run. */
  public ErrorBound accuracy() {
    return new ErrorBound(report.fit().accuracy());
  }

  /** Returns false if the fit is no better than its start, and far from the data. */
  public boolean explained() {
    return report.fit().explained();
  }

  /** Returns the model with the fitted values, as YAML. */
  public String yaml() {
    return report.fit().yaml();
  }
}
