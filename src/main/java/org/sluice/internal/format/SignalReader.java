package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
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

  private record Weight(Location at, Template<Quantity> size, Template<Quantity> weight) {}

  Template<Signal> read(Node node) {
    Fields fields = new Fields(node, "a signal", KEYS, values.problems);
    int to = names.find(fields.require("to", "a signal"), "to");
    int from = names.find(fields.get("from"), "from");
    String source = fields.oneOf("from", "rate");
    if (source.isEmpty()) {
      values.problems.add(node.at(), "a signal needs `from` and `p`, or `rate`");
    }
    fields.refuse("p", source.equals("rate"), "belongs with `from`, not with `rate`");
    Template<Quantity> share =
        values.number(
            source.equals("from") ? fields.require("p", "a signal from a queue") : null,
            "p",
            Range.PROBABILITY,
            0);
    Template<Effect> effect =
        switch (fields.oneOf("batch", "move", "adder")) {
          case "batch" -> batch(requireNonNull(fields.get("batch")));
          case "adder" -> adder(requireNonNull(fields.get("adder")));
          default -> Template.of(Batch.ONE);
        };
    Template<Schedule> rate = schedules.stream(fields.get("rate"), "rate");
    Template<Routing> move = names.routing(fields.get("move"), "move");
    return binding ->
        new Signal(
            from, share.at(binding), rate.at(binding), to, effect.at(binding), move.at(binding));
  }

  private Template<Effect> batch(Node node) {
    Template<TreeMap<Integer, Double>> sizes = sizes(node, "batch");
    return binding -> {
      TreeMap<Integer, Double> weights = sizes.at(binding);
      binding.checkOne(sum(weights), node.at(), "the weights in batch");
      return new Batch(List.copyOf(weights.keySet()), divided(weights, sum(weights)));
    };
  }

  private Template<Effect> adder(Node node) {
    Template<TreeMap<Integer, Double>> powers = sizes(node, "adder");
    return binding -> {
      TreeMap<Integer, Double> weights = powers.at(binding);
      binding.checkAtMostOne(sum(weights), node.at(), "the weights in adder");
      return new Adder(List.copyOf(weights.keySet()), divided(weights, Math.max(1, sum(weights))));
    };
  }

  private static double sum(Map<Integer, Double> weights) {
    return weights.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  private static List<Double> divided(Map<Integer, Double> weights, double by) {
    return weights.values().stream().map(weight -> weight / by).toList();
  }

  /** One size, or a weight for each of several. */
  private Template<TreeMap<Integer, Double>> sizes(Node node, String key) {
    List<Weight> listed =
        node instanceof Node.Mapping
            ? Fields.entries(node, key, values.problems).stream()
                .map(
                    entry ->
                        new Weight(
                            entry.key().at(),
                            values.number(entry.key(), "a size in " + key, Range.SIZE, 0),
                            values.number(
                                entry.value(), "a weight in " + key, Range.PROBABILITY, 0)))
                .toList()
            : List.of(
                new Weight(
                    node.at(), values.number(node, key, Range.SIZE, 1), Template.of(Quantity.ONE)));
    return binding -> {
      TreeMap<Integer, Double> weights = new TreeMap<>();
      for (Weight item : listed) {
        int size = (int) item.size.at(binding).value();
        if (weights.put(size, item.weight.at(binding).value()) != null && size > 0) {
          binding.problems.add(item.at, "the size " + size + " appears twice in " + key);
        }
      }
      return weights;
    };
  }
}
