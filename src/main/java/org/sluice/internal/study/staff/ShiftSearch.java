package org.sluice.internal.study.staff;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Finds the cheapest shifts whose transient result meets the goal. It covers what each interval
 * needs. Shifts leave some intervals with servers to spare, and their neighbours may then need
 * fewer, so it covers those lower needs too, and raises any that a run shows to be too low. This
 * follows Ingolfsson, Campello, Wu and Cabral, "Combining integer programming and the randomization
 * method to schedule employees" (2010).
 */
final class ShiftSearch {
  private static final int MAX_ROUNDS = 12;
  private static final int MAX_RELAXATIONS = 3;

  private final PlanTrials trials;
  private final Goal goal;
  private final List<Duty> duties;
  private final int[] needs;
  private final int[] most;

  ShiftSearch(PlanTrials trials, Goal goal, List<Duty> duties, Roster needs) {
    this.trials = trials;
    this.goal = goal;
    this.duties = duties;
    this.needs = needs.servers();
    most = needs.periods().stream().mapToInt(goal::most).toArray();
  }

  Optional<Cover> find() {
    Optional<Cover> best = below(Double.POSITIVE_INFINITY, needs.clone(), trials::trial);
    for (int round = 0; round < MAX_RELAXATIONS && best.isPresent(); round++) {
      int[] least = trials.least(best.get().servers(needs.length), needs);
      Optional<Cover> cheaper = below(best.get().cost(), least, trials::trial);
      if (cheaper.isEmpty()) {
        break;
      }
      best = cheaper;
    }
    // A run has the last word, since it may differ from a trial in the last digits.
    return best.flatMap(
        cover -> {
          int[] servers = cover.servers(needs.length);
          return trials.roster(servers).missing(goal).length == 0
              ? Optional.of(cover)
              : below(Double.POSITIVE_INFINITY, servers, trials::roster);
        });
  }

  /**
   * Covers the floors, which it raises where the goal is missed, for as long as that costs less.
   */
  private Optional<Cover> below(double cost, int[] floors, Function<int[], Roster> outcome) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Cover cover = Cover.cheapest(duties, floors, most).orElse(null);
      if (cover == null || cover.cost() >= cost * (1 - 1e-9)) {
        break;
      }
      Roster roster = outcome.apply(cover.servers(floors.length));
      if (roster.missing(goal).length == 0) {
        return Optional.of(cover);
      }
      for (int k : roster.missing(goal)) {
        if (goal.lacking(roster.periods().get(k)::measure).isPresent()) {
          floors[k] = roster.servers()[k] + 1;
        } else {
          most[k] = roster.servers()[k] - 1;
        }
      }
    }
    return Optional.empty();
  }
}
