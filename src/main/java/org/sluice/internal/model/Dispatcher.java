package org.sluice.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Spreads its own arrivals, and those routed to it, over queues.
 *
 * @param interarrivalTime null if its own arrivals are Poisson
 */
public record Dispatcher(
    String name, Schedule arrivals, @Nullable Distribution interarrivalTime, Rule rule) {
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
   * @param averaged whether the turns are replaced by their fractions of the time, as in a steady
   *     state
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

  /** The fraction of arrivals that a queue gets over time; taken as even if it observes. */
  public double fraction(int queue) {
    if (observes()) {
      return 1.0 / rule.queues().length;
    }
    return rule instanceof Polling polling
        ? polling.turns.to(queue) / polling.turns.total()
        : ((Split) rule).routing.to(queue);
  }

  /** Whether its arrivals from outside are a Poisson process. */
  public boolean poisson() {
    return interarrivalTime == null && !(arrivals instanceof Replay);
  }

  Dispatcher withSchedules(UnaryOperator<Schedule> change) {
    return new Dispatcher(
        name,
        change.apply(arrivals),
        interarrivalTime,
        rule instanceof Split split ? new Split(split.routing.withSchedules(change)) : rule);
  }

  Dispatcher averaged() {
    return rule instanceof Polling polling
        ? new Dispatcher(name, arrivals, interarrivalTime, new Polling(polling.turns, true))
        : this;
  }

  /** For each polling turn but the last, 1 until that turn has ended in each round, and then 0. */
  public List<Steps> turnEnds() {
    List<Steps> ends = new ArrayList<>();
    if (rule instanceof Polling polling && !polling.averaged) {
      double end = 0;
      for (int k = 0; k + 1 < polling.turns.size(); k++) {
        end += polling.turns.probabilities()[k];
        ends.add(new Steps(new double[] {0, end}, new double[] {1, 0}, polling.turns.total()));
      }
    }
    return ends;
  }
}
