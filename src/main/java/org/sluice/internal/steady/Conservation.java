package org.sluice.internal.steady;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Clock;
import org.sluice.internal.process.Mechanics;
import org.sluice.internal.util.Words;

/**
 * What a network conserves, and so which states it can reach.
 *
 * <p>Some queues are <em>resources</em>, and a customer anywhere else is made of whatever moves can
 * turn it into: nothing if it can leave, one east circuit if it is a voice call. If every move
 * keeps that composition, the reachable states are exactly those with the initial totals, since
 * each of them reduces to the one state with everything back in the resources.
 */
final class Conservation {
  /** {@code reduces} is false for a move that needs a longer queue than its {@code from}. */
  private record Move(Map<Integer, Integer> from, Map<Integer, Integer> to, boolean reduces) {}

  private final Mechanics mechanics;
  private final Model model;
  private final Equilibrium equilibrium;
  private final List<Move> moves = new ArrayList<>();
  private final Map<Integer, Map<Integer, Integer>> compositions = new HashMap<>();

  Conservation(Mechanics mechanics, Equilibrium equilibrium) {
    this.mechanics = mechanics;
    this.model = mechanics.model();
    this.equilibrium = equilibrium;
    mechanics.forEachClock(
        clock -> {
          boolean stopped =
              clock.kind() == Clock.Kind.SERVICE
                  ? mechanics.places(clock.index(), 0) == 0
                  : clock.kind() == Clock.Kind.FIRING
                      && model.transitions().get(clock.index()).servers().is(0);
          if (!stopped) {
            collect(
                counts(mechanics.taken(clock)),
                clock.action(),
                clock.kind() != Clock.Kind.ABANDONMENT);
          }
        });
    dropUnreachable();
    for (int i = 0; i < model.size(); i++) {
      if (equilibrium.saturated(i)) {
        compositions.put(i, Map.of());
      }
    }
    for (reduce(); compositions.size() < model.size(); reduce()) {
      int resource = nextResource();
      compositions.put(resource, Map.of(resource, 1));
    }
  }

  static Map<Integer, Integer> counts(Bag bag) {
    Map<Integer, Integer> counts = new TreeMap<>();
    for (int k = 0; k < bag.size(); k++) {
      counts.put(bag.queues()[k], bag.counts()[k]);
    }
    return counts;
  }

  static Map<Integer, Integer> plus(Map<Integer, Integer> a, Map<Integer, Integer> b) {
    Map<Integer, Integer> sum = new TreeMap<>(a);
    b.forEach((key, count) -> sum.merge(key, count, Integer::sum));
    return sum;
  }

  private void collect(Map<Integer, Integer> from, Action action, boolean reduces) {
    if (action instanceof Action.Choice choice) {
      for (int k = 0; k < choice.options().length; k++) {
        if (choice.probabilities()[k] > 0) {
          collect(from, choice.options()[k], reduces);
        }
      }
      return;
    }
    if (action instanceof Action.Join join) {
      moves.add(new Move(from, Map.of(join.queue(), 1), reduces));
      if (drops(join.queue())) {
        moves.add(new Move(from, Map.of(), false));
      }
      return;
    }
    if (action instanceof Action.Strike strike) {
      collect(plus(from, Map.of(strike.queue(), 1)), Action.LEAVE, reduces);
    } else if (action instanceof Action.Pull pull) {
      collect(plus(from, Map.of(pull.queue(), 1)), pull.then(), reduces);
    } else if (action instanceof Action.Force force) {
      moves.add(new Move(plus(from, counts(force.force())), counts(force.put()), reduces));
      if (force.force().size() == 0) {
        return;
      }
    }
    moves.add(new Move(from, Map.of(), reduces));
  }

  private boolean drops(int queue) {
    return !model.queue(queue).skips()
        && (model.queue(queue).bounded()
            || mechanics.groupsAmong(new int[] {queue}).stream().anyMatch(Group::bounded));
  }

