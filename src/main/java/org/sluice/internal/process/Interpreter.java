package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Steps;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;

/** The meaning of every action and condition in a definite state. Each visit gives what follows. */
public final class Interpreter implements Action.Visitor<Action> {
  /** Immediate events that fire this often in one instant are taken to go on for ever. */
  private static final int MAX_FIRINGS = 10_000_000;

  private static final int MAX_REMEMBERED = 10_000;

  /** Immediate events enable each other without end. */
  public record Livelock() implements Fault {}

  private record Skipped(int queue, Set<Integer> skipped) {}

  private final NetworkProcess process;
  private final Stations stations;
  private final Machine machine;
  private final Event[] immediates;
  private final Map<BlockedTransfer, Event> transfers = new HashMap<>();
  private final Action[] admissions;
  private final Map<Skipped, Action> exits = new HashMap<>();
  private final Condition.Visitor<Boolean> answers = new Answers();
  private int[] picked = new int[0];
  private Passage passage = Passage.FRESH;

  /** {@code events} are the process's, of which it keeps the immediate ones. */
  public Interpreter(NetworkProcess process, List<Event> events, Machine machine) {
    this.process = process;
    this.machine = machine;
    stations = process.stations();
    List<Event> guarded = new ArrayList<>();
    for (Event event : events) {
      if (event.intensity() instanceof Intensity.Ready ready) {
        transfers.put(ready.transfer(), event);
      } else if (event.timing() == Event.Timing.IMMEDIATE) {
        guarded.add(event);
      }
    }
    immediates = guarded.toArray(new Event[0]);
    admissions = new Action[process.model().size() + process.model().dispatchers().size()];
  }

  /** Fires an event, and then the immediate ones that this enables. */
  public void fire(Event event) {
    machine.remove(event.removal());
    run(event.removal(), event.action());
    settle();
  }

  /** Fires immediate events until none is enabled, and returns how many. */
  public int settle() {
    int firings = 0;
    for (Event event = enabled(); event != null; event = enabled()) {
      if (++firings > MAX_FIRINGS) {
        throw new Failure(new Livelock());
      }
      machine.remove(event.removal());
      run(event.removal(), event.action());
    }
    return firings;
  }

  private @Nullable Event enabled() {
    BlockedTransfer transfer = machine.ready();
    if (transfer != null) {
      return Objects.requireNonNull(transfers.get(transfer));
    }
    for (Event event : immediates) {
      if (event.guard().accept(answers)) {
        return event;
      }
    }
    return null;
  }

  /** Carries out what follows a removal that has been made. */
  public void run(Removal made, Action first) {
    passage = Passage.after(made);
    Action action = first;
    while (!(action instanceof Action.Leave)) {
      action = action.accept(this);
    }
  }

  @Override
  public Action leave() {
    return Action.LEAVE;
  }

  @Override
  public Action choice(Action.Choice choice) {
    return choice.options()[machine.choose(choice.probabilities())];
  }

  @Override
  public Action branch(Action.If branch) {
    return branch.condition().accept(answers) ? branch.then() : branch.otherwise();
  }

  @Override
  public Action offer(int queue) {
    if (admissions[queue] == null) {
      admissions[queue] = process.admission(queue);
    }
    return passage.refuses(queue) ? Action.LEAVE : admissions[queue];
  }

  @Override
  public Action join(int queue) {
    machine.add(queue, 1);
    return Action.LEAVE;
  }

  @Override
  public Action admit(Action.Admit admit) {
    int admitted = Math.min(admit.count(), stations.room(admit.queue(), machine.lengths()));
    if (admitted < admit.count()) {
      machine.lose(admit.queue(), admit.count() - admitted);
    }
    if (admitted > 0) {
      machine.add(admit.queue(), admitted);
    }
    return admit.then();
  }

  @Override
  public Action turnAway(Action.TurnAway turnAway) {
    machine.lose(turnAway.queue(), 1);
    passage = passage.turnedAwayBy(turnAway.queue());
    return turnAway.then();
  }

  @Override
  public Action skip(int queue) {
    passage = passage.skipping(queue);
    if (exits.size() > MAX_REMEMBERED) {
      exits.clear();
    }
    return exits.computeIfAbsent(
        new Skipped(queue, passage.skipped()), key -> passage.exit(process, queue));
  }

  @Override
  public Action take(Action.Take take) {
    machine.remove(take.removal());
    passage = Passage.after(take.removal());
    return take.then();
  }

  @Override
  public Action strike(Action.Strike strike) {
    machine.strike(strike.queue(), strike.effect());
    return Action.LEAVE;
  }

  @Override
  public Action dispatch(Action.Dispatch dispatch) {
    if (picked.length < dispatch.queues().length) {
      picked = new int[dispatch.queues().length];
    }
    int count = dispatch.picker().candidates(machine.lengths(), picked);
    return offer(picked[count == 1 ? 0 : machine.chooseEvenly(count)]);
  }

  @Override
  public Action hold(Action.Hold hold) {
    if (hold.at() != Action.Hold.UPSTREAM) {
      machine.hold(new BlockedTransfer(BlockedTransfer.Kind.ENTRANCE, hold.at(), hold.bound()));
    } else if (stations.room(hold.bound(), machine.lengths()) > 0) {
      machine.add(hold.bound(), 1);
    } else {
      machine.hold(new BlockedTransfer(BlockedTransfer.Kind.BLOCKED, passage.from(), hold.bound()));
    }
    return Action.LEAVE;
  }

  @Override
  public Action steer(Action.Steer steer) {
    double[] probabilities = new double[steer.options().length];
    Arrays.setAll(probabilities, k -> machine.now(steer.steering().get(k)));
    return steer.options()[machine.choose(probabilities)];
  }

  @Override
  public Action send(Action.Send send) {
    machine.send(send.client());
    return offer(send.target());
  }

  private final class Answers implements Condition.Visitor<Boolean> {
    @Override
    public Boolean present(Bag bag) {
      return bag.copiesIn(machine.lengths()) > 0;
    }

    @Override
    public Boolean hasRoom(int queue) {
      return stations.room(queue, machine.lengths()) > 0;
    }

    @Override
    public Boolean probability(int queue, Profile probability) {
      return machine.probability(probability.at(machine.lengths()[queue], 0));
    }

    @Override
    public Boolean struck(int queue) {
      int[] lengths = machine.lengths();
      Effect.Target target = stations.target(queue, lengths, machine.within());
      return machine.probability(target.probability().applyAsDouble(lengths[queue]));
    }

    @Override
    public Boolean inTime(int queue, double deadline) {
      return machine.stayedWithin(deadline);
    }

    @Override
    public Boolean comes(Condition.Comes comes) {
      return comes.holds(passage);
    }

    @Override
    public Boolean during(Steps turn) {
      return turn.at(machine.within()) > 0;
    }
  }
}
