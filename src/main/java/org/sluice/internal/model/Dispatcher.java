package org.sluice.internal.model;

import java.util.function.UnaryOperator;

/** Spreads arrivals from outside over queues. */
public record Dispatcher(String name, Schedule arrivals, Rule rule) {
  public sealed interface Rule {
    int[] queues();
  }

  public record Split(Routing routing) implements Rule {
    @Override
    public int[] queues() {
      return routing.targets();
    }
  }

  /**
   * To each queue in turn, for as long as its weight.
   *
   * @param averaged whether the turns are replaced by their shares of the time, as at rest
   */
  public record Polling(Routing turns, boolean averaged) implements Rule {
    @Override
    public int[] queues() {
      return turns.targets();
    }
  }

  /** To the first queue while its length, as users see it, is below the number. */
  public record Threshold(int[] queues, Quantity limit) implements Rule {
    /** The limit, counted from the first queue's floor. */
    public double below(Model model) {
      return limit.value() - model.queue(queues[0]).floor();
    }
  }

  public record Shortest(int[] queues) implements Rule {}

  /** Whether its choice depends on the lengths. */
  public boolean observes() {
    return rule instanceof Threshold || rule instanceof Shortest;
  }

  /** The share of arrivals that a queue gets over time, from a dispatcher that does not observe. */
  public double share(int queue) {
    return rule instanceof Polling polling
        ? polling.turns.to(queue) / polling.turns.total()
        : ((Split) rule).routing.to(queue);
  }

  Dispatcher withSchedules(UnaryOperator<Schedule> change) {
    return new Dispatcher(name, change.apply(arrivals), rule);
  }

  Dispatcher averaged() {
    return rule instanceof Polling polling
        ? new Dispatcher(name, arrivals, new Polling(polling.turns, true))
        : this;
  }
}
