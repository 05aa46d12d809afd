package org.sluice.internal.study.staff;

import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.problem.MethodId;

/**
 * Searches for a staffing plan on a {@link LoneQueue}. Each plan that it finds is run on the whole
 * network, and what that shows corrects the next search, until the plan repeats.
 */
final class StaffingSearch {
  private static final int MAX_ROUNDS = 6;
  private static final int MAX_REPAIRS = 30;
  private static final int MAX_TRIMS = 10;
  private static final double AMPLE = 1.5;

  /** With fewer servers than this, one of them makes that much difference. */
  private static final int LARGE = 60;

  private final PlanTrials trials;
  private final Pool pool;
  private final Goal goal;

  StaffingSearch(PlanTrials trials, Pool pool, Goal goal) {
    this.trials = trials;
    this.pool = pool;
    this.goal = goal;
  }

  /** With no duties, servers may come and go at every interval. */
  StaffingPlan find(List<Duty> duties) {
    int[] first = trials.first();
    Roster erlang = !unlike() && duties.isEmpty() ? trials.roster(first) : null;
    PlanSearch search = trials.uncorrected(first);
    Roster needs =
        !duties.isEmpty() && trials.exact()
            ? new Roster(search.solve(), search.periods())
            : needs(first);
    StaffingPlan.Shifts shifts = null;
    Roster plan;
    if (duties.isEmpty() || needs.missing(goal).length > 0) {
      plan = trials.roster(needs.servers());
    } else {
      Optional<Cover> cover = new ShiftSearch(trials, goal, duties, needs).find();
      shifts =
          new StaffingPlan.Shifts(
              needs, cover.orElse(null), Cover.uncovered(duties, needs.servers()));
      plan = trials.roster(cover.map(found -> found.servers(first.length)).orElse(needs.servers()));
    }
    MethodId method = trials.run(plan).best().method();
    boolean tight = !unlike() && pool.group() < 0 && method != MethodId.SIMULATION;
    return new StaffingPlan(
        pool.name(),
        goal,
        plan,
        trials.run(plan),
        erlang,
        tight,
        shifts,
        trials.warnings(plan, shifts == null || shifts.cover() != null));
  }

  private Roster needs(int[] first) {
    Roster latest = trials.roster(first);
    Roster best = null;
    BitSet hopeless = new BitSet();
    Set<Roster> tried = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int round = 0; round < MAX_ROUNDS && hopeless.isEmpty() && tried.add(latest); round++) {
      PlanSearch search =
          trials.alone() && round == 0
              ? trials.uncorrected(latest.servers())
              : trials.corrected(latest);
      latest = trials.roster(search.solve());
      best = cheaper(best, latest);
      IntStream.of(latest.lacking(goal)).filter(search.hopeless()::get).forEach(hopeless::set);
      if (latest.enough(goal) && trials.exact()) {
        break;
      }
    }
    Roster repaired = hopeless.isEmpty() ? repaired(latest) : latest;
    Roster plan = Objects.requireNonNullElse(cheaper(best, repaired), repaired);
    boolean rough = unlike() || trials.run(plan).best().method() == MethodId.SIMULATION;
    return plan.enough(goal) && rough ? trimmed(plan) : plan;
  }

  /** Whether the goal is about something that the lone queue does not have. */
  private boolean unlike() {
    return !goal.others().isEmpty();
  }

  /** The candidate if it has enough servers and saves some; else the best so far. */
  private @Nullable Roster cheaper(@Nullable Roster best, Roster candidate) {
    return candidate.enough(goal) && (best == null || candidate.serverTime() < best.serverTime())
        ? candidate
        : best;
  }

  /**
   * The lone queue can be so unlike the real one that the correction leaves large intervals far
   * above the goal. Those are lowered on the whole network, every other one at a time, by steps
   * that halve when they go too far.
   */
  private Roster trimmed(Roster first) {
    Roster kept = first;
    int[] steps =
        IntStream.of(first.servers())
            .map(servers -> Math.max(unlike() ? Math.min(1, servers) : 0, servers / LARGE))
            .toArray();
    for (int round = 0; round < MAX_TRIMS; round++) {
      int parity = round % 2;
      Roster before = kept;
      int[] lowered =
          IntStream.range(0, steps.length)
              .filter(
                  k ->
                      k % 2 == parity
                          && steps[k] > 0
                          && (unlike() || ample(before.periods().get(k))))
              .toArray();
      int[] servers = kept.servers().clone();
      IntStream.of(lowered).forEach(k -> servers[k] = Math.max(0, servers[k] - steps[k]));
      BitSet failed = new BitSet();
      IntStream.of(trials.roster(servers.clone()).lacking(goal)).forEach(failed::set);
      for (int k : lowered) {
        if (!failed.get(Math.max(0, k - 1), k + 2).isEmpty()) {
          servers[k] = kept.servers()[k];
          steps[k] /= 2;
        }
      }
      kept = trials.roster(servers).enough(goal) ? trials.roster(servers) : kept;
    }
    return kept;
  }

  /** Whether the interval would meet the goal even if it did half as badly again. */
  private boolean ample(Period period) {
    return goal.lacking(
            name ->
                switch (Goal.kind(name)) {
                  case "service_level", "completed" -> 1 - AMPLE * (1 - period.measure(name));
                  case "wait", "abandonment", "loss" -> AMPLE * period.measure(name);
                  default -> period.measure(name);
                })
        .isEmpty();
  }

  /** Adds a server to each interval that the whole network shows to fall short, until none does. */
  private Roster repaired(Roster first) {
    Roster roster = first;
    for (int repair = 0; repair < MAX_REPAIRS && !roster.enough(goal); repair++) {
      int[] servers = roster.servers().clone();
      for (int interval : roster.lacking(goal)) {
        servers[interval] += repair < 3 ? 1 : 1 + servers[interval] / 20;
      }
      roster = trials.roster(servers);
    }
    return roster;
  }
}
