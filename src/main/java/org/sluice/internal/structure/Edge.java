package org.sluice.internal.structure;

import org.sluice.internal.model.Client;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Variable;

/**
 * Its ends count the queues, and then the variables. A delayed edge acts through lateness, a
 * timeout, a lag or a sample.
 */
public record Edge(int from, int to, Sign sign, boolean delayed) {
  /** How long after its cause a delayed edge acts, at the soonest. */
  public double delay(Model model) {
    double lag =
        model.lagged().stream()
            .filter(gauge -> gauge.index() == from)
            .mapToDouble(Gauge::lag)
            .reduce(Double.POSITIVE_INFINITY, Math::min);
    if (to >= model.size()) {
      Variable variable = model.variables().get(to - model.size());
      return variable.sampled() ? variable.delay() : lag;
    }
    return model.clients().stream()
        .filter(client -> Reach.of(model, client.to()).get(from))
        .mapToDouble(Client::limit)
        .reduce(Math.min(lag, model.queue(from).deadline()), Math::min);
  }
}
