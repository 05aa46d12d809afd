package org.sluice.internal.observe.waits;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Target;

/**
 * The first-passage times of an admitted customer. Each distribution's total is the probability
 * that its event ever happens.
 *
 * @param start the waiting time, until service first starts
 * @param served the sojourn time, until service ends
 * @param abandoned the time until the customer abandons
 */
public record PassageTimes(
    TimeDistribution start, TimeDistribution served, TimeDistribution abandoned) {
  static final PassageTimes NONE =
      new PassageTimes(TimeDistribution.NEVER, TimeDistribution.NEVER, TimeDistribution.NEVER);

  /** The probability of meeting the target; NaN if there is none. */
  public double meets(@Nullable Target target) {
    if (target == null) {
      return Double.NaN;
    }
    return Math.min(1, (target.ofStay() ? served : start).within(target.limit()));
  }
}
