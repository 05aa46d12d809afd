package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Transition;
import org.sluice.internal.util.Words;

/** Finds parts of a model that are each valid and have no meaning together. */
record Conflicts(Model model, Fields top, List<Location> queuePlaces, Binding binding) {
  /** {@code reads} says whether the model has any client or rule. */
  void check(boolean reads) {
    checkDepartures();
    if (!model.groups().isEmpty()) {
      checkGroups();
    }
    checkTransitions();
    checkJourneys();
    if (!binding.problems.any()) {
      new HoldingConflicts(this).check();
      if (reads) {
        new LoopConflicts(this, model).check();
      }
    }
    Problems problems = binding.problems;
    if (model.until() > 0 && !problems.any()) {
      for (Schedule schedule : model.schedules()) {
        problems.attempt(top.at(), () -> schedule.edges(model.until()));
      }
    }
  }

  /** A queue's routes and the signals that it sends share one unit of probability. */
  private void checkDepartures() {
    double[] signalled = new double[model.size()];
    for (Signal signal : model.signals()) {
      if (signal.from() >= 0) {
        signalled[signal.from()] += signal.probability();
      }
    }
    for (int i = 0; i < signalled.length; i++) {
      Queue queue = model.queue(i);
      double total = queue.next().total() + signalled[i];
      if (total > 1) {
        binding.checkAtMostOne(
            total,
            queuePlaces.get(i),
            "the probabilities of the routes and signals from " + Words.quote(queue.name()));
      }
    }
  }

  private void checkGroups() {
    Set<Integer> shared = new HashSet<>();
    Set<Integer> limited = new HashSet<>();
    for (Group group : model.groups()) {
      String what = "group " + Words.quote(group.name());
      if (IntStream.of(group.members()).mapToDouble(i -> model.queue(i).initial()).sum()
          > group.capacity()) {
        report(
            "groups",
            group.name(),
            "the initial lengths in "
                + what
                + " sum to more than its capacity of "
                + group.capacity());
      }
      for (int member : group.members()) {
        Queue queue = model.queue(member);
        if (group.bounded() || group.limit() != null) {
          limited.add(member);
        }
        if (group.pooled()
            && (!shared.add(member)
                || !queue.servers().is(1)
                || queue.service().is(0)
                || queue.floor() != 0)) {
          report(
              "groups",
              group.name(),
              what
                  + " gives out its own servers, so "
                  + Words.quote(queue.name())
                  + " needs a service, and can have no `servers` or `floor`, nor use those of a"
                  + " second group");
        }
        if (group.shared()
            && (!shared.add(member) || !queue.servers().is(1) || queue.abandon() > 0)) {
          report(
              "groups",
              group.name(),
              what
                  + " shares its servers, so nobody waits and "
                  + Words.quote(queue.name())
                  + " can have no `servers` or `abandon` of its own, nor share those of a second"
                  + " group"
                  + (queue.abandon() > 0
                      ? "; with an `order` such as fcfs, customers do wait"
                      : ""));
        }
      }
    }
    for (Signal signal : model.signals()) {
      if (signal.effect() instanceof Effect.Redraw && limited.contains(signal.to())) {
        report(
            "signals",
            "",
            "an adder to "
                + Words.quote(model.queue(signal.to()).name())
                + " conflicts with the capacity or the limit of its group");
      }
    }
  }

  private void checkJourneys() {
    for (Journey journey : binding.problems.any() ? List.<Journey>of() : model.journeys()) {
      Queue from = model.queue(journey.from());
      boolean none =
          from.arrivals() instanceof Constant rate && rate.value() == 0 && rate.symbolic() == null;
      if (none
          && model.dispatchers().stream()
              .filter(dispatcher -> !dispatcher.arrivals().is(0))
              .flatMapToInt(dispatcher -> IntStream.of(dispatcher.rule().queues()))
              .noneMatch(i -> i == journey.from())
          && model.clients().stream()
              .noneMatch(client -> model.behind(client.to()).anyMatch(i -> i == journey.from()))) {
        report(
            "journeys",
            journey.name(),
            "journey "
                + Words.quote(journey.name())
                + " follows those who arrive at "
                + Words.quote(from.name())
                + " from outside, and nobody does");
      }
      if (model.queues().stream().anyMatch(queue -> queue.name().equals(journey.name()))) {
        report(
            "journeys",
            journey.name(),
            Words.quote(journey.name()) + " is also the name of a queue; give the journey another");
      }
    }
  }

  private void checkTransitions() {
    for (Transition transition : model.transitions()) {
      transition.outcomes().stream()
          .flatMapToInt(
              outcome ->
                  IntStream.concat(
                      IntStream.of(outcome.put().queues()),
                      IntStream.of(outcome.otherwise().queues())))
          .filter(i -> !doorKey(i).isEmpty())
          .forEach(
              i ->
                  report(
                      "transitions",
                      transition.name(),
                      "transition "
                          + Words.quote(transition.name())
                          + " puts into "
                          + Words.quote(model.queue(i).name())
                          + ", which conflicts with its `"
                          + doorKey(i)
                          + "`"));
    }
  }

  /** A key that treats arrivals one by one, as a bag cannot be; or the empty text. */
  private String doorKey(int index) {
    Queue queue = model.queue(index);
    if (model.groups().stream()
        .anyMatch(group -> group.limit() != null && group.placeOf(index) >= 0)) {
      return "limit";
    }
    if (queue.skips()) {
      return "when_full: skip";
    }
    if (queue.balk().ever()) {
      return "balk";
    }
    return queue.onDrop().size() > 0 ? "on_drop" : "";
  }

  void report(String key, String name, String message) {
    Node section = requireNonNull(top.get(key));
    Location at =
        section instanceof Node.Mapping mapping
            ? mapping.entries().stream()
                .map(Node.Entry::key)
                .filter(k -> k.text().equals(name))
                .findFirst()
                .orElseThrow()
                .at()
            : section.at();
    binding.problems.add(at, message);
  }
}
