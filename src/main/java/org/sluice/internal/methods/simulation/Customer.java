package org.sluice.internal.methods.simulation;

/** One customer, from coming into the network until leaving it. Then the record is reused. */
final class Customer {
  /** The cell of those who count in no average: who were there at time 0, or came after the end. */
  static final int UNCOUNTED = 0;

  /** The queue at which it came from outside, and the cell and time at which it did. */
  int origin;

  int enteredCell;
  double entered;

  /** The cell and time at which it joined its latest queue. */
  int joinedCell;

  double joined;

  /** When its service there first started, or NaN if it has not. */
  double started;

  /** Its place in the order of arrival at its queue. */
  long ticket;

  /** While it waits, the work that it still needs, or NaN if none has been drawn. */
  double work;

  /**
   * While it waits: its place in the room, and with a patience when that ends and its place in that
   * order.
   */
  int seat;

  double givesUp;
  int rank;
}
