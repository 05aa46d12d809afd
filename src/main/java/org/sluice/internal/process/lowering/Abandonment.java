package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Choices;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Intensity;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Removal;

/**
 * `abandon`, `patience` and `on_abandon`: each customer who waits gives up at a rate, or after a
 * drawn time.
 */
record Abandonment(Model model) implements Lowering {
  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    features.noteIf(queue.abandon() > 0, Feature.ABANDON, i);
    Distribution distribution = queue.patience();
    if (distribution != null) {
      features.note(Feature.PATIENCE, queue.name(), i);
      blocks.accept(new Block.PatienceLeft(i, distribution));
    }
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (int i = 0; i < model.size(); i++) {
      Queue queue = model.queue(i);
      if (queue.abandon() > 0) {
        Event event =
            Event.exponential(
                queue.abandonment(),
                new Intensity.Waiting(i, process.stations()),
                Removal.one(i, Flow.ABANDONMENT, Removal.Pick.WAITING),
                Choices.route(queue.onAbandon()));
        Distribution distribution = queue.patience();
        events.accept(
            distribution == null ? event : event.timedBy(new Block.PatienceLeft(i, distribution)));
      }
    }
  }
}
