package org.sluice.internal.model;

import java.util.function.UnaryOperator;

/**
 * A stream of signals to one queue.
 *
 * @param from the queue whose customers become this signal, or {@link #OUTSIDE}
 * @param p the probability that a customer who finishes at {@code from} does so
 * @param rate of the signals from outside
 * @param move where the removed customer goes; if anywhere, the effect is to remove one
 */
public record Signal(int from, Quantity p, Schedule rate, int to, Effect effect, Routing move) {
  public static final int OUTSIDE = -1;

  public double probability() {
    return p.value();
  }

  /** Whether it is ever sent. */
  public boolean active() {
    return probability() > 0 || !rate.is(0);
  }

  Signal withSchedules(UnaryOperator<Schedule> change) {
    return rate.varies() ? new Signal(from, p, change.apply(rate), to, effect, move) : this;
  }
}
