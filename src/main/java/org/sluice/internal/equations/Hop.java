package org.sluice.internal.equations;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.process.BlockedTransfer;

/**
 * One way in which one customer goes from queue to queue.
 *
 * @param by the blocked transfer whose event moves them, if any
 * @param from the queue that they leave, or -1
 * @param served whether they leave it after a service
 * @param into the blocked transfer that they come to wait for, if any
 */
public record Hop(
    @Nullable BlockedTransfer by,
    int from,
    boolean served,
    int to,
    End end,
    @Nullable BlockedTransfer into) {
  public enum End {
    JOINS,
    /** They join if there is room. */
    OFFERED,
    /** They are turned away, and leave the network. */
    LOST,
    /** They stay where they are. */
    BLOCKED
  }

  /** A hop, whose rate is a coefficient times some of a {@link TermTable}'s values. */
  public record Rated(Hop hop, double coefficient, int[] factors) {
    public double rate(IntToDoubleFunction values) {
      double rate = coefficient;
      for (int factor : factors) {
        rate *= values.applyAsDouble(factor);
      }
      return rate;
    }
  }
}
