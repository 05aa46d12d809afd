package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Transition;

/** Reads the parts that span several queues: dispatchers, groups and transitions. */
record CouplingReader(ScheduleReader schedules, Names names, Values values) {
  static final List<String> DISPATCHER_KEYS =
      List.of("arrivals", "random", "polling", "threshold", "shortest");
  static final List<String> JOURNEY_KEYS = List.of("from", "target");
  static final List<String> GROUP_KEYS = List.of("queues", "servers", "speed", "capacity");
  static final List<String> TRANSITION_KEYS = List.of("take", "rate", "servers", "outcomes");

  Template<Dispatcher> dispatcher(Node.Entry entry) {
    String name = entry.key().text();
    String what = "dispatcher " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, DISPATCHER_KEYS, values.problems);
    Template<Schedule> arrivals = schedules.rate(fields.require("arrivals", what), "arrivals");
    String kind = fields.oneOf("random", "polling", "threshold", "shortest");
    if (kind.isEmpty()) {
      values.problems.add(fields.at(), what + " needs one of random, polling, threshold, shortest");
    }
    Node node = kind.isEmpty() ? null : fields.get(kind);
    Template<Dispatcher.Rule> rule =
        switch (kind) {
          case "polling" -> polling(requireNonNull(node));
          case "threshold" -> threshold(requireNonNull(node));
          case "shortest" -> Template.of(new Dispatcher.Shortest(names.list(node, kind)));
          default -> split(node);
        };
    return binding -> new Dispatcher(name, arrivals.at(binding), rule.at(binding));
  }

  private Template<Dispatcher.Rule> split(@Nullable Node node) {
    Template<Routing> routing = names.routing(node, "random");
    return binding -> new Dispatcher.Split(routing.at(binding));
  }

  private Template<Dispatcher.Rule> polling(Node node) {
    Template<Routing> lengths = names.weights(node, "polling", Range.RATE);
    return binding -> {
      Routing turns = lengths.at(binding);
      if (turns.size() == 0) {
        binding.problems.add(
            node.at(), "polling needs a queue with a turn longer than 0, as in {up: 5, down: 7}");
      }
      return new Dispatcher.Polling(turns, false);
    };
  }

  private Template<Dispatcher.Rule> threshold(Node node) {
    Fields fields =
        new Fields(node, "threshold", List.of("first", "below", "else"), values.problems);
    int first = names.find(fields.require("first", "threshold"), "first");
    int other = names.find(fields.require("else", "threshold"), "else");
    fields.refuse("else", first >= 0 && first == other, "names the same queue as `first`");
    Template<Quantity> below =
        values.number(fields.require("below", "threshold"), "below", Range.ANY, 0);
    return binding -> new Dispatcher.Threshold(new int[] {first, other}, below.at(binding));
  }

  /** Reads a group, and notes its members in {@code bounded} if it has a capacity. */
  Template<Group> group(Node.Entry entry, BitSet bounded) {
    String what = "group " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, GROUP_KEYS, values.problems);
    if (!fields.has("servers") && !fields.has("speed") && !fields.has("capacity")) {
      values.problems.add(
          fields.at(), what + " does nothing; give it `servers`, `speed` or `capacity`");
    }
    Supplier<Template<Quantity>> capacityReader =
        () -> values.number(fields.get("capacity"), "capacity", Range.COUNT, Queue.NO_CAPACITY);
    Template<Quantity> capacity = capacityReader.get();
    int[] members = names.list(fields.require("queues", what), "queues");
    if (fields.has("capacity")) {
      IntStream.of(members).forEach(bounded::set);
    }
    Template<Schedule> servers = schedules.servers(fields.get("servers"));
    Template<Speed> speed = values.speed(fields.get("speed"), capacityReader);
    return binding ->
        new Group(
            entry.key().text(),
            members,
            fields.has("servers") ? servers.at(binding) : null,
            speed.at(binding),
            capacity.at(binding));
  }

  Template<Transition> transition(Node.Entry entry) {
    String what = "transition " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, TRANSITION_KEYS, values.problems);
    List<Template<Transition.Outcome>> outcomes =
        Fields.items(fields.get("outcomes"), "outcomes", values.problems).stream()
            .map(this::outcome)
            .toList();
    Template<Bag> take = names.bag(fields.get("take"), "take");
    boolean immediate =
        fields.get("rate") instanceof Node.Scalar word
            && Csv.key(word.text()).equals("immediate")
            && !values.parameters().contains(word.text());
    fields.refuse(
        "servers", immediate, "has no use with `rate: immediate`, which fires for every bag");
    Template<Schedule> rate =
        immediate
            ? Template.of(Transition.IMMEDIATE)
            : schedules.rate(fields.require("rate", what), "rate");
    Template<Schedule> servers = schedules.servers(fields.get("servers"));
    return binding -> {
      List<Transition.Outcome> made = Template.all(outcomes, binding);
      binding.checkAtMostOne(
          made.stream().mapToDouble(Transition.Outcome::probability).sum(),
          fields.at(),
          "the `p` of the outcomes of " + what);
      Bag taken = take.at(binding);
      binding.refuse(
          fields,
          "rate",
          immediate && taken.size() == 0,
          "is immediate, so the transition needs a `take`, or it would never stop");
      return new Transition(entry.key().text(), taken, rate.at(binding), servers.at(binding), made);
    };
  }

  private Template<Transition.Outcome> outcome(Node node) {
    Fields fields = new Fields(node, "an outcome", List.of("p", "force", "put"), values.problems);
    Template<Quantity> share = values.number(fields.get("p"), "p", Range.PROBABILITY, 1);
    Template<Bag> force = names.bag(fields.get("force"), "force");
    Template<Bag> put = names.bag(fields.get("put"), "put");
    return binding -> new Transition.Outcome(share.at(binding), force.at(binding), put.at(binding));
  }

  Template<Journey> journey(Node.Entry entry) {
    String what = "journey " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, JOURNEY_KEYS, values.problems);
    int from = Math.max(0, names.find(fields.require("from", what), "from"));
    Template<Quantity> target =
        values.number(fields.get("target"), "target", Range.RATE, Double.NaN);
    return binding -> new Journey(entry.key().text(), from, target.at(binding));
  }
}
