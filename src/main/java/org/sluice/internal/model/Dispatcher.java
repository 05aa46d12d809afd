package org.sluice.internal.model;

/** Spreads arrivals from outside over queues. Polling is a random split with a schedule. */
public record Dispatcher(String name, Schedule arrivals, Rule rule) {
  public sealed interface Rule {
    int[] queues();
  }

  public record Split(Routing routing, boolean polled) implements Rule {
    @Override
    public int[] queues() {
      return routing.targets();
    }
  }

  /** To the first queue while its length, counted from its floor, is below the number. */
  public record Threshold(int[] queues, double below) implements Rule {}

  public record Shortest(int[] queues) implements Rule {}

  public boolean observes() {
    return !(rule instanceof Split);
  }
}
