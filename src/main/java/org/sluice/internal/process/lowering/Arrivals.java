package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Replay;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;

/** `arrivals` and `interarrival_time`: customers come to a queue from outside. */
record Arrivals(Model model) implements Lowering {
  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {

    features.noteIf(queue.arrivals().timed(), Feature.SCHEDULE, i);
    features.noteIf(queue.arrivals() instanceof Replay, Feature.REPLAY, i);
    Distribution distribution = queue.interarrivalTime();
    if (distribution != null) {
      features.note(Feature.INTERARRIVAL_TIME, queue.name(), i);
      blocks.accept(new Block.NextArrival(i, distribution));
    }
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (int i = 0; i < model.size(); i++) {
      if (model.queue(i).arrivals().is(0)) {
        continue;
      }
      Event arrival = Event.stream(model.queue(i).arrivals(), new Action.Offer(i));
      Distribution distribution = model.queue(i).interarrivalTime();
      events.accept(
          distribution == null ? arrival : arrival.timedBy(new Block.NextArrival(i, distribution)));
    }
  }
}
