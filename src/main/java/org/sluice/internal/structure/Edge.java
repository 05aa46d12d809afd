package org.sluice.internal.structure;

import org.sluice.internal.model.Client;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Reach;

/**
 * Its ends count the queues, and then the variables. A delayed edge acts through lateness, a
 * timeout or a sample.
 */
public record Edge(int from, int to, Sign sign, boolean delayed) {
  /** How long after its cause a delayed edge acts, at the soonest. */
  public double delay(Model model) {
    if (to >= model.size()) {
      return model.variables().get(to - model.size()).delay();
    }
    return model.clients().stream()
        .filter(client -> Reach.of(model, client.to()).get(from))
        .mapToDouble(Client::limit)
        .reduce(model.queue(from).deadline(), Math::min);
  }
}
