package org.sluice.internal.model;

/**
 * A stream of signals to one queue.
 *
 * @param from the queue whose customers become this signal, or {@link #OUTSIDE}
 * @param probability that a customer who finishes at {@code from} does so
 * @param rate of the signals from outside
 * @param move where the removed customer goes; if anywhere, the effect is to remove one
 */
public record Signal(
    int from, double probability, Schedule rate, int to, Effect effect, Routing move) {
  public static final int OUTSIDE = -1;
}
