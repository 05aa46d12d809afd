package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Live;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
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
  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    note(features, Feature.STATE_RATES, queue.name(), queue.arrivals(), i);
    note(features, Feature.STATE_RATES, queue.name(), queue.service(), i);
    if (stations.servers(i).reads()) {
      note(features, Feature.STATE_SERVERS, queue.name(), stations.servers(i), i);
      blocks.accept(new Block.InService(i));
    }
    if (queue.steers()) {
      queue
          .routings()
          .flatMap(routing -> routing.steering().stream())
          .forEach(
              probability -> note(features, Feature.STATE_ROUTING, queue.name(), probability, i));
    }
  }

  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    Model model = stations.model();
    model
        .signals()
        .forEach(
            signal ->
                note(
                    features,
                    Feature.STATE_RATES,
                    model.queue(signal.to()).name(),
                    signal.rate(),
                    -1));
    model
        .transitions()
        .forEach(
            transition ->
                note(features, Feature.STATE_RATES, transition.name(), transition.rate(), -1));
    model
        .clients()
        .forEach(
            client -> note(features, Feature.STATE_RATES, client.name(), client.arrivals(), -1));
    for (Dispatcher dispatcher : model.dispatchers()) {
      note(features, Feature.STATE_RATES, dispatcher.name(), dispatcher.arrivals(), -1);
      if (dispatcher.rule() instanceof Dispatcher.Split split) {
        split
            .routing()
            .steering()
            .forEach(
                probability ->
                    note(features, Feature.STATE_ROUTING, dispatcher.name(), probability, -1));
      }
    }
    for (Variable variable : model.variables()) {
      note(features, Feature.VARIABLES, variable.name(), variable.rule(), -1);
      if (variable.rule().timed()) {
        features.note(Feature.SCHEDULE, variable.name());
      }
    }
  }

  /** {@code at} is the queue that it acts on, or -1. */
  private void note(Features features, Feature feature, String part, Schedule schedule, int at) {
    if ((schedule instanceof Live live ? live.schedule() : schedule) instanceof Rule rule) {
      IntStream acted =
          IntStream.of(at)
              .filter(
                  i ->
                      i >= 0
                          && !(stations.model().queue(i).stock()
                              && feature == Feature.STATE_RATES));
      features.note(
          feature,
          part,
          IntStream.concat(
                  acted, rule.gauges().stream().filter(Gauge::ofQueue).mapToInt(Gauge::index))
              .toArray());
    }
  }
}
