package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Routing;
import org.sluice.internal.util.Ints;

/** The queues by name, and the values that refer to them. */
final class Names {
  private static final Template<Routing> LEAVE = Template.of(Routing.LEAVE);

  /** What a name stands for. A key that may name one kind may also name those before it. */
  enum Kind {
    QUEUE,
    FORK,
    DISPATCHER,
    /** The line of a group with a limit, which nothing may name. */
    ENTRANCE
  }

  private final Values values;
  final RuleReader rules;

  /** The queues, forks and entrances, which share one list in the model. */
  private final List<String> ordered = new ArrayList<>();

  private final Map<String, Integer> indices = new HashMap<>();
  private final Map<String, Integer> dispatchers = new HashMap<>();
  private final Map<Integer, Kind> notQueues = new HashMap<>();

  /** Whether a table of queues could not be read, so that a missing name is no news. */
  boolean incomplete;

  Names(Values values) {
    this.values = values;
    rules = new RuleReader(values, this);
    values.queues = indices::containsKey;
  }

  /** False if the name is taken. Dispatchers come last, and a queue keeps a name that one has. */
  boolean add(String name, Kind kind) {
    int index = ordered.size() + dispatchers.size();
    boolean added =
        (kind == Kind.DISPATCHER ? dispatchers : indices).putIfAbsent(name, index) == null;
    if (added && kind != Kind.DISPATCHER) {
      ordered.add(name);
    }
    if (added && kind != Kind.QUEUE) {
      notQueues.put(index, kind);
    }
    return added;
  }

  /** The index of a queue, a fork or an entrance, or -1. */
  int indexOf(String name) {
    return indices.getOrDefault(name, -1);
  }

  String name(int queue) {
    return queue < ordered.size() ? ordered.get(queue) : "";
  }

  void unknown(Problems problems, Node node, String name, String key) {
    problems.add(
        node.at(), "unknown queue '%s' in %s; %s", name, key, values.suggest(name, ordered));
  }

  /** What a key that must be there names. */
  int find(Fields fields, String key, Kind allowed) {
    return find(fields.require(key), key, allowed);
  }

  /** The index of what the node names, or -1 after noting the problem. */
  int find(@Nullable Node node, String key, Kind allowed) {
    String name = values.text(node, key);
    Integer index = indices.get(name);
    index = index == null ? dispatchers.get(name) : index;
    if (node == null || index == null) {
      if (node instanceof Node.Scalar && !incomplete) {
        unknown(values.problems, node, name, key);
      }
      return -1;
    }
    Kind kind = notQueues.getOrDefault(index, Kind.QUEUE);
    if (kind.compareTo(allowed) <= 0) {
      return index;
    }
    String instead = kind == Kind.ENTRANCE ? "group; name one of its queues" : Csv.key(kind.name());
    values.problems.add(node.at(), "%s cannot name '%s', which is a %s", key, name, instead);
    return -1;
  }

  int[] list(@Nullable Node node, String key, Kind allowed) {
    Set<Integer> found = new LinkedHashSet<>();
    List<Node> items = values.items(node, key);
    for (Node item : items) {
      int queue = find(item, key, allowed);
      if (queue >= 0 && !found.add(queue)) {
        values.problems.add(item.at(), "%s appears twice in %s", item.shown(), key);
      }
    }
    if (node != null && items.isEmpty()) {
      values.problems.add(node.at(), "%s must list at least one queue", key);
    }
    return found.stream().mapToInt(Integer::intValue).toArray();
  }

  Template<Routing> routing(Fields fields, String key) {
    return routing(fields.get(key), key, Kind.DISPATCHER);
  }

  Template<Routing> routing(@Nullable Node node, String key, Kind allowed) {
    if (node == null || node instanceof Node.Scalar) {
      int target = node == null ? -1 : find(node, key, allowed);
      return target < 0 ? LEAVE : Template.of(Routing.always(target));
    }
    if (values.entries(node, key).stream().anyMatch(entry -> rules.reads(entry.value(), ""))) {
      return rules.routing(node, key, allowed);
    }
    Template<Routing> weights = weights(node, key, Range.PROBABILITY, allowed);
    return binding -> {
      Routing routing = weights.at(binding);
      binding.checkAtMostOne(routing.total(), node.at(), "the probabilities in " + key);
      return routing.total() > 1 + Binding.SUM_SLACK ? Routing.LEAVE : routing;
    };
  }

  /** A number for each of some queues; those with 0 are left out. */
  Template<Routing> weights(@Nullable Node node, String key, Range range, Kind allowed) {
    Ints queues = new Ints();
    List<Template<Quantity>> numbers = new ArrayList<>();
    for (Node.Entry entry : values.named(node, key)) {
      queues.add(find(entry.key(), key, allowed));
      numbers.add(
          values.number(entry.value(), key + "." + entry.key().text(), range, Quantity.ZERO));
    }
    return binding -> Routing.of(queues, Template.all(numbers, binding));
  }

  Template<Bag> bag(Fields fields, String key) {
    Node node = fields.get(key);
    Template<Routing> template =
        node instanceof Node.Scalar
            ? routing(node, key, Kind.QUEUE)
            : weights(node, key, Range.COUNT, Kind.QUEUE);
    return binding -> {
      Routing counts = template.at(binding);
      int[] queues = IntStream.of(counts.targets()).sorted().toArray();
      return new Bag(queues, IntStream.of(queues).map(queue -> (int) counts.to(queue)).toArray());
    };
  }
}
