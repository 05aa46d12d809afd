package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Weights;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Words;

/** The queues by name, and the values that refer to them. */
final class Names {
  private static final Template<Routing> LEAVE = Template.of(Routing.LEAVE);

  private final Map<String, Integer> indices = new HashMap<>();
  private final List<String> ordered = new ArrayList<>();
  private final Values values;
  private boolean incomplete;

  Names(Values values) {
    this.values = values;
  }

  boolean add(String name) {
    return indices.putIfAbsent(name, ordered.size()) == null && ordered.add(name);
  }

  /** Says that a table of queues could not be read, so that a missing name is no news. */
  void markIncomplete() {
    incomplete = true;
  }

  /** The queue's index, or -1 after noting the problem. */
  int find(@Nullable Node node, String key) {
    if (node == null) {
      return -1;
    }
    String name = values.text(node, key);
    Integer index = indices.get(name);
    if (index == null && node instanceof Node.Scalar && !incomplete) {
      values.problems.add(
          node.at(),
          "unknown queue "
              + Words.quote(name)
              + " in "
              + key
              + "; "
              + values.suggest(name, ordered));
    }
    return index == null ? -1 : index;
  }

  int[] list(@Nullable Node node, String key) {
    Set<Integer> found = new LinkedHashSet<>();
    List<Node> items = Fields.items(node, key, values.problems);
    for (Node item : items) {
      int queue = find(item, key);
      if (queue >= 0 && !found.add(queue)) {
        values.problems.add(item.at(), item.shown() + " appears twice in " + key);
      }
    }
    if (node != null && items.isEmpty()) {
      values.problems.add(node.at(), key + " must list at least one queue");
    }
    return found.stream().mapToInt(Integer::intValue).toArray();
  }

  String name(int queue) {
    return ordered.get(queue);
  }

  Template<Routing> routing(@Nullable Node node, String key) {
    if (node == null) {
      return LEAVE;
    }
    if (node instanceof Node.Scalar) {
      int target = find(node, key);
      return target < 0 ? LEAVE : Template.of(Routing.always(target));
    }
    Template<Routing> weights = weights(node, key, Range.PROBABILITY);
    return binding -> {
      Routing routing = weights.at(binding);
      binding.checkAtMostOne(routing.total(), node.at(), "the probabilities in " + key);
      return routing.total() > 1 + Binding.SUM_SLACK ? Routing.LEAVE : routing;
    };
  }

  /** A number for each of some queues; those with 0 are left out. */
  Template<Routing> weights(@Nullable Node node, String key, Range range) {
    List<Node.Entry> entries = Fields.named(node, key, values.problems);
    int[] queues = entries.stream().mapToInt(entry -> find(entry.key(), key)).toArray();
    List<Template<Quantity>> numbers =
        entries.stream()
            .map(
                entry ->
                    values.number(
                        entry.value(), key + "." + Words.printable(entry.key().text()), range, 0))
            .toList();
    return binding -> {
      Ints targets = new Ints();
      List<Quantity> weights = new ArrayList<>();
      for (int k = 0; k < queues.length; k++) {
        Quantity weight = numbers.get(k).at(binding);
        if (queues[k] >= 0 && weight.value() > 0) {
          targets.add(queues[k]);
          weights.add(weight);
        }
      }
      return new Routing(targets.toArray(), Weights.of(weights));
    };
  }

  Template<Bag> bag(@Nullable Node node, String key) {
    Template<Routing> template =
        node instanceof Node.Scalar ? routing(node, key) : weights(node, key, Range.COUNT);
    return binding -> {
      Routing counts = template.at(binding);
      int[] queues = IntStream.of(counts.targets()).sorted().toArray();
      return new Bag(queues, IntStream.of(queues).map(queue -> (int) counts.to(queue)).toArray());
    };
  }
}