  /** Queues that never hold anyone set off nothing, and hold nothing of worth. */
  private void dropUnreachable() {
    Set<Integer> reached =
        IntStream.range(0, model.size())
            .filter(i -> model.queue(i).initial() > 0)
            .boxed()
            .collect(Collectors.toCollection(HashSet::new));
    for (boolean grew = true; grew; Collections.reverse(moves)) {
      grew = false;
      for (Move move : moves) {
        grew |= reached.containsAll(move.from.keySet()) && reached.addAll(move.to.keySet());
      }
    }
    moves.removeIf(move -> !reached.containsAll(move.from.keySet()));
    IntStream.range(0, model.size())
        .filter(i -> !reached.contains(i))
        .forEach(i -> compositions.put(i, Map.of()));
  }

  private boolean live(int queue) {
    return equilibrium.means()[queue] > 1e-10;
  }

  /** The one customer that a move takes, besides those that the outside keeps supplying; or -1. */
  private int sole(Move move) {
    int sole = -1;
    for (Map.Entry<Integer, Integer> part : move.from.entrySet()) {
      if (!live(part.getKey()) || !Map.of().equals(compositions.get(part.getKey()))) {
        if (sole >= 0 || part.getValue() > 1) {
          return -1;
        }
        sole = part.getKey();
      }
    }
    return move.reduces ? sole : -1;
  }

  private void reduce() {
    for (boolean grew = true; grew; Collections.reverse(moves)) {
      grew = false;
      for (Move move : moves) {
        int queue = sole(move);
        if (queue >= 0
            && !compositions.containsKey(queue)
            && compositions.keySet().containsAll(move.to.keySet())) {
          compositions.put(queue, of(move.to));
          grew = true;
        }
      }
    }
  }

  /**
   * Prefers a queue that holds customers for good, is never taken alone, and is put with others.
   */
  private int nextResource() {
    Set<Integer> alone = moves.stream().map(this::sole).collect(Collectors.toSet());
    Set<Integer> bundled =
        moves.stream()
            .map(Move::to)
            .filter(to -> to.values().stream().mapToInt(Integer::intValue).sum() > 1)
            .flatMap(to -> to.keySet().stream())
            .collect(Collectors.toSet());
    return IntStream.range(0, model.size())
        .filter(i -> !compositions.containsKey(i))
        .boxed()
        .min(
            Comparator.comparingInt(
                i ->
                    (live(i) ? 0 : 4)
                        + (alone.contains(i) ? 2 : 0)
                        + (bundled.contains(i) ? 0 : 1)))
        .orElseThrow();
  }

  /** The resources in one customer of this queue. */
  Map<Integer, Integer> of(int queue) {
    return requireNonNull(compositions.get(queue));
  }

  Map<Integer, Integer> of(Map<Integer, Integer> customers) {
    Map<Integer, Integer> total = new TreeMap<>();
    customers.forEach(
        (queue, count) ->
            of(queue)
                .forEach((resource, each) -> total.merge(resource, count * each, Integer::sum)));
    return total;
  }

  boolean closed() {
    return compositions.values().stream().anyMatch(composition -> !composition.isEmpty());
  }

  boolean kept() {
    return moves.stream().allMatch(move -> of(move.from).equals(of(move.to)));
  }

  /** Why the reachable states are not those with the initial totals, or the empty text. */
  String breach() {
    for (Move move : moves) {
      Map<Integer, Integer> before = of(move.from);
      if (!before.equals(of(move.to))) {
        int resource = plus(before, of(move.to)).keySet().iterator().next();
        return "the lengths that "
            + Words.quote(model.queue(resource).name())
            + " can reach are neither free nor fixed by a conserved total";
      }
    }
    boolean fractional =
        IntStream.range(0, model.size())
            .anyMatch(i -> !of(i).isEmpty() && model.queue(i).initial() % 1 != 0);
    return fractional ? "a closed part starts with a length that is not a whole number" : "";
  }
}
