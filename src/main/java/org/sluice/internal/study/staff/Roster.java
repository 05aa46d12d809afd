package org.sluice.internal.study.staff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Journey;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.StudyFault;

/** The servers of each interval, and what they give. */
public record Roster(int[] servers, List<Period> periods) {
  /** The run reports the pool's members first. */
  static Roster of(int[] servers, Analysis run, Pool pool, Goal goal) {
    List<List<Period>> members = ofMembers(run, pool);
    List<Period> periods = new ArrayList<>();
    for (int k = 0; k < members.get(0).size(); k++) {
      int interval = k;
      Period all =
          members.stream().map(own -> own.get(interval)).reduce(Period::plus).orElseThrow();
      Map<String, Double> others = new HashMap<>();
      for (String name : goal.others()) {
        Stream.of(name, Goal.arrivals(name))
            .forEach(own -> others.put(own, measure(run, own, interval)));
      }
      periods.add(all.with(others));
    }
    return new Roster(servers, periods);
  }

  static List<List<Period>> ofMembers(Analysis run, Pool pool) {
    return waits(run).queues().stream()
        .limit(pool.members().length)
        .map(Experience::periods)
        .toList();
  }

  private static Waits waits(Analysis run) {
    return Objects.requireNonNull(run.best().trajectory().waits());
  }

  /** A percentile is the highest that those who arrive in the interval meet. */
  private static double measure(Analysis run, String name, int interval) {
    String owner = Goal.owner(name);
    int journey = run.model().followed().stream().map(Journey::name).toList().indexOf(owner);
    if (journey >= waits(run).journeys().size()) {
      throw new Failure(new StudyFault.NotFollowed(owner, run.best().method()));
    }
    Experience met =
        journey >= 0
            ? waits(run).journeys().get(journey)
            : waits(run).queues().get(run.model().names(run.problem().reported()).indexOf(owner));
    Period period = met.periods().get(interval);
    String kind = Goal.kind(name);
    if (!kind.startsWith("latency_")) {
      return period.measure(kind);
    }
    double[] times = run.problem().times();
    double[] values = met.curve(Series.named(kind)).values();
    return IntStream.range(0, times.length)
        .filter(
            k -> period.start() <= times[k] && times[k] < period.end() && !Double.isNaN(values[k]))
        .mapToDouble(k -> values[k])
        .max()
        .orElse(Double.NaN);
  }

  public double serverTime() {
    return IntStream.range(0, servers.length)
        .mapToDouble(k -> servers[k] * (periods.get(k).end() - periods.get(k).start()))
        .sum();
  }

  /** Whether nobody arrives in the interval, and nobody is on duty. */
  public boolean closed(int interval) {
    return servers[interval] == 0 && periods.get(interval).measure("arrivals") < Goal.NOBODY;
  }

  /** The intervals that miss the goal. */
  public int[] missing(Goal goal) {
    return IntStream.range(0, servers.length)
        .filter(k -> goal.missed(periods.get(k)::measure).isPresent())
        .toArray();
  }

  boolean enough(Goal goal) {
    return lacking(goal).length == 0;
  }

  /** Those that miss it for lack of servers. */
  int[] lacking(Goal goal) {
    return IntStream.range(0, servers.length)
        .filter(k -> goal.lacking(periods.get(k)::measure).isPresent())
        .toArray();
  }
}
