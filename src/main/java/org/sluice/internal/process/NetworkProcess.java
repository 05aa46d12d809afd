package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;

/**
 * A model as a stochastic process. Its state is the queues' lengths and some {@link Block blocks},
 * and it moves by {@link Event events}. Every method reads the network through this.
 */
public final class NetworkProcess {
  private final Stations stations;
  private final Lowering[] lowerings;

  /** Those whose feature the model uses, which alone may change an admission or an exit. */
  private final Lowering[] active;

  private final Features features;
  private final List<Block> blocks = new ArrayList<>();
  private final Consumer<Block> addBlock = blocks::add;

  public NetworkProcess(Stations stations, List<Lowering> lowerings) {
    this.stations = stations;
    this.lowerings = lowerings.toArray(new Lowering[0]);
    features = new Features(stations.model());
    BitSet used = new BitSet();
    for (int i = 0; i <= stations.model().size(); i++) {
      declare(i, used);
    }
    active = used.stream().mapToObj(lowerings::get).toArray(Lowering[]::new);
  }

  /** Asks each lowering about one queue or, after the last, about the other parts. */
  private void declare(int i, BitSet used) {
    Queue queue = i < model().size() ? model().queue(i) : null;
    for (int k = 0; k < lowerings.length; k++) {
      long before = features.notes();
      if (queue == null) {
        lowerings[k].declare(features, addBlock);
      } else {
        lowerings[k].declare(i, queue, features, addBlock);
      }
      if (features.notes() > before) {
        used.set(k);
      }
    }
  }

  public Model model() {
    return stations.model();
  }

  public Stations stations() {
    return stations;
  }

  public Features features() {
    return features;
  }

  public <B extends Block> List<B> blocks(Class<B> kind) {
    return blocks.stream().filter(kind::isInstance).map(kind::cast).distinct().toList();
  }

  public List<Event> events() {
    List<Event> events = new ArrayList<>();
    forEachEvent(events::add);
    return events;
  }

  public List<BlockedTransfer> transfers() {
    List<BlockedTransfer> transfers = new ArrayList<>();
    if (features.holds()) {
      for (Event event : events()) {
        if (event.intensity() instanceof Intensity.Ready ready) {
          transfers.add(ready.transfer());
        }
      }
    }
    return transfers;
  }

  /** Visits every event that can fire, without holding them all. */
  public void forEachEvent(Consumer<Event> visitor) {
    Consumer<Event> live =
        event -> {
          if (!event.rate().is(0)) {
            visitor.accept(event);
          }
        };
    for (Lowering lowering : lowerings) {
      lowering.events(this, live);
    }
  }

  /** Every rate and count that changes with time. */
  public List<Schedule> schedules() {
    if (!features.uses(Feature.SCHEDULE)) {
      return List.of();
    }
    Set<Schedule> found = new LinkedHashSet<>(model().schedules());
    forEachEvent(event -> found.add(event.rate()));
    found.addAll(model().counts());
    return found.stream().filter(Schedule::timed).toList();
  }

  /**
   * How a queue or a dispatcher admits a customer. By default a queue lets in all who fit, and
   * loses the rest.
   */
  public Action admission(int target) {
    Action admission = target < model().size() ? byRoom(target) : Action.LEAVE;
    for (Lowering lowering : active) {
      admission = lowering.admission(target, admission);
    }
    return admission;
  }

  private Action byRoom(int queue) {
    Action join = new Action.Join(queue);
    Action drop = new Action.TurnAway(queue, Action.LEAVE);
    Action withRoom = join;
    Action whenFull = drop;
    for (Lowering lowering : active) {
      withRoom = lowering.withRoom(queue, withRoom);
      whenFull = lowering.whenFull(queue, whenFull);
    }
    return withRoom == join && whenFull == drop
        ? new Action.Admit(queue, 1, Action.LEAVE)
        : new Action.If(new Condition.HasRoom(queue), withRoom, whenFull);
  }

  /** The choice of ways to go on from the queue: its `next`, and any that features add. */
  public Action exits(int queue) {
    if (model().queue(queue).next().steered()) {
      return Choices.route(model().queue(queue).next());
    }
    Choices exits = new Choices().add(model().queue(queue).next());
    for (Lowering lowering : active) {
      lowering.exits(queue, exits);
    }
    return exits.action();
  }

  public Action afterService(int queue) {
    Action action = exits(queue);
    for (Lowering lowering : active) {
      action = lowering.afterService(queue, action);
    }
    return action;
  }
}
