package org.sluice.internal.study.staff;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Caveats;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Supply;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Doubles;

/** Tries plans on the whole network, and keeps a {@link LoneQueue} that stands in for it. */
final class PlanTrials {
  /** A decision here rests on single intervals, so it gets this many times the usual work. */
  private static final double WORK = 6;

  /** Keeps the ratio of two small measures near 1. */
  private static final double FLOOR = 1e-3;

  /** With any of these a queue is no birth-death chain of its own. */
  private static final List<Feature> NOT_ALONE =
      List.of(
          Feature.INTERARRIVAL_TIME,
          Feature.REPLAY,
          Feature.GROUPS,
          Feature.LIMIT,
          Feature.BLOCK,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.OBSERVING_DISPATCH);

  private final Compiled compiled;
  private final Pool pool;
  private final Goal goal;
  private final double[] bounds;
  private final double[] times;
  private final boolean alone;
  private final Map<List<Integer>, Roster> rosters = new HashMap<>();
  private final IdentityHashMap<Roster, Analysis> runs = new IdentityHashMap<>();
  private Request request;
  private LoneQueue lone;

  /** What each interval reaches if nobody waits for these servers; empty if that is not needed. */
  private final List<Period> ideal;

  PlanTrials(Compiled compiled, Pool pool, Goal goal, Request asked, double[] bounds) {
    this.compiled = compiled;
    this.pool = pool;
    this.goal = goal;
    this.bounds = bounds;
    int index = pool.members()[0];
    Queue queue = compiled.model().queue(index);
    times = Problem.grid(asked.until(), Math.max(asked.points(), 4 * bounds.length - 3));
    Schedule shifts = new Steps(new double[] {0}, new double[] {1}, 1);
    alone =
        goal.others().isEmpty()
            && !Supply.of(compiled.process()).routedTo()[index]
            && Discipline.exact(compiled, index)
            && !compiled.uses(Feature.TRANSITIONS)
            && !compiled.uses(Feature.FORK)
            && !queue.edit().servers(shifts).build().finishesShift()
            && NOT_ALONE.stream().noneMatch(feature -> compiled.features().at(feature, index));
    List<MethodId> methods =
        asked.methods().isEmpty() && alone ? List.of(MethodId.MARGINAL) : asked.methods();
    request = asked.by(methods, Effort.DECISION.times(WORK));
    lone = lone(queue.nominal(), queue.arrivals());
    Roster unlimited = alone ? null : roster(new int[0], new Constant(Queue.UNLIMITED));
    ideal = unlimited == null ? List.of() : unlimited.periods();
    if (unlimited != null) {
      learnArrivals(unlimited);
    }
  }

  private LoneQueue lone(Queue queue, Schedule arrivals) {
    return new LoneQueue(compiled.model(), queue, arrivals.nominal(), bounds, goal);
  }

  /** Whether the lone queue gives what a run does. */
  boolean exact() {
    return alone && request.methods().equals(List.of(MethodId.MARGINAL));
  }

  /** What a plan gives, without a run if the lone queue can tell. */
  Roster trial(int[] servers) {
    return exact() ? new Roster(servers, uncorrected(servers).periods()) : roster(servers);
  }

  /** The fewest that each interval could have, up to its need, if the others kept their servers. */
  int[] least(int[] servers, int[] needs) {
    return (exact() ? uncorrected(servers) : corrected(roster(servers))).least(needs);
  }

  boolean alone() {
    return alone;
  }

  /** Erlang's plan, if the goal is one that his formulas know; else a rule of thumb. */
  int[] first() {
    return goal.others().isEmpty() ? PlanSearch.erlang(lone, goal) : PlanSearch.squareRoot(lone);
  }

  /** A search from a plan that was run, corrected by that run. */
  PlanSearch corrected(Roster roster) {
    PlanSearch.Correction correction = correction(roster);
    return new PlanSearch(lone, goal, correction, roster.servers());
  }

  List<Finding> warnings(Roster plan, boolean shown) {
    List<Finding> warnings =
        Caveats.ofStudy(compiled, run(plan).best().method(), run(plan).accuracy());
    // A plan says nothing of the long run.
    warnings.remove(LongRunFinding.Doubt.MEASURES_ASSUME_LAST_RATES);
    stranded(plan).filter(own -> shown).ifPresent(warnings::add);
    return warnings;
  }

  PlanSearch uncorrected(int[] servers) {
    return new PlanSearch(lone, goal, PlanSearch.UNCORRECTED, servers);
  }

