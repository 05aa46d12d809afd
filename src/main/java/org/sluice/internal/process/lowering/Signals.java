package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Replay;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Speed;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Choices;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Profile;
import org.sluice.internal.process.Removal;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Ints;

/**
 * `signals` and `signal_effect`: arrivals that take customers away, move them, or redraw a length.
 */
final class Signals implements Lowering {
  /** The probability that a signal removes a customer under `signal_effect: speed`. */
  private record Hit(Queue queue) implements Profile {
    @Override
    public Kind kind() {
      return Kind.STRUCK;
    }

    @Override
    public double at(int length, double within) {
      return queue.signalProbability(length);
    }

    @Override
    public int affineFrom(double within) {
      return queue.speed().flatFrom();
    }
  }

  private final Stations stations;
  private final Model model;

  /** The signals from outside, and then those from each queue. */
  private final Buckets bySource;

  Signals(Stations stations) {
    this.stations = stations;
    model = stations.model();
    Ints sources = new Ints();
    for (Signal signal : model.signals()) {
      sources.add(signal.from() + 1);
    }
    bySource = Buckets.of(sources, model.size() + 1);
  }

  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    features.noteIf(queue.signalsBySpeed(), Feature.SIGNALS_BY_SPEED, i);
  }

  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (Signal signal : model.signals()) {
      int to = signal.to();
      features.noteIf(true, Feature.SIGNALS, to);
      features.noteIf(true, signal.effect().feature(), to);
      features.noteIf(signal.move().size() > 0, Feature.MOVE, to);
      features.noteIf(signal.rate().timed(), Feature.SCHEDULE, to);
      features.noteIf(signal.rate() instanceof Replay, Feature.REPLAY, to);
      features.noteIf(
          byGroupSpeed(to),
          atServicePace(signal) ? Feature.SIGNALS_AT_SERVICE_PACE : Feature.SIGNALS_BY_GROUP_SPEED,
          to);
      if (signal.effect() instanceof Effect.Redraw) {
        blocks.accept(new Block.BusyProbability(to));
      }
    }
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (int k = 0; k < bySource.start()[1]; k++) {
      Signal signal = model.signals().get(bySource.items()[k]);
      events.accept(Event.stream(signal.rate(), send(signal)));
    }
  }

  @Override
  public void exits(int queue, Choices exits) {
    for (int k = bySource.start()[queue + 1]; k < bySource.start()[queue + 2]; k++) {
      Signal signal = model.signals().get(bySource.items()[k]);
      exits.add(signal.p(), send(signal));
    }
  }

  private boolean byGroupSpeed(int queue) {
    return model.queue(queue).signalsBySpeed()
        && stations.groupsAmong(new int[] {queue}).stream()
            .anyMatch(
                group ->
                    !group.speed().equals(Speed.STEADY) || model.queue(queue).signalsByShare());
  }

  /** Whether the signal removes one customer, just as often as the queue's own server would. */
  private boolean atServicePace(Signal signal) {
    return signal.effect().equals(Batch.ONE)
        && model.queue(signal.to()).servers().is(1)
        && stations.groupsAmong(new int[] {signal.to()}).stream()
            .noneMatch(
                group ->
                    (group.staffed() && !model.queue(signal.to()).signalsByShare())
                        || group.speed().greatest() > 1);
  }

  private Action send(Signal signal) {
    int to = signal.to();
    if (byGroupSpeed(to) && signal.effect().equals(Batch.ONE)) {
      return remove(new Condition.Struck(to), signal);
    }
    if (signal.move().size() == 0) {
      return new Action.Strike(to, signal.effect());
    }
    Queue target = model.queue(to);
    Condition hits =
        target.signalsBySpeed()
            ? new Condition.Probability(to, new Hit(target))
            : new Condition.Present(Bag.one(to));
    return remove(hits, signal);
  }

  private static Action remove(Condition hits, Signal signal) {
    return new Action.If(
        hits,
        new Action.Take(
            Removal.one(signal.to(), Flow.REMOVAL, Removal.Pick.LAST),
            Choices.route(signal.move())),
        Action.LEAVE);
  }
}
