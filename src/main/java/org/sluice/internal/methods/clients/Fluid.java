package org.sluice.internal.methods.clients;

import org.sluice.internal.closure.Law;
import org.sluice.internal.model.Gauges;

/** A fluid at one time, as a client's attempts meet it. */
public interface Fluid {
  Gauges gauges();

  double mean(int queue);

  Law law(int queue);

  void flows(int queue, double[] out);

  /** How many of a queue's customers can be in service. */
  int places(int queue);
}