  /** The first interval that has no servers for the customers who are still there. */
  private Optional<Finding> stranded(Roster plan) {
    double[] means = total(run(plan).best().trajectory().means()::column);
    IntToDoubleFunction present =
        k -> means[Doubles.floorIndex(times, Timeline.justAfter(bounds[k]))];
    return IntStream.range(0, plan.servers().length)
        .filter(k -> plan.servers()[k] == 0 && present.applyAsDouble(k) > 0.5)
        .<Finding>mapToObj(
            k -> new StudyFinding.Strands(compiled.model(), bounds[k], present.applyAsDouble(k)))
        .findFirst();
  }

  /**
   * The ratio between the whole network's measures and the lone queue's, under one plan. The lone
   * queue knows nothing of a journey or another queue. What such a measure misses of its ideal is
   * taken to grow as the lone queue's wait does.
   */
  private PlanSearch.Correction correction(Roster roster) {
    if (!alone) {
      learnArrivals(roster);
    }
    List<Period> own = uncorrected(roster.servers()).periods();
    return (interval, measure, period) -> {
      double real = roster.periods().get(interval).measure(measure);
      if (Goal.owner(measure).isEmpty()) {
        // What is missing from a service level shrinks towards 0, as the other measures do.
        double best = Goal.share(measure) ? 1 : 0;
        double value = period.measure(measure);
        double ratio = ratio(real - best, own.get(interval).measure(measure) - best);
        return Double.isFinite(ratio) ? best + (value - best) * ratio : value;
      }
      double best = ideal.get(interval).measure(measure);
      double growth = ratio(period.measure("wait"), own.get(interval).measure("wait"));
      boolean empty = period.measure("arrivals") < Goal.NOBODY;
      return empty || Goal.kind(measure).equals("arrivals") ? real : best + (real - best) * growth;
    };
  }

  private static double ratio(double one, double other) {
    double floor = FLOOR * Math.max(Math.abs(one), Math.abs(other)) + Doubles.TINY;
    return (Math.abs(one) + floor) / (Math.abs(other) + floor);
  }

  /** The sum over the pool's members of a series. */
  private double[] total(IntFunction<double[]> ofMember) {
    double[] total = new double[times.length];
    IntStream.range(0, pool.members().length)
        .forEach(m -> Doubles.addMultiple(total, 1, ofMember.apply(m)));
    return total;
  }

  /** The lone queue gets what the network was seen to offer, less what signals took away. */
  private void learnArrivals(Roster roster) {
    Trajectory result = run(roster).best().trajectory();
    double[] offered = total(Objects.requireNonNull(result.series().get(Series.ARRIVALS))::column);
    Doubles starts = new Doubles();
    Doubles rates = new Doubles();
    for (Period period : roster.periods()) {
      // Each half of an interval has its part of the interval's total, by the rates inside it.
      double half = (period.end() - period.start()) / 2;
      double[] shape = new double[2];
      Arrays.setAll(
          shape,
          part ->
              Doubles.TINY
                  + offered[
                      Math.max(
                          0, Doubles.floorIndex(times, period.start() + (part + 0.75) * half))]);
      double total = Math.max(0, period.measure("arrivals") - period.measure("removal"));
      for (int part = 0; part < shape.length; part++) {
        starts.add(period.start() + part * half);
        rates.add(total * shape[part] / Doubles.sum(shape) / half);
      }
    }
    lone =
        lone(
            pool.merged(Roster.ofMembers(run(roster), pool)),
            new Steps(starts.toArray(), rates.toArray(), Double.POSITIVE_INFINITY));
  }

  /** What a run of the whole network gives under a plan. */
  Roster roster(int[] servers) {
    return rosters.computeIfAbsent(
        IntStream.of(servers).boxed().toList(), key -> roster(servers, lone.schedule(servers)));
  }

  private Roster roster(int[] servers, Schedule schedule) {
    Analysis run = run(schedule);
    Roster roster = Roster.of(servers, run, pool, goal);
    runs.put(roster, run);
    return roster;
  }

  Analysis run(Roster roster) {
    return Objects.requireNonNull(runs.get(roster));
  }

  /** Simulations after the first have as many runs, so that plans share their random numbers. */
  private Analysis run(Schedule servers) {
    Model whole = pool.staffed(servers);
    Model staffed =
        alone
            ? lone.model.only(lone.model.queue(0).edit().servers(servers).build())
            : goal.others().isEmpty() ? whole.withoutJourneys() : whole;
    Analysis analysis = Analysis.of(new Compiled(staffed), request, times);
    if (servers.varies() && analysis.best().method() == MethodId.SIMULATION) {
      request = request.by(List.of(MethodId.SIMULATION), request.effort()).with(analysis.pinned());
    }
    return analysis;
  }
}
