package org.sluice.internal.steady;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.Move;
import org.sluice.internal.process.NetworkProcess;

/**
 * What a network conserves, and so which states it can reach.
 *
 * <p>Some queues are <em>resources</em>, and a customer anywhere else is made of whatever moves can
 * turn it into: nothing if it can leave, one east circuit if it is a voice call. If every move
 * keeps that composition, the reachable states are exactly those with the initial totals, since
 * each of them reduces to the one state with everything back in the resources.
 */
final class Conservation {
  private static final double DRAINED = 1e-10;

  private final Model model;
  private final Equilibrium equilibrium;
  private final List<Move> moves;
  private final Map<Integer, Map<Integer, Integer>> compositions = new HashMap<>();

  Conservation(NetworkProcess process, Equilibrium equilibrium) {
    this.model = process.model();
    this.equilibrium = equilibrium;
    moves = Move.all(process);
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
        grew |= reached.containsAll(move.from().keySet()) && reached.addAll(move.to().keySet());
      }
    }
    moves.removeIf(move -> !reached.containsAll(move.from().keySet()));
    IntStream.range(0, model.size())
        .filter(i -> !reached.contains(i))
        .forEach(i -> compositions.put(i, Map.of()));
  }

  private boolean live(int queue) {
    return equilibrium.means()[queue] > DRAINED;
  }

  /** The one customer that a move takes, besides those that the outside keeps supplying; or -1. */
  private int sole(Move move) {
    int sole = -1;
    for (Map.Entry<Integer, Integer> part : move.from().entrySet()) {
      if (!live(part.getKey()) || !Map.of().equals(compositions.get(part.getKey()))) {
        if (sole >= 0 || part.getValue() > 1) {
          return -1;
        }
        sole = part.getKey();
      }
    }
    return move.needsMore() ? -1 : sole;
  }

  private void reduce() {
    for (boolean grew = true; grew; Collections.reverse(moves)) {
      grew = false;
      for (Move move : moves) {
        int queue = sole(move);
        if (queue >= 0
            && !compositions.containsKey(queue)
            && compositions.keySet().containsAll(move.to().keySet())) {
          compositions.put(queue, of(move.to()));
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
    return moves.stream().allMatch(move -> of(move.from()).equals(of(move.to())));
  }

  /** Why the reachable states are not those with the initial totals, if they are not. */
  Optional<Basis> breach() {
    for (Move move : moves) {
      Map<Integer, Integer> before = of(move.from());
      if (!before.equals(of(move.to()))) {
        int resource = Move.plus(before, of(move.to())).keySet().iterator().next();
        return Optional.of(
            new Basis.Broken(Basis.Breach.NOT_CONSERVED, model.queue(resource).name()));
      }
    }
    boolean fractional =
        IntStream.range(0, model.size())
            .anyMatch(i -> !of(i).isEmpty() && model.queue(i).initial() % 1 != 0);
    return Basis.Breach.FRACTIONAL_POPULATION.when(fractional, model.name());
  }
}
