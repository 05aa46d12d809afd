package org.sluice.internal.process;

import java.util.List;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Weights;

/**
 * What happens, in no time, after an event fires. Actions form a tree, and every feature is built
 * from these few. Whatever reads them is a {@link Visitor}, so a new kind does not compile until
 * each reader has given it a meaning. {@link Interpreter} is the definition.
 */
public sealed interface Action {
  Action LEAVE = new Leave();

  <R> R accept(Visitor<R> visitor);

  interface Visitor<R> {
    R leave();

    R choice(Choice choice);

    R branch(If branch);

    R offer(int queue);

    R join(int queue);

    R admit(Admit admit);

    R turnAway(TurnAway turnAway);

    R skip(int queue);

    R take(Take take);

    R strike(Strike strike);

    R dispatch(Dispatch dispatch);

    R hold(Hold hold);

    R steer(Steer steer);

    R send(Send send);
  }

  /** Nothing more happens, and any customer in hand leaves the network. */
  record Leave() implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.leave();
    }
  }

  /** One of the options, by probabilities that sum to one. */
  record Choice(Weights weights, Action[] options) implements Action {
    public double[] probabilities() {
      return weights.values();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.choice(this);
    }
  }

  record If(Condition condition, Action then, Action otherwise) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.branch(this);
    }
  }

  /** The customer seeks {@link NetworkProcess#admission admission} to a queue or a dispatcher. */
  record Offer(int queue) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.offer(queue);
    }
  }

  /** The customer joins a queue that is known to have room. */
  record Join(int queue) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.join(queue);
    }
  }

  /** As many of these customers as fit join the queue, and the rest are lost. */
  record Admit(int queue, int count, Action then) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.admit(this);
    }
  }

  /** The customer counts as an arrival that the queue lost, and goes on. */
  record TurnAway(int queue, Action then) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.turnAway(this);
    }
  }

  /** The customer passes a full queue uncounted, and takes one of its exits. */
  record Skip(int queue) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.skip(queue);
    }
  }

  /** Removes customers who are known to be there. */
  record Take(Removal removal, Action then) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.take(this);
    }
  }

  /** A signal changes the queue's length, and nothing follows. */
  record Strike(int queue, Effect effect) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.strike(this);
    }
  }

  /** The customer is offered to a queue that the lengths decide. */
  record Dispatch(int dispatcher, int[] queues, Picker picker) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.dispatch(this);
    }
  }

  /**
   * The customer waits for their turn to enter {@code bound}: in the queue {@code at}, or where
   * they have finished.
   */
  record Hold(int at, int bound) implements Action {
    public static final int UPSTREAM = -1;

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.hold(this);
    }
  }

  /** One of the options, by probabilities that read the state and sum to one. */
  record Steer(List<Schedule> steering, Action[] options) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.steer(this);
    }
  }

  /** A client starts a request, whose first attempt is offered to the target. */
  record Send(int client, int target) implements Action {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.send(this);
    }
  }

  interface Picker {
    /** Writes the queues among which the choice is now even, and returns how many they are. */
    int candidates(int[] lengths, int[] picked);
  }
}
