package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.sluice.internal.format.Names.Kind;
import org.sluice.internal.format.ScheduleReader.Pace;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Transition;

/** Reads the parts that span several queues: dispatchers, forks, transitions and journeys. */
record CouplingReader(ScheduleReader schedules, Names names, Values values) {
  static final List<String> DISPATCHER_KEYS =
      List.of("arrivals", "interarrival_time", "random", "polling", "threshold", "shortest");
  static final List<String> FORK_KEYS =
      List.of("arrivals", "interarrival_time", "branches", "next");
  static final List<String> TRANSITION_KEYS = List.of("take", "rate", "servers", "outcomes");
  private static final int MAX_BRANCHES = 1000;

  Template<Dispatcher> dispatcher(Node.Entry entry) {
    Fields fields = new Fields(entry, "dispatcher", DISPATCHER_KEYS, values);
    Template<Pace> arrivals = schedules.arrivals(fields, "");
    String kind = fields.oneOf("random", "polling", "threshold", "shortest");
    fields.check(kind.isEmpty(), "needs one of random, polling, threshold, shortest");
    Node node = fields.get(kind);
    Template<Dispatcher.Rule> rule =
        switch (kind) {
          case "polling" -> polling(requireNonNull(node));
          case "threshold" -> threshold(requireNonNull(node));
          case "shortest" ->
              Template.of(new Dispatcher.Shortest(names.list(node, kind, Kind.QUEUE)));
          default -> names.routing(node, kind, Kind.FORK).map(Dispatcher.Split::new);
        };
    return binding -> {
      Pace own = arrivals.at(binding);
      return new Dispatcher(entry.key().text(), own.rate(), own.distribution(), rule.at(binding));
    };
  }

  private Template<Dispatcher.Rule> polling(Node node) {
    Template<Routing> lengths = names.weights(node, "polling", Range.RATE, Kind.FORK);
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
    Fields fields = new Fields(node, "threshold", List.of("first", "below", "else"), values);
    int[] both = {names.find(fields, "first", Kind.QUEUE), names.find(fields, "else", Kind.QUEUE)};
    fields.refuse("else", both[0] >= 0 && both[0] == both[1], "names the same queue as `first`");
    return fields.number("below", Range.ANY).map(below -> new Dispatcher.Threshold(both, below));
  }

  /** The queue that holds a fork's unfinished customers. A branch listed twice gets two tasks. */
  Template<Queue> fork(Node.Entry entry) {
    String name = entry.key().text();
    Fields fields = new Fields(entry, "fork", FORK_KEYS, values);
    Template<Pace> arrivals = schedules.arrivals(fields, name);
    List<Node> listed = values.items(fields.require("branches"), "branches");
    boolean fits = !listed.isEmpty() && listed.size() <= MAX_BRANCHES;
    fields.refuse("branches", !fits, "must list from 1 to 1,000 queues");
    int[] branches =
        listed.stream()
            .limit(MAX_BRANCHES)
            .mapToInt(node -> names.find(node, "branches", Kind.DISPATCHER))
            .filter(target -> target >= 0)
            .toArray();
    Template<Routing> next = names.routing(fields, "next");
    return binding -> {
      Pace own = arrivals.at(binding);
      Queue.Builder queue = Queue.named(name).arrivals(own.rate(), own.distribution());
      return queue.branches(branches).next(next.at(binding)).build();
    };
  }

  Template<Transition> transition(Node.Entry entry) {
    Fields fields = new Fields(entry, "transition", TRANSITION_KEYS, values);
    List<Template<Transition.Outcome>> outcomes =
        fields.items("outcomes").stream().map(this::outcome).toList();
    Template<Bag> take = names.bag(fields, "take");
    boolean immediate =
        fields.get("rate") instanceof Node.Scalar word
            && Csv.key(word.text()).equals("immediate")
            && !values.parameters().contains(word.text());
    fields.refuse(
        "servers", immediate, "has no use with `rate: immediate`, which fires for every bag");
    Template<Schedule> rate =
        immediate
            ? Template.of(Transition.IMMEDIATE)
            : schedules.rate(fields.require("rate"), "rate", TraceReader.Use.RATE);
    Template<Schedule> servers = schedules.servers(fields);
    String summed = "the `p` of the outcomes of transition " + entry.key().shown();
    return binding -> {
      List<Transition.Outcome> made = Template.all(outcomes, binding);
      binding.checkAtMostOne(
          made.stream().mapToDouble(Transition.Outcome::probability).sum(), fields.at(), summed);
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
    Fields fields = new Fields(node, "an outcome", List.of("p", "force", "put", "else"), values);
    Template<Quantity> p = fields.number("p", Range.PROBABILITY, 1);
    Template<Bag> force = names.bag(fields, "force");
    Template<Bag> put = names.bag(fields, "put");
    Template<Bag> otherwise = names.bag(fields, "else");
    fields.refuse("else", !fields.has("force"), "needs a `force` that may be missing");
    return binding ->
        new Transition.Outcome(
            p.at(binding), force.at(binding), put.at(binding), otherwise.at(binding));
  }

  Template<Journey> journey(Node.Entry entry) {
    Fields fields = new Fields(entry, "journey", List.of("from", "target"), values);
    int from = Math.max(0, names.find(fields, "from", Kind.FORK));
    Template<Quantity> target = fields.number("target", Range.RATE, Double.NaN);
    return binding -> new Journey(entry.key().text(), from, target.at(binding));
  }
}
