package org.sluice.internal.study.symbolic;

import org.sluice.internal.expression.Expression;

/**
 * A quantity that the delay equations need besides the lengths and the variables.
 *
 * @param owner the name of its queue or client
 * @param number of its kind of attempt, from 1; else 0
 * @param value its rate of change if it is integrated, and else itself
 */
public record Auxiliary(Role role, String owner, int number, Expression value, double initial) {
  public enum Role {
    /** The customers that a queue has served so far. */
    SERVED,
    /** The services that a queue's servers could have made so far. */
    WORK,
    /** That of the number of departures that an arrival must wait for. */
    VARIANCE,
    TOKENS,
    /** Whether those who now leave a queue have missed its deadline. */
    LATE,
    /** The probability that an attempt which was admitted a timeout ago has no answer yet. */
    TIMEOUT,
    /** The fraction of failures that a budget lets be retried. */
    GRANTED,
    ATTEMPTS,
    FAILURES;

    public boolean integrated() {
      return compareTo(LATE) < 0;
    }
  }
}
