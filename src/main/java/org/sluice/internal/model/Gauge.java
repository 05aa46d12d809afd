package org.sluice.internal.model;

/**
 * One thing that a {@link Rule} reads.
 *
 * @param index of the queue, or of the variable
 * @param nominal a typical value, for sizing up a run
 */
public record Gauge(Kind kind, int index, String name, double nominal) {
  /** The first four are in the order of {@code Expression.Name.READINGS}. */
  public enum Kind {
    LENGTH,
    WAITING,
    SERVERS,
    BUSY_SERVERS,
    VARIABLE
  }

  public boolean ofQueue() {
    return kind != Kind.VARIABLE;
  }

  /** Whether it depends on the queue's count of servers. */
  public boolean staffed() {
    return ofQueue() && kind != Kind.LENGTH;
  }
}
