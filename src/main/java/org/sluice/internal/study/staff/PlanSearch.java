package org.sluice.internal.study.staff;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.util.Ceiling;

/**
 * Finds a plan from which no interval can spare a server: it raises the earliest interval that
 * falls short until none does, and then lowers whichever it can. A change is followed only as far
 * as the distribution of the length still differs.
 */
final class PlanSearch {
  static final Correction UNCORRECTED = (interval, measure, lone) -> lone.measure(measure);

  private static final int MAX_SERVERS = (int) Ceiling.SERVERS.most();

  /** Two distributions this close, in total probability, have the same future. */
  private static final double SAME = 2e-5;

  /** Turns what the lone queue gives for one interval into what the real one would. */
  interface Correction {
    double of(int interval, String measure, Period lone);
  }

  private final LoneQueue queue;
  private final Goal goal;
  private final Correction correction;
  private int[] plan;
  private LoneQueue.@Nullable Stretch[] stretches;
  private final double[] reaches;

  /** The intervals that fall short however many servers they have. */
  private final BitSet hopeless = new BitSet();

  PlanSearch(LoneQueue queue, Goal goal, Correction correction, int[] first) {
    this.queue = queue;
    this.goal = goal;
    this.correction = correction;
    plan = first.clone();
    stretches = new LoneQueue.Stretch[plan.length];
    reaches = new double[plan.length];
  }

  /**
   * For each interval, the fewest servers that meet the goal in a steady state of its own rates.
   */
  static int[] erlang(LoneQueue queue, Goal goal) {
    return IntStream.range(0, queue.intervals()).map(k -> erlang(queue, goal, k)).toArray();
  }

  /** The load and its square root, after Halfin and Whitt (1981), as a start for any goal. */
  static int[] squareRoot(LoneQueue queue) {
    return IntStream.range(0, queue.intervals())
        .mapToDouble(queue::load)
        .mapToInt(load -> load < 1e-6 ? 0 : (int) Math.ceil(load + Math.sqrt(load)))
        .toArray();
  }

  private static int erlang(LoneQueue queue, Goal goal, int interval) {
    double load = queue.load(interval);
    Ceiling.SERVERS.require(load);
    int ample = ample(goal, load + 8 * Math.sqrt(load) + 8);
    IntPredicate enough =
        servers -> {
          Period period = queue.steady(interval, servers);
          return period != null && goal.lacking(period::measure).isEmpty();
        };
    return least((int) Math.min(ample, Math.ceil(load)), ample, enough);
  }

  /** The most servers worth trying, if nobody would wait with this many. */
  private static int ample(Goal goal, double servers) {
    return goal.mentions("occupancy", "servers")
        ? MAX_SERVERS
        : (int) Math.min(MAX_SERVERS, servers);
  }

