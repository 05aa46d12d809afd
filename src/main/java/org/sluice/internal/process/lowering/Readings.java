package org.sluice.internal.process.lowering;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Live;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Variable;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.Stations;

/**
 * Rules and `variables`. They add no event, and count as features both where they act and where
 * they read.
 */
record Readings(Stations stations) implements Lowering {
  private static final int NOWHERE = -1;

  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    // A stock is not touched by the rate at which it fills.
    int rated = queue.stock() ? NOWHERE : i;
    note(features, Feature.STATE_RATES, queue.name(), queue.arrivals(), rated);
    note(features, Feature.STATE_RATES, queue.name(), queue.service(), rated);
    if (stations.servers(i).reads()) {
      note(features, Feature.STATE_SERVERS, queue.name(), stations.servers(i), i);
      blocks.accept(new Block.InService(i));
    }
    if (queue.steers()) {
      queue.routings().forEach(routing -> note(features, queue.name(), routing, i));
    }
  }

  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    Model model = stations.model();
    BiConsumer<String, Schedule> rate =
        (part, own) -> note(features, Feature.STATE_RATES, part, own, NOWHERE);
    model.signals().forEach(signal -> rate.accept(model.node(signal.to()), signal.rate()));
    model.transitions().forEach(transition -> rate.accept(transition.name(), transition.rate()));
    model.clients().forEach(client -> rate.accept(client.name(), client.arrivals()));
    for (Dispatcher dispatcher : model.dispatchers()) {
      rate.accept(dispatcher.name(), dispatcher.arrivals());
      if (dispatcher.rule() instanceof Dispatcher.Split split) {
        note(features, dispatcher.name(), split.routing(), NOWHERE);
      }
    }
    for (Variable variable : model.variables()) {
      note(features, Feature.VARIABLES, variable.name(), variable.rule(), NOWHERE);
      features.noteIf(variable.rule().timed(), Feature.SCHEDULE, variable.name());
    }
  }

  private static void note(Features features, String part, Routing routing, int at) {
    routing.steering().forEach(own -> note(features, Feature.STATE_ROUTING, part, own, at));
  }

  /** {@code at} is the queue that the schedule acts on. */
  private static void note(
      Features features, Feature feature, String part, Schedule schedule, int at) {
    if ((schedule instanceof Live live ? live.schedule() : schedule) instanceof Rule rule) {
      IntStream read = rule.gauges().stream().filter(Gauge::ofQueue).mapToInt(Gauge::index);
      features.note(feature, part, read.toArray());
      features.noteIf(at != NOWHERE, feature, part, at);
      rule.gauges().stream()
          .filter(Gauge::lagged)
          .forEach(gauge -> features.note(Feature.LAG, part, gauge.index()));
    }
  }
}
