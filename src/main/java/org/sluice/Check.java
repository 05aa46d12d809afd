package org.sluice;

import java.util.Optional;
import org.sluice.internal.report.CheckReport;

/** Which methods support a valid network. */
public final class Check extends Result {
  private final CheckReport report;

  Check(CheckReport report) {
    super(report);
    this.report = report;
  }

  /**
   * Returns what the method does not support, or why the model is too large for it; else nothing.
   */
  public Optional<String> refusal(Method method) {
    return report.check().reason(method.internal());
  }
}
