package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Intensity;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Removal;
import org.sluice.internal.process.Stations;

/** `service` or `service_time`, with `servers`, `speed` and `floor`. */
record Service(Stations stations) implements Lowering {
  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {

    features.noteIf(!queue.servers().is(1), Feature.SERVERS, i);
    features.noteIf(queue.servers().is(Queue.UNLIMITED), Feature.INFINITE_SERVERS, i);
    features.noteIf(
        !queue.speed().equals(Speed.STEADY),
        queue.speed().constant() ? Feature.CONSTANT_SPEED : Feature.SPEED,
        i);
    features.noteIf(queue.speed().fades(), Feature.FADING_SPEED, i);
    if (queue.finishesShift()) {
      features.note(Feature.SHIFT_FINISH, queue.name(), i);
      blocks.accept(new Block.InService(i));
    }
    features.noteIf(queue.floor() != 0, Feature.FLOOR, i);
    features.noteIf(queue.service().timed() || queue.servers().timed(), Feature.SCHEDULE, i);
    Distribution distribution = queue.serviceTime();
    if (distribution != null) {
      features.note(Feature.SERVICE_TIME, queue.name(), i);
      blocks.accept(new Block.WorkLeft(i, distribution));
    }
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (int i = 0; i < stations.model().size(); i++) {
      Queue queue = stations.model().queue(i);
      Event service =
          Event.exponential(
              queue.service(),
              new Intensity.Serving(i, stations),
              Removal.one(i, Flow.THROUGHPUT, Removal.Pick.FINISHED),
              process.afterService(i));
      Distribution distribution = queue.serviceTime();
      events.accept(
          distribution == null ? service : service.timedBy(new Block.WorkLeft(i, distribution)));
    }
  }
}
