package org.sluice.internal.model;

/**
 * One thing that a {@link Rule} reads.
 *
 * @param index of the queue, or of the variable
 * @param nominal a typical value, for sizing up a run
 * @param lag how long ago the reading was taken; 0 for the present
 */
public record Gauge(Kind kind, int index, String name, double nominal, double lag) {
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

  public boolean lagged() {
    return lag > 0;
  }

  /** The same reading some time ago, under a name that ends with a comma and that time. */
  public Gauge ago(String newName, double time) {
    return new Gauge(kind, index, newName, nominal, time);
  }

  /** The same reading with no lag. */
  public Gauge present() {
    return lagged()
        ? new Gauge(kind, index, name.substring(0, name.lastIndexOf(',')) + ")", nominal, 0)
        : this;
  }
}
