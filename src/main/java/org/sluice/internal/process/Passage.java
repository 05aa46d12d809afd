package org.sluice.internal.process;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Weights;

/**
 * Where the customer in hand has been within an instant. The full queues passed keep a loop of them
 * finite.
 *
 * @param from the queue that they were taken from, or {@link #OUTSIDE}
 * @param completed whether they counted in its throughput
 * @param served whether they come straight from the end of a service
 */
public record Passage(
    int from, boolean completed, boolean served, Set<Integer> skipped, Set<Integer> turnedAway) {
  public static final int OUTSIDE = -1;
  public static final Passage FRESH = new Passage(OUTSIDE, true, false, Set.of(), Set.of());

  private static final int MAX_HOPS = 20_000;
  private static final double NEGLIGIBLE = 1e-17;

  public static Passage after(Removal removal) {
    return removal.carried()
        ? new Passage(
            removal.bag().queues()[0],
            removal.flow() == Flow.THROUGHPUT,
            removal.pick() == Removal.Pick.FINISHED,
            Set.of(),
            Set.of())
        : FRESH;
  }

  public Passage skipping(int queue) {
    return new Passage(from, completed, served, with(skipped, queue), turnedAway);
  }

  public Passage turnedAwayBy(int queue) {
    return new Passage(from, completed, false, skipped, with(turnedAway, queue));
  }

  private static Set<Integer> with(Set<Integer> queues, int queue) {
    if (queues.isEmpty()) {
      return Set.of(queue);
    }
    Set<Integer> more = new HashSet<>(queues);
    more.add(queue);
    return more;
  }

  /** A queue turns a customer away only once: one who is sent back to it leaves. */
  public boolean refuses(int queue) {
    return !turnedAway.isEmpty() && turnedAway.contains(queue);
  }

  /**
   * Where a customer who has just skipped this queue comes out, with the loops through queues
   * already skipped summed away. One who can never come out leaves.
   */
  public Action exit(NetworkProcess process, int queue) {
    Map<Action, Quantity> exits = new LinkedHashMap<>();
    Map<Integer, Action.Choice> known = new HashMap<>();
    Map<Integer, Double> moving = Map.of(queue, 1.0);
    for (int hop = 0; hop < MAX_HOPS && !moving.isEmpty(); hop++) {
      Map<Integer, Double> next = new TreeMap<>();
      boolean direct = hop == 0;
      moving.forEach(
          (at, mass) -> {
            Action.Choice choice = known.computeIfAbsent(at, key -> asChoice(process.exits(key)));
            for (int k = 0; k < choice.options().length; k++) {
              double probability = mass * choice.probabilities()[k];
              if (choice.options()[k] instanceof Action.Offer offer
                  && skipped.contains(offer.queue())) {
                next.merge(offer.queue(), probability, Double::sum);
              } else {
                // The formula of a loop would never end, so only a direct exit keeps its own.
                exits.merge(
                    choice.options()[k],
                    direct ? choice.weights().get(k) : Quantity.of(probability),
                    Quantity::plus);
              }
            }
          });
      next.values().removeIf(mass -> mass < NEGLIGIBLE);
      moving = next;
    }
    Choices choices = new Choices();
    exits.forEach((action, probability) -> choices.add(probability, action));
    return choices.action();
  }

  /** Whether a customer who has just skipped this queue can come to one that was skipped before. */
  public boolean loops(NetworkProcess process, int queue) {
    return Stream.of(asChoice(process.exits(queue)).options())
        .anyMatch(
            option -> option instanceof Action.Offer offer && skipped.contains(offer.queue()));
  }

  private static Action.Choice asChoice(Action action) {
    return action instanceof Action.Choice choice
        ? choice
        : new Action.Choice(Weights.of(List.of(Quantity.ONE)), new Action[] {action});
  }
}
