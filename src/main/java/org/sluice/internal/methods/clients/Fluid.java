package org.sluice.internal.methods.clients;

import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Gauges;

/** A fluid at one time, as a client's attempts meet it. */
public interface Fluid {
  Gauges gauges();

  double mean(int queue);

  LengthDistribution distribution(int queue);

  void flows(int queue, double[] out);

  /**
   * The rate at which attempts were cancelled at a queue in the last tick. The equations may hold
   * an older one.
   */
  double cancelling(int queue);

  /** How many of a queue's customers can be in service. */
  int places(int queue);
}
