package org.sluice.internal.methods.moments;

import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Feature;
import org.sluice.internal.process.Features;

/** Takes cancelled attempts out of their queues, and out of any line that they wait in there. */
final class Cancellations {
  private Cancellations() {}

  /** {@code hazard} is the value of the rate at which each customer of the queue is cancelled. */
  static void add(MomentEquations equations, Features features, int queue, int hazard) {
    Counts counts = equations.counts;
    AdmissionLines lines = equations.gates.lines;
    IntStream held =
        lines.nodes.entrySet().stream()
            .filter(
                entry ->
                    entry.getKey().from() == queue
                        && features.at(Feature.CANCEL, entry.getKey().to()))
            .mapToInt(Map.Entry::getValue);
    int[] waiting =
        IntStream.concat(held, Stream.ofNullable(lines.pooled.get(queue)).mapToInt(node -> node))
            .toArray();
    int each = hazard;
    if (counts.model.queue(queue).entrance() && waiting.length > 0) {
      // Those who are bound for queues that no attempt visits stay.
      each =
          counts.circuit.apply(
              in -> in[0] * Math.abs(in[1]) / (Math.abs(in[2]) + 1e-9),
              hazard,
              counts.length(queue).mean(),
              counts.total(waiting).mean());
    } else {
      Variate others =
          counts
              .covariances
              .combination()
              .add(1, hazard, counts.length(queue))
              .add(-1, hazard, counts.total(waiting))
              .build();
      equations.addFlow(others, Map.of(queue, -1.0));
    }
    for (int node : waiting) {
      equations.addFlow(
          counts.covariances.combination().add(1, each, counts.length(node)).build(),
          Map.of(queue, -1.0, node, -1.0));
    }
  }
}
