package org.sluice.internal.process;

import org.sluice.internal.model.Bag;

/** A question about the state, which an action branches on. */
public sealed interface Condition {
  <R> R accept(Visitor<R> visitor);

  interface Visitor<R> {
    R present(Bag bag);

    R hasRoom(int queue);

    R chance(int queue, Profile probability);

    R inTime(int queue, double deadline);

    R struck(int queue);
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
  record Chance(int queue, Profile probability) implements Condition {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.chance(queue, probability);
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
}
