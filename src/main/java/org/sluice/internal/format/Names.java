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
import org.sluice.internal.model.Routing;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Words;

/** The queues by name, and the values that refer to them. */
final class Names {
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

  Routing routing(@Nullable Node node, String key) {
    if (node == null) {
      return Routing.LEAVE;
    }
    if (node instanceof Node.Scalar) {
      int target = find(node, key);
      return target < 0 ? Routing.LEAVE : new Routing(new int[] {target}, new double[] {1});
    }
    Routing routing = weights(node, key, Range.PROBABILITY);
    values.checkSum(routing.total(), false, node.at(), "the probabilities in " + key);
    return routing;
  }

  /** A number for each of some queues; those with 0 are left out. */
  Routing weights(@Nullable Node node, String key, Range range) {
    Ints targets = new Ints();
    Doubles weights = new Doubles();
    for (Node.Entry entry : Fields.named(node, key, values.problems)) {
      int target = find(entry.key(), key);
      double weight =
          values.number(entry.value(), key + "." + Words.printable(entry.key().text()), range, 0);
      if (target >= 0 && weight > 0) {
        targets.add(target);
        weights.add(weight);
      }
    }
    return new Routing(targets.toArray(), weights.toArray());
  }

  Bag bag(@Nullable Node node, String key) {
    Routing counts =
        node instanceof Node.Scalar ? routing(node, key) : weights(node, key, Range.COUNT);
    int[] queues = IntStream.of(counts.targets()).sorted().toArray();
    return new Bag(
        queues, IntStream.of(queues).map(queue -> (int) Math.round(counts.to(queue))).toArray());
  }
}
