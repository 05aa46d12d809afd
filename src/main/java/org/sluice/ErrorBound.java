package org.sluice;

import java.util.OptionalDouble;
import org.sluice.internal.plan.Accuracy;

/** How far an answer can be trusted. */
public final class ErrorBound {
  private final Accuracy accuracy;

  ErrorBound(Accuracy accuracy) {
    this.accuracy = accuracy;
  }

  /**
   * Returns a bound, at 95% confidence, on the largest error in a queue's mean length, as a
   * fraction of that queue's peak or of 1 if that is more. It is empty if the answer is unchecked.
   */
  public OptionalDouble error() {
    return Result.optional(accuracy.error());
  }

  /**
   * Returns exact, simulation, estimate or unchecked. An estimate is judged from ODEs of different
   * order, and is no bound.
   */
  public String basis() {
    return accuracy.basis().word();
  }
}