  /** The least count that is enough, searching out from a guess; {@code most} if none is. */
  static int least(int guess, int most, IntPredicate enough) {
    int low = -1;
    int high = guess;
    if (enough.test(guess)) {
      for (int step = 1; low < 0 && high > 0; step *= 2) {
        int lower = Math.max(0, high - step);
        if (enough.test(lower)) {
          high = lower;
        } else {
          low = lower;
        }
      }
    } else {
      int step = 1;
      do {
        low = high;
        high = Math.min(most, high + step);
        step *= 2;
      } while (high < most && !enough.test(high));
    }
    while (high - low > 1) {
      int middle = (low + high) / 2;
      if (enough.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  int[] solve() {
    for (int interval = 0; interval < plan.length; interval++) {
      raise(interval);
    }
    int[] steps = new int[plan.length];
    Arrays.fill(steps, 1);
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int interval = 0; interval < plan.length; interval++) {
        boolean lowered =
            plan[interval] > 0
                && !hopeless.get(interval)
                && lower(interval, Math.min(plan[interval], steps[interval]));
        changed |= lowered || steps[interval] > 1;
        steps[interval] = lowered ? 2 * steps[interval] : 1;
      }
    }
    return plan;
  }

  /** The fewest that each interval could have, up to its need, if the others kept their servers. */
  int[] least(int[] needs) {
    periods();
    int[] given = plan;
    LoneQueue.@Nullable Stretch[] solved = stretches;
    int[] least = new int[needs.length];
    for (int interval = 0; interval < needs.length; interval++) {
      meets(interval, solved[interval], given);
      least[interval] = Math.min(needs[interval], given[interval]);
      // Only servers to spare nearby can have lowered a need.
      boolean helped =
          IntStream.rangeClosed(interval - 1, interval + 1)
              .anyMatch(k -> k >= 0 && k < needs.length && given[k] > needs[k]);
      while (helped
          && least[interval] > 0
          && given[interval] <= needs[interval] + 1
          && lower(interval, plan[interval] - least[interval] + 1)) {
        least[interval]--;
      }
      plan = given;
      stretches = solved;
    }
    return least;
  }

  BitSet hopeless() {
    return hopeless;
  }

  /** What the lone queue gives for each interval under the plan. */
  List<Period> periods() {
    for (int interval = 0; interval < plan.length; interval++) {
      stretches[interval] =
          stretches[interval] == null ? advance(interval, plan, stretches) : stretches[interval];
    }
    return Stream.of(stretches)
        .map(stretch -> queue.measure(Objects.requireNonNull(stretch), plan))
        .toList();
  }

  /** Null if the run starts in a steady state that does not exist. */
  private LoneQueue.@Nullable Stretch advance(
      int interval, int[] counts, LoneQueue.@Nullable Stretch[] known) {
    LengthDistribution start =
        interval == 0 ? queue.start(counts[0]) : Objects.requireNonNull(known[interval - 1]).end();
    return start == null ? null : queue.advance(interval, start, counts[interval]);
  }

  private boolean meets(int interval, LoneQueue.@Nullable Stretch stretch, int[] counts) {
    if (stretch == null) {
      return false;
    }
    Period period = queue.measure(stretch, counts);
    reaches[interval] = Math.max(reaches[interval], queue.reach(period, goal));
    return goal.lacking(name -> correction.of(interval, name, period)).isEmpty();
  }

  /**
   * Gives an interval enough. If its own servers cannot help, those that its customers meet later
   * are raised too.
   */
  private void raise(int interval) {
    int first = plan[interval];
    int[] before = plan.clone();
    for (boolean later : new boolean[] {false, true}) {
      Map<Integer, LoneQueue.@Nullable Stretch> tried = new HashMap<>();
      IntPredicate enough =
          servers -> {
            plan = with(before, interval, servers, later);
            LoneQueue.Stretch stretch =
                tried.computeIfAbsent(servers, count -> advance(interval, plan, stretches));
            stretches[interval] = stretch;
            return meets(interval, stretch, plan);
          };
      if (enough.test(first)) {
        return;
      }
      LoneQueue.Stretch now = stretches[interval];
      int ample = ample(goal, now == null ? 2 * queue.load(interval) + 20 : now.top() + 1);
      IntPredicate more = servers -> servers > first && enough.test(servers);
      if (enough.test(least(first + 1, Math.max(ample, first + 1), more))) {
        return;
      }
    }
    hopeless.set(interval);
  }

  private int[] with(int[] counts, int interval, int servers, boolean later) {
    int[] changed = counts.clone();
    changed[interval] = servers;
    for (int next = interval + 1;
        later && next < changed.length && queue.bounds[next] < reaches[interval];
        next++) {
      changed[next] = Math.max(changed[next], servers);
    }
    return changed;
  }

  /** Takes servers from an interval, if every interval that this touches still meets the goal. */
  private boolean lower(int interval, int by) {
    int[] counts = with(plan, interval, plan[interval] - by, false);
    LoneQueue.@Nullable Stretch[] changed = stretches.clone();
    for (int next = interval; next < plan.length; next++) {
      LoneQueue.Stretch stretch = advance(next, counts, changed);
      changed[next] = stretch;
      if (stretch == null || !(hopeless.get(next) || meets(next, stretch, counts))) {
        return false;
      }
      for (int earlier = 0; next == interval && earlier < interval; earlier++) {
        boolean touched = reaches[earlier] > queue.bounds[interval] && !hopeless.get(earlier);
        if (touched && !meets(earlier, changed[earlier], counts)) {
          return false;
        }
      }
      if (apart(stretch.end(), Objects.requireNonNull(stretches[next]).end()) < SAME) {
        break;
      }
    }
    plan = counts;
    stretches = changed;
    return true;
  }

  private static double apart(LengthDistribution one, LengthDistribution other) {
    return IntStream.rangeClosed(
            Math.min(one.low(), other.low()), Math.max(one.high(), other.high()))
        .mapToDouble(n -> Math.abs(one.at(n) - other.at(n)))
        .sum();
  }
}
