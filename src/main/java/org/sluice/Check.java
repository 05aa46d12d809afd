package org.sluice;

import java.util.Optional;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.report.CheckReport;
import org.sluice.internal.report.text.BasisWording;

/** Which methods support a valid network. */
public final class Check extends Result {
  private final CheckReport report;

  Check(CheckReport report) {
    super(report);
    this.report = report;
  }

  /** Returns what in the model the method does not support, or nothing if it supports it all. */
  public Optional<String> refusal(Method method) {
    return Solvers.of(method.internal()).refusal(report.compiled()).map(BasisWording::of);
  }
}
