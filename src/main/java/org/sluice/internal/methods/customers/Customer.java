package org.sluice.internal.methods.customers;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.process.BlockedTransfer;

/** One customer, from coming into the network until leaving it. Then the record is reused. */
public final class Customer {
  /** The cell of those who count in no average: who were there at time 0, or came after the end. */
  public static final int UNCOUNTED = 0;

  /** The queue at which it came from outside, and the cell and time at which it did. */
  public int origin;

  public int enteredCell;
  public double entered;

  /** The cell and time at which it joined its latest queue. */
  public int joinedCell;

  public double joined;

  /** When its service there first started, or NaN if it has not. */
  public double started;

  /** Whether its service there has ended, though it has yet to leave. */
  public boolean finished;

  /** The attempt that it is, or is a task of. */
  public @Nullable Attempt attempt;

  /** The queue that it last joined. */
  int queue;

  /** The blocked transfer in which it is blocked, if any. */
  @Nullable BlockedTransfer transfer;

  /** For a task, the customer who waits for it at a fork. */
  @Nullable Customer parent;

  /** At a fork: which one, how many of its tasks are under way, and whether any was lost. */
  int fork;

  int tasks;
  boolean failed;

  /** Its place in the order of arrival, at any queue or blocked transfer. */
  long ticket;

  /** While it waits, the work that it still needs, or NaN if none has been drawn. */
  double work;

  /**
   * Its place in the {@link WaitingRoom} that it is in, if any, and in the {@link CustomerHeap}.
   */
  int seat;

  int rank;

  /** Whether it has finished its service, and keeps the server until the next queue has room. */
  boolean blocked() {
    return transfer != null && transfer.kind() == BlockedTransfer.Kind.BLOCKED;
  }
}
