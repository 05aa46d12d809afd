package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Transition;
import org.sluice.internal.model.Variable;
import org.sluice.internal.util.Words;

/** Finds parts of a model that are each valid and have no meaning together. */
record Conflicts(Model model, Fields top, List<Location> queuePlaces, Binding binding) {
  private static final double MAX_SAMPLES = 1e7;

  /** {@code reads} says whether the model has any client or rule. */
  void check(boolean reads) {
    checkDepartures();
    Set<Integer> served = new HashSet<>();
    model.groups().forEach(group -> checkMembers(group, served));
    model.transitions().forEach(this::checkOutcomes);
    // The other checks follow references, and so need every name to be known.
    if (binding.problems.any()) {
      return;
    }
    model.journeys().forEach(this::checkJourney);
    List<Group> limited = groups(group -> group.limit() != null).toList();
    limited.forEach(group -> checkLimit(group, limited.subList(0, limited.indexOf(group))));
    for (int i = 0; i < model.size(); i++) {
      checkQueue(i, model.queue(i));
    }
    for (int d = 0; d < model.dispatchers().size(); d++) {
      checkDispatcher(d);
    }
    if (reads) {
      checkLoops();
      model.rules().forEach(this::checkReadings);
      checkReaders();
    }
    if (model.until() > 0 && !binding.problems.any()) {
      model
          .schedules()
          .forEach(own -> binding.problems.attempt(top.at(), () -> own.edges(model.until())));
    }
  }

  /** A named part of the model, in the section of the file that holds it. */
  private record Part(Node section, String name, Problems problems) {
    Node.Entry entry() {
      Stream<Node.Entry> entries = ((Node.Mapping) section).entries().stream();
      return entries.filter(own -> own.key().text().equals(name)).findFirst().orElseThrow();
    }

    /** The first %s in the message is the part's name. */
    void report(String message, Object... values) {
      problems.add(
          entry().key().at(), message, Stream.concat(Stream.of(name), Stream.of(values)).toArray());
    }
  }

  private Part part(String section, String name) {
    return new Part(requireNonNull(top.get(section)), name, binding.problems);
  }

  private Stream<Group> groups(Predicate<Group> wanted) {
    return model.groups().stream().filter(wanted);
  }

  private boolean inGroup(int queue, Predicate<Group> wanted) {
    return groups(wanted).anyMatch(group -> group.placeOf(queue) >= 0);
  }

  /** A queue's routes and the signals that it sends share one unit of probability. */
  private void checkDepartures() {
    double[] signalled = new double[model.size()];
    for (Signal signal : model.signals()) {
      if (signal.from() >= 0) {
        signalled[signal.from()] += signal.probability();
      }
      if (signal.effect() instanceof Effect.Redraw
          && inGroup(signal.to(), group -> group.bounded() || group.limit() != null)) {
        Location at = requireNonNull(top.get("signals")).at();
        binding.problems.add(
            at,
            "an adder to '%s' conflicts with the capacity or the limit of its group",
            model.node(signal.to()));
      }
    }
    for (int i = 0; i < signalled.length; i++) {
      double total = model.queue(i).next().total() + signalled[i];
      if (total > 1) {
        String what =
            "the probabilities of the routes and signals from " + Words.quote(model.node(i));
        binding.checkAtMostOne(total, queuePlaces.get(i), what);
      }
    }
  }

  /** {@code served} gathers the queues that use the servers of a group. */
  private void checkMembers(Group group, Set<Integer> served) {
    Part part = part("groups", group.name());
    if (IntStream.of(group.members()).mapToDouble(i -> model.queue(i).initial()).sum()
        > group.capacity()) {
      part.report(
          "the initial lengths in group '%s' sum to more than its capacity of %s",
          group.capacity());
    }

    for (int member : group.staffed() ? group.members() : new int[0]) {
      Queue queue = model.queue(member);
      boolean staffed = !served.add(member) || !queue.servers().is(1);
      if (group.pooled() && (staffed || queue.service().is(0) || queue.floor() != 0)) {
        part.report(
            "group '%s' gives out its own servers, so '%s' needs a service, and can have no"
                + " `servers` or `floor`, nor use those of a second group",
            queue.name());
      }
      if (group.shared() && (staffed || queue.abandon() > 0)) {
        part.report(
            "group '%s' shares its servers, so nobody waits and '%s' can have no `servers` or"
                + " `abandon` of its own, nor share those of a second group%s",
            queue.name(),
            queue.abandon() > 0 ? "; with an `order` such as fcfs, customers do wait" : "");
      }
    }
  }

