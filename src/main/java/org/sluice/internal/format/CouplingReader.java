package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.List;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Transition;

/** Reads the parts that span several queues: dispatchers, groups and transitions. */
record CouplingReader(ScheduleReader schedules, Names names, Values values) {
  static final List<String> DISPATCHER_KEYS =
      List.of("arrivals", "random", "polling", "threshold", "shortest");
  static final List<String> GROUP_KEYS = List.of("queues", "servers", "speed", "capacity");
  static final List<String> TRANSITION_KEYS = List.of("take", "rate", "servers", "outcomes");

  List<Dispatcher> dispatchers(Node.Entry entry, List<Queue> queues) {
    String name = entry.key().text();
    String what = "dispatcher " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, DISPATCHER_KEYS, values.problems);
    Schedule arrivals = schedules.rate(fields.require("arrivals", what), "arrivals");
    String rule = fields.oneOf("random", "polling", "threshold", "shortest");
    Node node = rule.isEmpty() ? null : fields.get(rule);
    if (node == null) {
      values.problems.add(fields.at(), what + " needs one of random, polling, threshold, shortest");
      return List.of();
    }
    return switch (rule) {
      case "polling" -> polling(name, arrivals, node);
      case "threshold" -> List.of(new Dispatcher(name, arrivals, threshold(node, queues)));
      case "shortest" ->
          List.of(new Dispatcher(name, arrivals, new Dispatcher.Shortest(names.list(node, rule))));
      default ->
          List.of(
              new Dispatcher(
                  name, arrivals, new Dispatcher.Split(names.routing(node, rule), false)));
    };
  }

  private List<Dispatcher> polling(String name, Schedule arrivals, Node node) {
    Routing turns = names.weights(node, "polling", Range.RATE);
    if (turns.size() == 0) {
      values.problems.add(
          node.at(), "polling needs a queue with a turn longer than 0, as in {up: 5, down: 7}");
    }
    List<Dispatcher> parts = new ArrayList<>();
    double start = 0;
    for (int k = 0; k < turns.size(); k++) {
      double length = turns.probabilities()[k];
      Steps gate =
          new Steps(
              k + 1 < turns.size() ? new double[] {start, start + length} : new double[] {start},
              new double[] {1, 0},
              turns.total());
      Routing to = new Routing(new int[] {turns.targets()[k]}, new double[] {1});
      parts.add(
          new Dispatcher(
              name,
              new Schedule.Polled(arrivals, gate, length / turns.total()),
              new Dispatcher.Split(to, true)));
      start += length;
    }
    return parts;
  }

  private Dispatcher.Rule threshold(Node node, List<Queue> queues) {
    Fields fields =
        new Fields(node, "threshold", List.of("first", "below", "else"), values.problems);
    int first = names.find(fields.require("first", "threshold"), "first");
    int other = names.find(fields.require("else", "threshold"), "else");
    fields.refuse("else", first >= 0 && first == other, "names the same queue as `first`");
    double below = values.number(fields.require("below", "threshold"), "below", Range.ANY, 0);
    return new Dispatcher.Threshold(
        new int[] {first, other}, below - (first < 0 ? 0 : queues.get(first).floor()));
  }

  Group group(Node.Entry entry) {
    String what = "group " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, GROUP_KEYS, values.problems);
    if (!fields.has("servers") && !fields.has("speed") && !fields.has("capacity")) {
      values.problems.add(
          fields.at(), what + " does nothing; give it `servers`, `speed` or `capacity`");
    }
    int capacity = values.whole(fields.get("capacity"), "capacity", Range.COUNT, Queue.UNLIMITED);
    return new Group(
        entry.key().text(),
        names.list(fields.require("queues", what), "queues"),
        fields.has("servers") ? schedules.servers(fields.get("servers")) : null,
        values.speed(fields.get("speed"), capacity),
        capacity);
  }

  Transition transition(Node.Entry entry) {
    String what = "transition " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, TRANSITION_KEYS, values.problems);
    List<Transition.Outcome> outcomes = new ArrayList<>();
    for (Node item : Fields.items(fields.get("outcomes"), "outcomes", values.problems)) {
      Fields outcome =
          new Fields(item, "an outcome", List.of("p", "force", "put"), values.problems);
      outcomes.add(
          new Transition.Outcome(
              values.number(outcome.get("p"), "p", Range.PROBABILITY, 1),
              names.bag(outcome.get("force"), "force"),
              names.bag(outcome.get("put"), "put")));
    }
    values.checkSum(
        outcomes.stream().mapToDouble(Transition.Outcome::probability).sum(),
        false,
        fields.at(),
        "the `p` of the outcomes of " + what);
    return new Transition(
        entry.key().text(),
        names.bag(fields.get("take"), "take"),
        schedules.rate(fields.require("rate", what), "rate"),
        schedules.servers(fields.get("servers")),
        List.copyOf(outcomes));
  }
}
