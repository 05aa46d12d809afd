package org.sluice.internal.methods.simulation;

import org.sluice.internal.process.Flow;

/**
 * Told what becomes of each customer. Only a simulation that has a follower keeps a record of every
 * customer; one without keeps records only where an event needs them.
 */
public interface Follower {
  /** The customer has left a queue, in the way that the flow says. */
  void leftQueue(Customer customer, int queue, Flow how, double time);

  /** The customer has left the network; {@code how} is the last flow that it counted in. */
  void leftNetwork(Customer customer, Flow how, double time);
}