  private void checkLimit(Group group, List<Group> earlier) {
    Part part = part("groups", group.name());
    int places = requireNonNull(group.limit()).places();
    if (IntStream.of(group.members()).mapToDouble(i -> Math.ceil(model.queue(i).initial())).sum()
        > places) {
      part.report("the initial lengths in group '%s' sum to more than its limit of %s", places);
    }
    for (Group other : earlier) {
      long common = IntStream.of(group.members()).filter(i -> other.placeOf(i) >= 0).count();
      if (common > 0 && common < Math.min(group.members().length, other.members().length)) {
        part.report(
            "group '%s' and '%s' both have a `limit`, so one must hold the other, or they must have"
                + " no queue in common",
            other.name());
      }
    }
    if (IntStream.of(group.members()).anyMatch(i -> model.queue(i).floor() != 0)) {
      part.report("group '%s' has a `limit`, so its queues can have no `floor`");
    }
    for (int i = 0; i < model.size(); i++) {
      for (int target : group.placeOf(i) < 0 ? Reach.blockers(model, i) : new int[0]) {
        if (group.placeOf(target) >= 0) {
          part.report(
              "group '%s' keeps customers from '%s' waiting at its entrance, so '%s' cannot also"
                  + " block them",
              model.node(i), model.node(target));
        }
      }
    }
  }

  /** A bag arrives all at once, so its queues can have no key that treats arrivals one by one. */
  private void checkOutcomes(Transition transition) {
    for (Transition.Outcome outcome : transition.outcomes()) {
      for (Bag bag : List.of(outcome.put(), outcome.otherwise())) {
        for (int i : bag.queues()) {
          Queue queue = model.queue(i);
          String key = queue.onDrop().size() > 0 ? "on_drop" : "";
          key = queue.balk().ever() ? "balk" : key;
          key = queue.skips() ? "when_full: skip" : key;
          key = inGroup(i, group -> group.limit() != null) ? "limit" : key;
          if (!key.isEmpty()) {
            part("transitions", transition.name())
                .report(
                    "transition '%s' puts into '%s', which conflicts with its `%s`",
                    queue.name(), key);
          }
        }
      }
    }
  }

  private void checkJourney(Journey journey) {
    Part part = part("journeys", journey.name());
    Queue from = model.queue(journey.from());
    IntStream reached =
        IntStream.concat(
            model.dispatchers().stream()
                .filter(dispatcher -> !dispatcher.arrivals().is(0))
                .flatMapToInt(dispatcher -> IntStream.of(dispatcher.rule().queues())),
            model.clients().stream().flatMapToInt(client -> model.behind(client.to())));
    boolean none =
        from.arrivals() instanceof Constant rate && rate.value() == 0 && rate.symbolic() == null;
    if (none && reached.noneMatch(i -> i == journey.from())) {
      part.report(
          "journey '%s' follows those who arrive at '%s' from outside, and nobody does",
          from.name());
    }
    if (model.queues().stream().anyMatch(queue -> queue.name().equals(journey.name()))) {
      part.report("'%s' is also the name of a queue; give the journey another");
    }
  }

  private void checkQueue(int i, Queue queue) {
    if (queue.fork() && Reach.ofTasks(model, queue.branches()).get(i)) {
      part("forks", queue.name())
          .report("the tasks of fork '%s' can come back to it, and would multiply without end");
    }
    if (queue.signalsByShare()
        && !inGroup(
            i, own -> own.shared() && !own.weighted() && !own.count().is(Queue.UNLIMITED))) {
      binding.problems.add(
          queuePlaces.get(i),
          "`signal_effect: share` needs '%s' to be in a group that shares a finite number of"
              + " servers equally",
          queue.name());
    }
    if (queue.skips()) {
      refuse(queue.next(), "reads the state, which conflicts with `when_full: skip`");
    }
  }

