package org.sluice.internal.process;

import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Effect;

/** What happens to a customer, or through one, after a clock rings. Actions form a tree. */
public sealed interface Action {
  Action LEAVE = new Leave();

  record Leave() implements Action {}

  /** One of the options, by probabilities that sum to one. */
  record Choice(double[] probabilities, Action[] options) implements Action {}

  /** A customer joins the queue; if it is full, is lost or skips it. */
  record Join(int queue) implements Action {}

  /** A signal changes the queue's length, and nothing follows. */
  record Strike(int queue, Effect effect) implements Action {}

  /** A signal takes the queue's last customer, if it can, who then goes on. */
  record Pull(int queue, Action then) implements Action {}

  /** Removes one bag and adds another, or does neither. */
  record Force(Bag force, Bag put) implements Action {}

  /** Routes a customer who has just been served by whether the stay met the deadline. */
  record Judge(int queue, Action onTime, Action late) implements Action {}

  /** A customer joins the queue that this dispatcher picks from the lengths. */
  record Dispatch(int dispatcher) implements Action {}
}
