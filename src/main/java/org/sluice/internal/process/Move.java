package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Effect;

/**
 * One way in which an event can turn some customers into others, whatever its probability. The maps
 * count customers by queue.
 *
 * @param carried the queue of the customer who is moved, or {@link #NOBODY} if those put are new
 * @param needsMore whether it needs more customers present than those that it takes
 */
public record Move(
    Map<Integer, Integer> from, Map<Integer, Integer> to, int carried, boolean needsMore) {
  public static final int NOBODY = -1;

  /**
   * Every move of every event that has a server to fire it at time 0, or at any time if it varies.
   */
  public static List<Move> all(NetworkProcess process) {
    List<Move> moves = new ArrayList<>();
    for (Event event : process.events()) {
      if (staffed(event.intensity(), process.stations())) {
        Removal removal = event.removal();
        boolean waits = removal.pick() == Removal.Pick.WAITING;
        Move start = new Move(counts(removal.bag()), Map.of(), carried(removal, NOBODY), waits);
        event.action().accept(new Walk(process, start, new HashSet<>(), moves));
      }
    }
    return moves;
  }

  private static int carried(Removal removal, int before) {
    return removal.carried() ? removal.bag().queues()[0] : before;
  }

  public static Map<Integer, Integer> counts(Bag bag) {
    Map<Integer, Integer> counts = new TreeMap<>();
    for (int k = 0; k < bag.size(); k++) {
      counts.put(bag.queues()[k], bag.counts()[k]);
    }
    return counts;
  }

  public static Map<Integer, Integer> plus(Map<Integer, Integer> a, Map<Integer, Integer> b) {
    Map<Integer, Integer> sum = new TreeMap<>(a);
    b.forEach((key, count) -> sum.merge(key, count, Integer::sum));
    return sum;
  }

  private static boolean staffed(Intensity intensity, Stations stations) {
    if (intensity instanceof Intensity.Serving serving) {
      return stations.servers(serving.queue()).varies() || stations.places(serving.queue(), 0) > 0;
    }
    return !(intensity instanceof Intensity.Copies copies && copies.servers().is(0));
  }

  /** Follows every option. A skip adds no move: it is a join followed at once by a service. */
  private record Walk(NetworkProcess process, Move move, Set<Integer> turnedAway, List<Move> moves)
      implements Action.Visitor<Boolean> {
    private Boolean go(Move further, Action action) {
      return action.accept(new Walk(process, further, turnedAway, moves));
    }

    private Move putting(int queue, int count) {
      return new Move(move.from, plus(move.to, Map.of(queue, count)), move.carried, move.needsMore);
    }

    private Move taking(Removal removal) {
      Map<Integer, Integer> taken = plus(move.from, counts(removal.bag()));
      return new Move(taken, move.to, carried(removal, move.carried), move.needsMore);
    }

    private Move whenFull() {
      return new Move(move.from, move.to, move.carried, true);
    }

    @Override
    public Boolean leave() {
      return moves.add(move);
    }

    @Override
    public Boolean choice(Action.Choice choice) {
      for (int k = 0; k < choice.options().length; k++) {
        if (choice.probabilities()[k] > 0) {
          go(move, choice.options()[k]);
        }
      }
      return true;
    }

    @Override
    public Boolean branch(Action.If branch) {
      go(move, branch.then());
      boolean neverFails =
          branch.condition() instanceof Condition.HasRoom room
              && !process.stations().limited(room.queue());
      return neverFails || go(move, branch.otherwise());
    }

    @Override
    public Boolean offer(int queue) {
      return turnedAway.contains(queue) ? leave() : go(move, process.admission(queue));
    }

    @Override
    public Boolean join(int queue) {
      return moves.add(putting(queue, 1));
    }

    @Override
    public Boolean admit(Action.Admit admit) {
      go(putting(admit.queue(), admit.count()), admit.then());
      boolean drops =
          admit.then() instanceof Action.Leave
              && move.to.isEmpty()
              && process.stations().limited(admit.queue());
      return drops && moves.add(whenFull());
    }

    @Override
    public Boolean turnAway(Action.TurnAway turnAway) {
      turnedAway.add(turnAway.queue());
      go(whenFull(), turnAway.then());
      return turnedAway.remove(turnAway.queue());
    }

    @Override
    public Boolean skip(int queue) {
      return false;
    }

    @Override
    public Boolean take(Action.Take take) {
      return go(taking(take.removal()), take.then());
    }

    @Override
    public Boolean strike(Action.Strike strike) {
      if (strike.effect() instanceof Effect.Redraw) {
        moves.add(new Move(move.from, Map.of(strike.queue(), 1), NOBODY, true));
      }
      moves.add(taking(Removal.consumed(Bag.one(strike.queue()), Flow.REMOVAL)));
      return leave();
    }

    @Override
    public Boolean dispatch(Action.Dispatch dispatch) {
      IntStream.of(dispatch.queues()).forEach(this::offer);
      return true;
    }

    @Override
    public Boolean steer(Action.Steer steer) {
      Stream.of(steer.options()).forEach(option -> go(move, option));
      return true;
    }

    @Override
    public Boolean send(Action.Send send) {
      return offer(send.target());
    }

    @Override
    public Boolean hold(Action.Hold hold) {
      return join(hold.at() == Action.Hold.UPSTREAM ? hold.bound() : hold.at());
    }
  }
}
