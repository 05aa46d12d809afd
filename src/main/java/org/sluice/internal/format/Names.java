package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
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
  private final RuleReader rules;
  private boolean incomplete;

  /** The lines of forks and of groups' entrances, which count among the queues. */
  private final BitSet forks = new BitSet();

  private final BitSet entrances = new BitSet();
  private final Map<String, Integer> dispatchers = new LinkedHashMap<>();

  /** What a key may name. Each kind takes in those before it. */
  enum Kind {
    QUEUE,
    FORK,
    DISPATCHER
  }

  Names(Values values) {
    this.values = values;
    rules = new RuleReader(values, this);
  }

  RuleReader rules() {
    return rules;
  }

  /** The index of a queue, a fork or an entrance, or -1. */
  int indexOf(String name) {
    return indices.getOrDefault(name, -1);
  }

  String suggest(String name) {
    return values.suggest(name, ordered);
  }

  boolean add(String name) {
    return indices.putIfAbsent(name, ordered.size()) == null && ordered.add(name);
  }

  /** Says that the last name added is that of a fork, or else of an entrance. */
  void markLast(boolean fork) {
    (fork ? forks : entrances).set(ordered.size() - 1);
  }

  /** Once every queue is known. A queue keeps a name that a dispatcher also has. */
  void addDispatcher(String name) {
    dispatchers.put(name, ordered.size() + dispatchers.size());
  }

  boolean isFork(int index) {
    return forks.get(index);
  }

  /** Says that a table of queues could not be read, so that a missing name is no news. */
  void markIncomplete() {
    incomplete = true;
  }

  /** The queue's index, or -1 after noting the problem. */
  int find(@Nullable Node node, String key) {
    return find(node, key, Kind.QUEUE);
  }

  int find(@Nullable Node node, String key, Kind allowed) {
    if (node == null) {
      return -1;
    }
    String name = values.text(node, key);
    Integer index = indices.containsKey(name) ? indices.get(name) : dispatchers.get(name);
    if (index == null) {
      if (node instanceof Node.Scalar && !incomplete) {
        values.problems.add(
            node.at(),
            "unknown queue "
                + Words.quote(name)
                + " in "
                + key
                + "; "
                + values.suggest(name, ordered));
      }
      return -1;
    }
    String instead = misfit(index, allowed);
    if (!instead.isEmpty()) {
      values.problems.add(
          node.at(), key + " cannot name " + Words.quote(name) + ", which is " + instead);
    }
    return instead.isEmpty() ? index : -1;
  }

  private String misfit(int index, Kind allowed) {
    if (entrances.get(index)) {
      return "a group; name one of its queues";
    }
    if (forks.get(index) && allowed == Kind.QUEUE) {
      return "a fork";
    }
    return index >= ordered.size() && allowed != Kind.DISPATCHER ? "a dispatcher" : "";
  }

  int[] list(@Nullable Node node, String key, Kind allowed) {
    Set<Integer> found = new LinkedHashSet<>();
    List<Node> items = Fields.items(node, key, values.problems);
    for (Node item : items) {
      int queue = find(item, key, allowed);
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
    return queue < ordered.size() ? ordered.get(queue) : "";
  }

  Template<Routing> routing(@Nullable Node node, String key) {
    return routing(node, key, Kind.DISPATCHER);
  }

  Template<Routing> routing(@Nullable Node node, String key, Kind allowed) {
    if (node == null) {
      return LEAVE;
    }
    if (node instanceof Node.Scalar) {
      int target = find(node, key, allowed);
      return target < 0 ? LEAVE : Template.of(Routing.always(target));
    }
    if (node instanceof Node.Mapping all
        && all.entries().stream().anyMatch(entry -> rules.reads(entry.value(), ""))) {
      List<Node.Entry> entries = Fields.named(node, key, values.problems);
      if (entries.size() > RuleReader.MAX_READINGS) {
        values.problems.add(
            node.at(),
            key
                + " reads the state, and so may name at most "
                + RuleReader.MAX_READINGS
                + " queues");
        return LEAVE;
      }
      return rules.routing(
          node,
          key,
          entries,
          entries.stream().mapToInt(entry -> find(entry.key(), key, allowed)).toArray());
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
    List<Node.Entry> entries = Fields.named(node, key, values.problems);
    int[] queues = entries.stream().mapToInt(entry -> find(entry.key(), key, allowed)).toArray();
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