  private void checkDispatcher(int index) {
    Dispatcher dispatcher = model.dispatchers().get(index);
    Part part = part("dispatchers", dispatcher.name());
    if (dispatcher.arrivals().is(0)
        && part.entry().value().get("arrivals") == null
        && !model.routedTo(index)) {
      part.report(
          "dispatcher '%s' needs `arrivals` or `interarrival_time`, or a routing that names it");
    }
    if (dispatcher.rule() instanceof Dispatcher.Polling) {
      refuse(dispatcher.arrivals(), "reads the state, which conflicts with `polling`");
    }
  }

  private void checkLoops() {
    Set<String> taken = new HashSet<>();
    if (model.loops().any()) {
      model.queues().forEach(queue -> taken.add(queue.name()));
      model.journeys().forEach(journey -> taken.add(journey.name()));
    }
    String twice = "'%s' is also the name of a queue, a journey or a client; give it another";
    for (Client client : model.clients()) {
      if (!taken.add(client.name())) {
        part("clients", client.name()).report(twice);
      }
      if (client.attempts() == Queue.UNLIMITED
          && client.pause(Integer.MAX_VALUE).mean() == 0
          && client.budget() == null
          && model.behind(client.to()).anyMatch(this::drops)) {
        part("clients", client.name())
            .report(
                "client '%s' would retry a dropped attempt without end, in no time; give it a"
                    + " `backoff`, a `budget` or fewer `attempts`");
      }
    }
    for (Variable variable : model.variables()) {
      if (!taken.add(variable.name())) {
        part("variables", variable.name()).report(twice);
      }
      if (model.until() / variable.every() > MAX_SAMPLES) {
        part("variables", variable.name())
            .report("'%s' is sampled more than the limit of 10 million times in this run");
      }
    }
  }

  private boolean drops(int i) {
    Queue queue = model.queue(i);
    return queue.bounded() || queue.balk().ever() || queue.fork() || inGroup(i, Group::bounded);
  }

  private Schedule servers(int queue) {
    return groups(group -> group.staffed() && group.placeOf(queue) >= 0)
        .map(Group::count)
        .findFirst()
        .orElse(model.queue(queue).servers());
  }

  private void checkReadings(Rule rule) {
    for (Gauge gauge : rule.gauges()) {
      if (gauge.lagged() && model.until() / gauge.lag() > MAX_SAMPLES) {
        refuse(
            rule,
            "has a lag of "
                + Words.number(gauge.lag())
                + ", and the run may last at most 10 million lags; leave so short a lag out");
      }
      if (rule.kind() == Rule.Kind.COUNT && gauge.staffed() && servers(gauge.index()).reads()) {
        refuse(
            rule,
            "reads "
                + gauge.name()
                + ", which itself depends on servers that read the state; use length(...), or go"
                + " through a variable");
      }
      if (gauge.kind() == Gauge.Kind.SERVERS && servers(gauge.index()).is(Queue.UNLIMITED)) {
        refuse(rule, "reads " + gauge.name() + ", which is infinite");
      }
    }
  }

  /** Refuses rules among the signals and transitions, where no method could follow them. */
  private void checkReaders() {
    for (Signal signal : model.signals()) {
      refuse(signal.move(), "reads the state, which a signal's `move` cannot");
      if (signal.from() >= 0) {
        refuse(
            model.queue(signal.from()).next(),
            "reads the state, so its queue cannot also send signals");
      }
      if (model.queue(signal.to()).signalsByShare()) {
        refuse(
            servers(signal.to()), "reads the state, which conflicts with `signal_effect: share`");
      }
    }
    for (Transition transition : model.transitions()) {
      refuse(
          transition.servers(),
          "reads the state, which a transition's `servers` cannot; let its `rate` do so");
    }
  }

  private void refuse(Routing routing, String why) {
    routing.steering().stream().limit(1).forEach(probability -> refuse(probability, why));
  }

  private void refuse(Schedule schedule, String why) {
    if (schedule instanceof Rule rule) {
      binding.problems.add(top.at(), new InputException(Words.fill("%s %s", rule.place(), why)));
    }
  }
}
