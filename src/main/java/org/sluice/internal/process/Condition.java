package org.sluice.internal.process;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Steps;

/** A question about the state, which an action branches on. */
public sealed interface Condition {
  <R> R accept(Visitor<R> visitor);

  interface Visitor<R> {
    R present(Bag bag);

    R hasRoom(int queue);

    R probability(int queue, Profile probability);

    R inTime(int queue, double deadline);

    R struck(int queue);

    R comes(Comes comes);

    R during(Steps turn);
  }

  /** All of the bag is there. */
  record Present(Bag bag) implements Condition {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.present(bag);
    }
  }

  /** Neither the queue nor any of its groups is full. */
  record HasRoom(int queue) implements Condition {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.hasRoom(queue);
    }
  }

  /** A coin whose probability depends on the queue's length. */
  record Probability(int queue, Profile probability) implements Condition {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.probability(queue, probability);
    }
  }

  /** The customer who has just left the queue stayed no longer than this. */
  record InTime(int queue, double deadline) implements Condition {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.inTime(queue, deadline);
    }
  }

  /** A signal takes a customer, with the probability of the queue's speed times its groups'. */
  record Struck(int queue) implements Condition {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.struck(queue);
    }
  }

  /**
   * The customer in hand comes from one of these queues or, if they are null, has just been served
   * anywhere.
   */
  record Comes(@Nullable BitSet queues) implements Condition {
    public static final Comes SERVED = new Comes(null);

    public boolean holds(Passage passage) {
      return queues == null ? passage.served() : passage.from() >= 0 && queues.get(passage.from());
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.comes(this);
    }
  }

  /** A schedule of 0 and 1 is 1. */
  record During(Steps turn) implements Condition {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.during(turn);
    }
  }
}
