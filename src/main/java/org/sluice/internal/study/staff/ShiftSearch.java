package org.sluice.internal.study.staff;

import java.util.List;
import java.util.Optional;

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

  /** Shifts, and a run with them. */
  record Found(Cover cover, Roster roster) {}

  private final StaffingSearch search;
  private final Goal goal;
  private final List<Duty> duties;
  private final int[] most;

  ShiftSearch(StaffingSearch search, Goal goal, List<Duty> duties, Roster needs) {
    this.search = search;
    this.goal = goal;
    this.duties = duties;
    most = needs.periods().stream().mapToInt(goal::most).toArray();
  }

  Optional<Found> find(int[] needs) {
    Optional<Found> best = below(Double.POSITIVE_INFINITY, needs.clone());
    for (int round = 0; round < MAX_RELAXATIONS && best.isPresent(); round++) {
      Optional<Found> cheaper =
          below(best.get().cover.cost(), search.least(best.get().roster, needs));
      if (cheaper.isEmpty()) {
        break;
      }
      best = cheaper;
    }
    return best;
  }

  /** Covers the needs, which it raises where the goal is missed, for as long as that costs less. */
  private Optional<Found> below(double cost, int[] needs) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Cover cover = Cover.cheapest(duties, needs, most).orElse(null);
      if (cover == null || cover.cost() >= cost * (1 - 1e-9)) {
        break;
      }
      Roster roster = search.roster(cover.servers(needs.length));
      if (roster.missing(goal).length == 0) {
        return Optional.of(new Found(cover, roster));
      }
      for (int k : roster.missing(goal)) {
        if (goal.lacking(roster.periods().get(k)::measure).isPresent()) {
          needs[k] = roster.servers()[k] + 1;
        } else {
          most[k] = roster.servers()[k] - 1;
        }
      }
    }
    return Optional.empty();
  }
}
