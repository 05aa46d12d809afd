package org.sluice.internal.model;

/**
 * A number that the state drives, and that rules read.
 *
 * @param rule its rate of change or, if it is sampled, its next value
 * @param interval the time between samples; NaN if it changes continuously
 * @param lag from a sample until it takes effect
 */
public record Variable(
    String name,
    Quantity initial,
    Rule rule,
    Quantity interval,
    Quantity lag,
    double least,
    double most) {
  public double every() {
    return interval.value();
  }

  public double delay() {
    return lag.value();
  }

  public boolean sampled() {
    return !Double.isNaN(every());
  }

  public double clamp(double value) {
    return Math.max(least, Math.min(most, value));
  }

  /**
   * Its rate of change at this value, given its rule's: at a bound it stays until the rule turns.
   */
  public double derivative(double value, double asked) {
    return (value <= least && asked < 0) || (value >= most && asked > 0) ? 0 : asked;
  }

  Variable with(Rule changed) {
    return new Variable(name, initial, changed, interval, lag, least, most);
  }

  Variable startingAt(double value) {
    return new Variable(name, Quantity.of(clamp(value)), rule, interval, lag, least, most);
  }
}
