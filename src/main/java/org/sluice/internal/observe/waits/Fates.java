package org.sluice.internal.observe.waits;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Target;

/**
 * What becomes of an admitted customer. Each distribution's total is the probability of that fate.
 *
 * @param start until service first starts
 * @param served until service ends
 * @param abandoned until the customer gives up
 */
public record Fates(TimeDistribution start, TimeDistribution served, TimeDistribution abandoned) {
  static final Fates NONE =
      new Fates(TimeDistribution.NEVER, TimeDistribution.NEVER, TimeDistribution.NEVER);

  /** The probability of meeting the target; NaN if there is none. */
  public double meets(@Nullable Target target) {
    if (target == null) {
      return Double.NaN;
    }
    return Math.min(1, (target.ofStay() ? served : start).within(target.limit()));
  }
}
