package org.sluice.internal.equations;

import org.sluice.internal.model.Queue;

/** Whether the queues' `smoothing` keys are honoured. */
public enum Reading {
  RANDOM,
  SMOOTHED;

  /** The queue's `smoothing`, or NaN if it has none or it is not honoured. */
  public double smoothing(Queue queue) {
    return this == SMOOTHED ? queue.smoothing() : Double.NaN;
  }
}
