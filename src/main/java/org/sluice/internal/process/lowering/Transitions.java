package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Transition;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Choices;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Intensity;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Removal;

/** `transitions`: the firings of a stochastic Petri net whose places are the queues. */
record Transitions(Model model) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (Transition transition : model.transitions()) {
      features.note(Feature.TRANSITIONS, transition.name());
      features.noteIf(transition.immediate(), Feature.IMMEDIATE, transition.name());
      features.noteIf(
          transition.rate().timed() || transition.servers().timed(),
          Feature.SCHEDULE,
          transition.name());
      for (int queue : transition.take().queues()) {
        features.noteIf(true, Feature.TAKEN, queue);
      }
      for (Transition.Outcome outcome : transition.outcomes()) {
        features.noteIf(outcome.otherwise().size() > 0, Feature.ELSE, transition.name());
        IntStream.of(outcome.force().queues())
            .forEach(queue -> features.noteIf(true, Feature.FORCED, queue));
      }
    }
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (Transition transition : model.transitions()) {
      Choices outcomes = new Choices();
      transition.outcomes().forEach(outcome -> outcomes.add(outcome.p(), action(outcome)));
      Bag take = transition.take();
      Removal removal = new Removal(take, Flow.THROUGHPUT, Removal.Pick.LAST, take.single());
      events.accept(
          transition.immediate()
              ? Event.immediate(removal, outcomes.action())
              : Event.exponential(
                  transition.rate(),
                  new Intensity.Copies(take, transition.servers()),
                  removal,
                  outcomes.action()));
    }
  }

  private static Action put(Bag bag) {
    Action put = Action.LEAVE;
    for (int k = bag.size() - 1; k >= 0; k--) {
      put = new Action.Admit(bag.queues()[k], bag.counts()[k], put);
    }
    return put;
  }

  private static Action action(Transition.Outcome outcome) {
    Action put = put(outcome.put());
    Bag force = outcome.force();
    return force.size() == 0
        ? put
        : new Action.If(
            new Condition.Present(force),
            new Action.Take(Removal.consumed(force, Flow.REMOVAL), put),
            put(outcome.otherwise()));
  }
}
