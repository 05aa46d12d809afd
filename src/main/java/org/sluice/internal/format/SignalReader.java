package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Adder;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Signal;

/** Reads one signal. */
record SignalReader(ScheduleReader schedules, Names names, Values values) {
  static final List<String> KEYS = List.of("to", "from", "p", "rate", "batch", "move", "adder");

  Template<Signal> read(Node node) {
    Fields fields = new Fields(node, "a signal", KEYS, values);
    int to = names.find(fields, "to", Names.Kind.QUEUE);
    int from = names.find(fields.get("from"), "from", Names.Kind.QUEUE);
    String source = fields.oneOf("from", "rate");
    fields.check(source.isEmpty(), "needs `from` and `p`, or `rate`");
    fields.refuse("p", source.equals("rate"), "belongs with `from`, not with `rate`");
    fields.check(source.equals("from") && !fields.has("p"), "from a queue needs `p`");
    Template<Quantity> p = fields.number("p", Range.PROBABILITY, 0);
    String kind = fields.oneOf("batch", "move", "adder");
    Node sizes = kind.equals("move") ? null : fields.get(kind);
    Template<Effect> effect = sizes == null ? Template.of(Batch.ONE) : effect(sizes, kind);
    Template<Schedule> rate = schedules.rate(fields.get("rate"), "rate", TraceReader.Use.STREAM);
    Template<Routing> move = names.routing(fields, "move");
    return binding ->
        new Signal(from, p.at(binding), rate.at(binding), to, effect.at(binding), move.at(binding));
  }

  private record Weight(Location at, Template<Quantity> size, Template<Quantity> weight) {}

  /** A batch or an adder: one size, or a weight for each of several. */
  private Template<Effect> effect(Node node, String key) {
    List<Weight> listed = new ArrayList<>();
    if (node instanceof Node.Mapping) {
      for (Node.Entry entry : values.entries(node, key)) {
        listed.add(
            new Weight(
                entry.key().at(),
                values.number(entry.key(), "a size in " + key, Range.SIZE, Quantity.ZERO),
                values.number(
                    entry.value(), "a weight in " + key, Range.PROBABILITY, Quantity.ZERO)));
      }
    } else {
      Template<Quantity> size = values.number(node, key, Range.SIZE, Quantity.ONE);
      listed.add(new Weight(node.at(), size, Template.of(Quantity.ONE)));
    }
    return binding -> {
      TreeMap<Integer, Double> weights = new TreeMap<>();
      for (Weight item : listed) {
        int size = (int) binding.number(item.size);
        if (weights.put(size, binding.number(item.weight)) != null && size > 0) {
          binding.problems.add(item.at, "the size %s appears twice in %s", size, key);
        }
      }
      double sum = weights.values().stream().mapToDouble(Double::doubleValue).sum();
      List<Integer> sizes = List.copyOf(weights.keySet());
      if (key.equals("batch")) {
        binding.checkOne(sum, node.at(), "the weights in batch");
        return new Batch(sizes, weights.values().stream().map(w -> w / sum).toList());
      }
      binding.checkAtMostOne(sum, node.at(), "the weights in adder");
      return new Adder(sizes, weights.values().stream().map(w -> w / Math.max(1, sum)).toList());
    };
  }
}
