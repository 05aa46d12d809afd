package org.sluice;

import org.sluice.internal.report.EquationsReport;
import org.sluice.internal.report.data.Claim;

/** The fluid equations, with the parameters by name. */
public final class FluidEquations extends Result {
  private final EquationsReport report;

  FluidEquations(Claim claim, EquationsReport report) {
    super(claim, report);
    this.report = report;
  }

  /** Returns the equations, as plain text, a LaTeX document or a Python module. */
  public String text() {
    return report.text();
  }
}
