package org.sluice;

import java.util.Optional;
import org.sluice.internal.report.CheckReport;
import org.sluice.internal.report.data.Claim;

/** Which methods support a valid network. */
public final class Check extends Result {
  private final CheckReport report;

  Check(Claim claim, CheckReport report) {
    super(claim, report);
    this.report = report;
  }

  /**
   * Returns what the method does not support, or why the model is too large for it; else nothing.
   */
  public Optional<String> refusal(Method method) {
    return report.reason(method.internal());
  }
}
