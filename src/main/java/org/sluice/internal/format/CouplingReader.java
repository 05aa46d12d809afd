package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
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
import org.sluice.internal.util.Words;

/** Reads the parts that span several queues: dispatchers, forks, transitions and journeys. */
record CouplingReader(ScheduleReader schedules, Names names, Values values) {
  static final List<String> DISPATCHER_KEYS =
      List.of("arrivals", "interarrival_time", "random", "polling", "threshold", "shortest");
  static final List<String> JOURNEY_KEYS = List.of("from", "target");
  static final List<String> FORK_KEYS =
      List.of("arrivals", "interarrival_time", "branches", "next");
  static final int MAX_BRANCHES = 1000;
  static final List<String> TRANSITION_KEYS = List.of("take", "rate", "servers", "outcomes");

  Template<Dispatcher> dispatcher(Node.Entry entry) {
    String name = entry.key().text();
    String what = "dispatcher " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, DISPATCHER_KEYS, values.problems);
    Template<ScheduleReader.Pace> arrivals =
        schedules.rateOrDistribution(fields, "arrivals", "interarrival_time", "");
    String kind = fields.oneOf("random", "polling", "threshold", "shortest");
    if (kind.isEmpty()) {
      values.problems.add(fields.at(), what + " needs one of random, polling, threshold, shortest");
    }
    Node node = kind.isEmpty() ? null : fields.get(kind);
    Template<Dispatcher.Rule> rule =
        switch (kind) {
          case "polling" -> polling(requireNonNull(node));
          case "threshold" -> threshold(requireNonNull(node));
          case "shortest" ->
              Template.of(new Dispatcher.Shortest(names.list(node, kind, Names.Kind.QUEUE)));
          default -> split(node);
        };
    return binding -> {
      ScheduleReader.Pace own = arrivals.at(binding);
      return new Dispatcher(name, own.rate(), own.distribution(), rule.at(binding));
    };
  }

  /**
   * The queue that holds a fork's unfinished customers. A branch that is listed twice gets two
   * tasks.
   */
  Template<Queue> fork(Node.Entry entry) {
    String what = "fork " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, FORK_KEYS, values.problems);
    Template<ScheduleReader.Pace> arrivals =
        schedules.rateOrDistribution(fields, "arrivals", "interarrival_time", entry.key().text());
    List<Node> listed = Fields.items(fields.require("branches", what), "branches", values.problems);
    fields.refuse(
        "branches",
        listed.isEmpty() || listed.size() > MAX_BRANCHES,
        "must list from 1 to " + Words.count(MAX_BRANCHES) + " queues");
    int[] branches =
        listed.stream()
            .limit(MAX_BRANCHES)
            .mapToInt(node -> names.find(node, "branches", Names.Kind.DISPATCHER))
            .filter(target -> target >= 0)
            .toArray();
    Template<Routing> next = names.routing(fields.get("next"), "next");
    return binding -> {
      ScheduleReader.Pace own = arrivals.at(binding);
      return Queue.named(entry.key().text())
          .arrivals(own.rate(), own.distribution())
          .branches(branches)
          .next(next.at(binding))
          .build();
    };
  }

  private Template<Dispatcher.Rule> split(@Nullable Node node) {
    Template<Routing> routing = names.routing(node, "random", Names.Kind.FORK);
    return binding -> new Dispatcher.Split(routing.at(binding));
  }

  private Template<Dispatcher.Rule> polling(Node node) {
    Template<Routing> lengths = names.weights(node, "polling", Range.RATE, Names.Kind.FORK);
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
    Fields fields =
        new Fields(node, "an outcome", List.of("p", "force", "put", "else"), values.problems);
    Template<Quantity> share = values.number(fields.get("p"), "p", Range.PROBABILITY, 1);
    Template<Bag> force = names.bag(fields.get("force"), "force");
    Template<Bag> put = names.bag(fields.get("put"), "put");
    Template<Bag> otherwise = names.bag(fields.get("else"), "else");
    fields.refuse("else", !fields.has("force"), "needs a `force` that may be missing");
    return binding ->
        new Transition.Outcome(
            share.at(binding), force.at(binding), put.at(binding), otherwise.at(binding));
  }

  Template<Journey> journey(Node.Entry entry) {
    String what = "journey " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, JOURNEY_KEYS, values.problems);
    int from = Math.max(0, names.find(fields.require("from", what), "from", Names.Kind.FORK));
    Template<Quantity> target =
        values.number(fields.get("target"), "target", Range.RATE, Double.NaN);
    return binding -> new Journey(entry.key().text(), from, target.at(binding));
  }
}
