package org.sluice.internal.model;

import java.util.function.IntToDoubleFunction;

/**
 * What something does to the length of the queue it reaches. Every method and solver reads a signal
 * through this contract alone, so a new kind of signal is one more implementation.
 */
public interface Effect {
  /** Receives the new lengths, with probabilities that sum to one. */
  interface Outcomes {
    void to(int length, double probability);

    void redraw(Redraw distribution, double probability);
  }

  /** A new length that depends only on how likely the queue is to be busy, over all runs. */
  interface Redraw {
    /** The probability of at least this length. */
    double atLeast(int length, double busy);

    /** The mean of the length, cut off at the capacity. */
    double mean(double busy, Queue target);
  }

  /** The queue that is struck, in the state that the rest of the network is in. */
  record Target(Queue queue, IntToDoubleFunction probability) {
    /** For a queue whose own length decides whether a signal removes a customer. */
    public static Target alone(Queue queue) {
      return new Target(queue, queue::signalProbability);
    }
  }

  void outcomes(Target target, int length, Outcomes sink);

  /** The length from which the expected change is affine in the length. */
  int reach(Queue target);

  /** The feature that a method must support to take it. */
  Feature feature();
}
