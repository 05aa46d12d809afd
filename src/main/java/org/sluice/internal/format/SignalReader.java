package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Adder;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Signal;

/** Reads one signal. */
record SignalReader(ScheduleReader schedules, Names names, Values values) {
  static final List<String> KEYS = List.of("to", "from", "p", "rate", "batch", "move", "adder");

  Optional<Signal> read(Node node) {
    Fields fields = new Fields(node, "a signal", KEYS, values.problems);
    int to = names.find(fields.require("to", "a signal"), "to");
    int from = names.find(fields.get("from"), "from");
    String source = fields.oneOf("from", "rate");
    if (source.isEmpty()) {
      values.problems.add(node.at(), "a signal needs `from` and `p`, or `rate`");
    }
    fields.refuse("p", source.equals("rate"), "belongs with `from`, not with `rate`");
    double probability =
        source.equals("from")
            ? values.number(fields.require("p", "a signal from a queue"), "p", Range.PROBABILITY, 0)
            : 0;
    Effect effect =
        switch (fields.oneOf("batch", "move", "adder")) {
          case "batch" -> sized(requireNonNull(fields.get("batch")), "batch", true, Batch::new);
          case "adder" -> sized(requireNonNull(fields.get("adder")), "adder", false, Adder::new);
          default -> Batch.ONE;
        };
    Signal signal =
        new Signal(
            from,
            probability,
            schedules.rate(fields.get("rate"), "rate"),
            to,
            effect,
            names.routing(fields.get("move"), "move"));
    return to < 0 ? Optional.empty() : Optional.of(signal);
  }

  /** One size, or a weight for each of several. */
  private Effect sized(
      Node node,
      String key,
      boolean complete,
      BiFunction<List<Integer>, List<Double>, Effect> kind) {
    if (!(node instanceof Node.Mapping)) {
      return kind.apply(List.of(values.whole(node, key, Range.SIZE, 1)), List.of(1.0));
    }
    TreeMap<Integer, Double> weights = new TreeMap<>();
    for (Node.Entry entry : Fields.entries(node, key, values.problems)) {
      int size = values.whole(entry.key(), "a size in " + key, Range.SIZE, 0);
      if (weights.put(
                  size, values.number(entry.value(), "a weight in " + key, Range.PROBABILITY, 0))
              != null
          && size > 0) {
        values.problems.add(entry.key().at(), "the size " + size + " appears twice in " + key);
      }
    }
    double sum = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    values.checkSum(sum, complete, node.at(), "the weights in " + key);
    double scale = complete ? sum : Math.max(1, sum);
    return kind.apply(
        List.copyOf(weights.keySet()),
        weights.values().stream().map(weight -> weight / scale).toList());
  }
}
