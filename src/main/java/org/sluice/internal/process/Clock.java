package org.sluice.internal.process;

import org.sluice.internal.model.Schedule;

/**
 * A source of events. It rings at {@code rate} times a weight that depends on the lengths, takes
 * the customers that its kind says, and sets off its action.
 *
 * @param index the queue or the transition; for an outside clock, the queue whose own arrivals it
 *     is, or -1
 */
public record Clock(Kind kind, int index, Schedule rate, Action action) {
  public enum Kind {
    OUTSIDE,
    SERVICE,
    ABANDONMENT,
    FIRING
  }
}
