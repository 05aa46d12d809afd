package org.sluice.internal.format;

import java.util.HashSet;
import java.util.Set;
import org.sluice.error.InputException;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Variable;
import org.sluice.internal.util.Words;

/** Finds the clients, variables and rules that have no meaning beside the rest of a model. */
record LoopConflicts(Conflicts conflicts, Model model) {
  private static final double MAX_SAMPLES = 1e7;

  void check() {
    Set<String> taken = new HashSet<>();
    if (model.loops().any()) {
      model.queues().forEach(queue -> taken.add(queue.name()));
      model.journeys().forEach(journey -> taken.add(journey.name()));
    }
    for (Client client : model.clients()) {
      part("clients", client.name(), taken);
      checkRetries(client);
    }
    for (Variable variable : model.variables()) {
      part("variables", variable.name(), taken);
      if (model.until() / variable.every() > MAX_SAMPLES) {
        conflicts.report(
            "variables",
            variable.name(),
            Words.quote(variable.name())
                + " is sampled more than the limit of 10 million times in this run");
      }
    }
    model.rules().forEach(this::checkReadings);
    checkUsers();
  }

  private void part(String key, String name, Set<String> taken) {
    if (!taken.add(name)) {
      conflicts.report(
          key,
          name,
          Words.quote(name)
              + " is also the name of a queue, a journey or a client; give it another");
    }
  }

  private void checkRetries(Client client) {
    Client.Budget budget = client.budget();
    boolean drops =
        model
            .behind(client.to())
            .anyMatch(
                i ->
                    model.queue(i).bounded()
                        || model.queue(i).balk().ever()
                        || model.queue(i).fork()
                        || model.groups().stream()
                            .anyMatch(group -> group.bounded() && group.placeOf(i) >= 0));
    if (client.attempts() == Queue.UNLIMITED
        && client.pause(Integer.MAX_VALUE).mean() == 0
        && budget == null
        && drops) {
      conflicts.report(
          "clients",
          client.name(),
          "client "
              + Words.quote(client.name())
              + " would retry a dropped attempt without end, in no time; give it a `backoff`, a"
              + " `budget` or fewer `attempts`");
    }
  }

  private Schedule servers(int queue) {
    return model.groups().stream()
        .filter(group -> group.staffed() && group.placeOf(queue) >= 0)
        .map(Group::count)
        .findFirst()
        .orElse(model.queue(queue).servers());
  }

  private void checkReadings(Rule rule) {
    for (Gauge gauge : rule.gauges()) {
      if (rule.kind() == Rule.Kind.COUNT && gauge.staffed() && servers(gauge.index()).reads()) {
        refuse(
            rule,
            "reads "
                + Words.printable(gauge.name())
                + ", which itself depends on servers that read the state; use length(...), or go"
                + " through a variable");
      }
      if (gauge.kind() == Gauge.Kind.SERVERS && servers(gauge.index()).is(Queue.UNLIMITED)) {
        refuse(rule, "reads " + Words.printable(gauge.name()) + ", which is infinite");
      }
    }
  }

  private void checkUsers() {
    for (Signal signal : model.signals()) {
      signal.move().steering().stream()
          .limit(1)
          .forEach(
              probability ->
                  refuse(probability, "reads the state, which a signal's `move` cannot"));
      if (signal.from() >= 0) {
        model.queue(signal.from()).next().steering().stream()
            .limit(1)
            .forEach(
                probability ->
                    refuse(probability, "reads the state, so its queue cannot also send signals"));
      }
      if (model.queue(signal.to()).signalsByShare()) {
        refuse(
            servers(signal.to()), "reads the state, which conflicts with `signal_effect: share`");
      }
    }
    for (Queue queue : model.queues()) {
      if (queue.skips() && queue.next().steered()) {
        refuse(
            queue.next().steering().get(0),
            "reads the state, which conflicts with `when_full: skip`");
      }
    }
    model
        .transitions()
        .forEach(
            transition ->
                refuse(
                    transition.servers(),
                    "reads the state, which a transition's `servers` cannot; let its `rate` do"
                        + " so"));
    model.dispatchers().stream()
        .filter(dispatcher -> dispatcher.rule() instanceof Dispatcher.Polling)
        .forEach(
            dispatcher ->
                refuse(dispatcher.arrivals(), "reads the state, which conflicts with `polling`"));
  }

  private void refuse(Schedule schedule, String why) {
    if (schedule instanceof Rule rule) {
      conflicts
          .binding()
          .problems
          .add(conflicts.top().at(), new InputException(rule.place() + " " + why));
    }
  }
}
