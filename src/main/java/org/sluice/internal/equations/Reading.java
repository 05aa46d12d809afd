package org.sluice.internal.equations;

import org.sluice.internal.model.Queue;

/** How a method reads the events: above all, whether the queues' `smoothing` keys are honoured. */
public enum Reading {
  RANDOM,
  SMOOTHED,

  /**
   * As RANDOM, for a method that has each queue's distribution. Whatever one length decides is then
   * a kernel: a threshold, a rule that reads one queue, and the chance of being late.
   */
  DISTRIBUTED;

  /** The queue's `smoothing`, or NaN if it has none or it is not honoured. */
  public double smoothing(Queue queue) {
    return this == SMOOTHED ? queue.smoothing() : Double.NaN;
  }
}
