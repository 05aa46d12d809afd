package org.sluice.internal.model;

/** The longest wait, or the longest stay, that counts as good service. */
public record Target(boolean ofStay, Quantity time) {
  public double limit() {
    return time.value();
  }
}
