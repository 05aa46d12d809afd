package org.sluice.internal.process;

import java.util.Locale;

/** The ways in which customers pass through a queue. Arrivals less the other four is its growth. */
public enum Flow {
  /** Customers offered to it, from outside and from other queues, except those who skip it. */
  ARRIVALS,
  /** Services completed, and customers taken by transitions. */
  THROUGHPUT,
  /** Arrivals dropped for lack of room. */
  LOSS,
  ABANDONMENT,
  /** Customers removed by signals and forced by transitions, less those that adders add. */
  REMOVAL;

  public static final int COUNT = 5;

  /** Its place in an array of flows. */
  @SuppressWarnings("EnumOrdinal")
  public int index() {
    return ordinal();
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
