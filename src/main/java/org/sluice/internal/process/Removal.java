package org.sluice.internal.process;

import org.sluice.internal.model.Bag;

/**
 * Customers who are taken out of their queues.
 *
 * @param flow what they count as
 * @param carried whether the one customer taken is the one whom the following actions move
 */
public record Removal(Bag bag, Flow flow, Pick pick, boolean carried) {
  public static final Removal NONE = consumed(Bag.EMPTY, Flow.REMOVAL);

  /** Which of a queue's customers goes. */
  public enum Pick {
    /** The one whose service has ended. */
    FINISHED,
    /** One of those who wait: any, or the one whose patience has run out. */
    WAITING,
    /** The one who came last. */
    LAST,
    /** The one whose turn in a {@link BlockedTransfer} has come. */
    READY
  }

  public static Removal one(int queue, Flow flow, Pick pick) {
    return new Removal(Bag.one(queue), flow, pick, true);
  }

  public static Removal consumed(Bag bag, Flow flow) {
    return new Removal(bag, flow, Pick.LAST, false);
  }
}
