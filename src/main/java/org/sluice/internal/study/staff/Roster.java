package org.sluice.internal.study.staff;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Analysis;

/** The servers of each interval, and a run of the whole network with them. */
public record Roster(int[] servers, Analysis run) {
  public List<Period> periods() {
    return Objects.requireNonNull(run.best().trajectory().waits()).queues().get(0).periods();
  }

  public double serverTime() {
    return IntStream.range(0, servers.length)
        .mapToDouble(k -> servers[k] * (periods().get(k).end() - periods().get(k).start()))
        .sum();
  }

  /** The intervals that miss the goal. */
  public int[] missing(Goal goal) {
    return IntStream.range(0, servers.length)
        .filter(k -> goal.missed(periods().get(k)::measure).isPresent())
        .toArray();
  }

  boolean enough(Goal goal) {
    return lacking(goal).length == 0;
  }

  /** Those that miss it for lack of servers. */
  int[] lacking(Goal goal) {
    return IntStream.range(0, servers.length)
        .filter(k -> goal.lacking(periods().get(k)::measure).isPresent())
        .toArray();
  }
}
