package org.sluice.internal.process;

import java.util.function.Consumer;
import org.sluice.internal.model.Queue;

/** What one feature of the format means, as state and events. Each hook does nothing by default. */
public interface Lowering {
  /** Notes if a queue's own keys use the feature, and adds the blocks of state that it needs. */
  default void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {}

  /** The same for the parts of the model that are not queues. */
  default void declare(Features features, Consumer<Block> blocks) {}

  /** Gives the feature's events. They are made on demand, since a million queues have many. */
  default void events(NetworkProcess process, Consumer<Event> events) {}

  /** What a customer who finds room at the queue does, given what the lowerings before said. */
  default Action withRoom(int queue, Action before) {
    return before;
  }

  /** What a customer who finds no room does, given what the lowerings before said. */
  default Action whenFull(int queue, Action before) {
    return before;
  }

  /** What a customer meets before the question of room, at a queue or a dispatcher. */
  default Action admission(int target, Action before) {
    return before;
  }

  /** Adds ways to go on from the queue. */
  default void exits(int queue, Choices exits) {}

  /** What follows a service, given what the lowerings before made of the exits. */
  default Action afterService(int queue, Action onward) {
    return onward;
  }
}
