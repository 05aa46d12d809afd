package org.sluice.internal.methods.simulation;

/** One customer, from coming into the network until leaving it. Then the record is reused. */
public final class Customer {
  int origin;
  double entered;
  double joined;
  double started;

  /** Its place in the order of arrival at its queue. */
  long ticket;

  /** While it waits, the work that it still needs, or NaN if none has been drawn. */
  double work;

  Customer() {}

  /** The first queue that it joined. */
  public int origin() {
    return origin;
  }

  /** When it came into the network. */
  public double entered() {
    return entered;
  }

  /** When it joined its latest queue. */
  public double joined() {
    return joined;
  }

  /** When its service there first started, or NaN if it has not. */
  public double started() {
    return started;
  }
}
