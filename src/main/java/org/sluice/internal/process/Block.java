package org.sluice.internal.process;

import org.sluice.internal.model.Distribution;

/**
 * A named part of the state, besides the lengths, which every process has. A method that takes a
 * feature carries that feature's blocks in its own form: simulation as records of customers, the
 * fluid as cumulative flows, marginal as phases.
 */
public sealed interface Block {
  int queue();

  /** When each customer in the queue joined it. */
  record JoinTimes(int queue) implements Block {}

  /** The work left in each service that has begun. */
  record WorkLeft(int queue, Distribution distribution) implements Block {}

  /** The patience that each waiting customer has left. */
  record PatienceLeft(int queue, Distribution distribution) implements Block {}

  /** How many are in service, which after a shift may be more than there are servers. */
  record InService(int queue) implements Block {}

  /**
   * Which customers are in service, blocked or waiting, in what order, and whose tasks they are.
   */
  record CustomerList(int queue) implements Block {}

  /** The time left until the next arrival from outside, at a queue or a dispatcher. */
  record NextArrival(int queue, Distribution distribution) implements Block {}

  /** The probability, over all runs, that the queue is busy. */
  record BusyProbability(int queue) implements Block {}
}
