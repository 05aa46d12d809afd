package org.sluice;

import java.util.List;
import java.util.OptionalDouble;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.report.ThresholdReport;
import org.sluice.internal.report.data.Claim;

/** Where a condition flips. */
public final class Threshold extends Result {
  private final Accuracy accuracy;
  private final List<Double> flips;

  Threshold(Claim claim, ThresholdReport report) {
    super(claim, report);
    accuracy = report.accuracy();
    flips = report.search().flips();
  }

  /** Returns the value next to the first flip at which the condition is true, if it flips. */
  public OptionalDouble value() {
    return flips.stream().mapToDouble(Double::doubleValue).findFirst();
  }

  /** Returns that value for every flip that the scan found. */
  public List<Double> flips() {
    return flips;
  }

  /** Returns the accuracy of the run at the flip. */
  public ErrorBound accuracy() {
    return new ErrorBound(accuracy);
  }
}
