package org.sluice.internal.process;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Gauges;

/**
 * A state that actions change, and the source of their random choices. Simulation draws each
 * choice; the exact method tries them all.
 */
public interface Machine extends Gauges {
  /** The lengths as they now stand. */
  int[] lengths();

  /** One of the indices, by probabilities that sum to one. */
  int choose(double[] probabilities);

  /** One of the numbers below {@code count}, evenly. */
  int chooseEvenly(int count);

  boolean probability(double probability);

  /** Whether the customer who was last taken had stayed no longer than this. */
  boolean stayedWithin(double deadline);

  /** Customers arrive and get in. */
  void add(int queue, int count);

  /** Customers arrive and do not get in. */
  void lose(int queue, int count);

  void remove(Removal removal);

  /** The time at which counts and turns are read. */
  double within();

  /** The customer in hand waits for this transfer. */
  void hold(BlockedTransfer transfer);

  /**
   * A transfer whose customer can now go on, and is then the next to be removed; null if there is
   * none.
   */
  @Nullable BlockedTransfer ready();

  void strike(int queue, Effect effect);

  /** A client starts a request, whose first attempt is then the customer in hand. */
  void send(int client);
}
