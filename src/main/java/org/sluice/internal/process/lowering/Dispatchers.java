package org.sluice.internal.process.lowering;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Replay;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Choices;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;

/** `dispatchers`: a stream, from outside or routed to it, that a rule spreads over queues. */
record Dispatchers(Model model) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (int d = 0; d < model.dispatchers().size(); d++) {
      Dispatcher dispatcher = model.dispatchers().get(d);
      String name = dispatcher.name();
      Dispatcher.Rule rule = dispatcher.rule();
      int[] queues = rule.queues();
      boolean turns = rule instanceof Dispatcher.Polling polling && !polling.averaged();
      features.noteIf(model.routedTo(d), Feature.ROUTED_DISPATCH, name, queues);
      features.noteIf(
          dispatcher.interarrivalTime() != null, Feature.INTERARRIVAL_TIME, name, queues);
      features.noteIf(dispatcher.arrivals() instanceof Replay, Feature.REPLAY, name, queues);
      features.noteIf(rule instanceof Dispatcher.Split, Feature.RANDOM_DISPATCH, name, queues);
      features.noteIf(rule instanceof Dispatcher.Polling, Feature.POLLING, name, queues);
      features.noteIf(dispatcher.observes(), Feature.OBSERVING_DISPATCH, name, queues);
      features.noteIf(dispatcher.arrivals().timed() || turns, Feature.SCHEDULE, name, queues);
    }
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (int d = 0; d < model.dispatchers().size(); d++) {
      Dispatcher dispatcher = model.dispatchers().get(d);
      Dispatcher.Rule rule = dispatcher.rule();
      Distribution distribution = dispatcher.interarrivalTime();
      if (rule instanceof Dispatcher.Polling polling && dispatcher.poisson()) {
        poll(dispatcher, polling, events);
      } else {
        Event stream = Event.stream(dispatcher.arrivals(), spread(d));
        events.accept(
            distribution == null
                ? stream
                : stream.timedBy(new Block.NextArrival(model.size() + d, distribution)));
      }
    }
  }

  @Override
  public Action admission(int target, Action before) {
    return target < model.size() ? before : spread(target - model.size());
  }

  private Action spread(int d) {
    Dispatcher dispatcher = model.dispatchers().get(d);
    Dispatcher.Rule rule = dispatcher.rule();
    if (rule instanceof Dispatcher.Split split) {
      return Choices.route(split.routing());
    }
    if (rule instanceof Dispatcher.Polling polling) {
      int[] queues = polling.queues();
      List<Steps> ends = dispatcher.turnEnds();
      Action action =
          polling.averaged()
              ? Choices.route(model.spread(Routing.always(model.size() + d)))
              : new Action.Offer(queues[ends.size()]);
      for (int k = ends.size() - 1; k >= 0; k--) {
        action =
            new Action.If(new Condition.During(ends.get(k)), new Action.Offer(queues[k]), action);
      }
      return action;
    }
    return new Action.Dispatch(
        d,
        rule.queues(),
        rule instanceof Dispatcher.Threshold threshold
            ? overflow(threshold)
            : shortest((Dispatcher.Shortest) rule));
  }

  /** Polling a Poisson stream is one stream for each queue, which runs during that queue's turn. */
  private static void poll(
      Dispatcher dispatcher, Dispatcher.Polling polling, Consumer<Event> events) {
    Routing turns = polling.turns();
    double start = 0;
    for (int k = 0; k < turns.size(); k++) {
      int queue = turns.targets()[k];
      double end = start + turns.probabilities()[k];
      double[] times = k + 1 < turns.size() ? new double[] {start, end} : new double[] {start};
      Schedule rate =
          polling.averaged()
              ? new Constant(dispatcher.arrivals().at(0) * dispatcher.fraction(queue))
              : new Polled(
                  dispatcher.arrivals(), new Steps(times, new double[] {1, 0}, turns.total()));
      events.accept(Event.stream(rate, new Action.Offer(queue)));
      start = end;
    }
  }

  private Action.Picker overflow(Dispatcher.Threshold threshold) {
    int[] queues = threshold.queues();
    double below = threshold.below(model);
    return (lengths, picked) -> {
      picked[0] = queues[lengths[queues[0]] < below ? 0 : 1];
      return 1;
    };
  }

  private Action.Picker shortest(Dispatcher.Shortest rule) {
    int[] queues = rule.queues();
    int[] floors = IntStream.of(queues).map(queue -> model.queue(queue).floor()).toArray();
    return (lengths, picked) -> {
      int count = 0;
      int least = Integer.MAX_VALUE;
      for (int k = 0; k < queues.length; k++) {
        int length = lengths[queues[k]] + floors[k];
        if (length < least) {
          least = length;
          count = 0;
        }
        if (length == least) {
          picked[count++] = queues[k];
        }
      }
      return count;
    };
  }
}
