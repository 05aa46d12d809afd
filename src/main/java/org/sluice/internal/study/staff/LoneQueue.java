package org.sluice.internal.study.staff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.marginal.MarginalSolver;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.waits.ArrivalDistribution;
import org.sluice.internal.observe.waits.ArrivalSnapshot;
import org.sluice.internal.observe.waits.Cohorts;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.FirstPassage;
import org.sluice.internal.observe.waits.Occupancy;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.Timetable;
import org.sluice.internal.observe.waits.WaitTimes;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * One queue by itself, as a birth-death chain that can be solved one interval at a time. It is the
 * queue itself where that has only Poisson arrivals and exponential times, and else stands in for
 * it.
 */
final class LoneQueue {
  private static final Tolerance TOLERANCE = new Tolerance(1e-5, 1e-8);
  private static final int CELLS = 12;
  private static final int MAX_STATES = 5_000_000;

  /** What happens in one interval. {@code top} is a length that is hardly ever passed. */
  record Stretch(List<ArrivalSnapshot> snapshots, LengthDistribution end, int top) {}

  final Model model;
  final double[] bounds;
  private final Queue real;
  private final Queue chain;
  private final boolean stays;
  private final boolean waits;

  /** The bounds of the intervals, and the times at which a rate jumps. */
  private final double[] edges;

  /** Customers are followed only as far as the goal needs. */
  LoneQueue(Model network, Queue real, Schedule arrivals, double[] bounds, Goal goal) {
    this.real = real;
    this.bounds = bounds;
    stays = goal.mentions("stay") || (real.target() != null && real.target().ofStay());
    waits = stays || goal.mentions("wait") || !goal.others().isEmpty();
    chain =
        real.edit()
            .arrivals(arrivals, null)
            .service(real.service(), null)
            .patience(null)
            .finishesShift(false)
            .next(Routing.LEAVE)
            .abandon(Quantity.of(real.abandon()), Routing.LEAVE)
            .balk(real.balk(), Routing.LEAVE)
            .deadline(Queue.NO_DEADLINE, Routing.LEAVE)
            .smoothing(Queue.NO_SMOOTHING)
            .build();
    model = network.only(chain);
    List<Schedule> rates = Stream.of(arrivals, real.service()).filter(Schedule::varies).toList();

    edges = union(Timeline.bounds(rates, until()), bounds);
  }

  private static double[] union(double[] some, double[] others) {
    return DoubleStream.concat(DoubleStream.of(some), DoubleStream.of(others))
        .sorted()
        .distinct()
        .toArray();
  }

  int intervals() {
    return bounds.length - 1;
  }

  private double until() {
    return bounds[bounds.length - 1];
  }

  Schedule schedule(int[] plan) {
    return new Steps(
        Arrays.copyOf(bounds, plan.length),
        IntStream.of(plan).asDoubleStream().toArray(),
        Double.POSITIVE_INFINITY);
  }

  /** The distribution at time 0; null if the run starts in a steady state that does not exist. */
  @Nullable LengthDistribution start(int servers) {
    return model.startsSteady()
        ? stationary(chain.arrivals().at(0), chain.service().at(0), servers)
        : Starts.initial(model)[0];
  }

  /**
   * Erlang's formulas, as the steady distribution {@code p(n + 1) = p(n) arrivals admits(n) / d(n +
   * 1)}; null if there is none.
   */
  private @Nullable LengthDistribution stationary(double arrivals, double service, int servers) {
    Doubles logs = new Doubles();
    logs.add(0);
    double top = 0;
    for (int n = 0; logs.last() > top - 25 && arrivals * chain.admits(n) > 0; n++) {
      double leaving = chain.leaving(n + 1, service, servers);
      boolean flat =
          n >= Math.max(servers, chain.speed().flatFrom())
              && chain.abandon() == 0
              && !chain.bounded()
              && !chain.balk().ever();
      if (n > MAX_STATES || (flat && leaving <= arrivals)) {
        return null;
      }
      logs.add(
          logs.last() + Math.log(arrivals * chain.admits(n) / Math.max(leaving, Doubles.TINY)));
      top = Math.max(top, logs.last());
    }
    double highest = top;
    double[] weights =
        DoubleStream.of(logs.toArray()).map(log -> Math.exp(log - highest)).toArray();
    double total = Doubles.sum(weights);
    return LengthDistribution.of(
        0, DoubleStream.of(weights).map(weight -> weight / total).toArray());
  }

  /** The mean number of services that the interval's arrivals would keep going. */
  double load(int interval) {
    double service = average(chain.service(), interval);
    return service > 0 ? average(chain.arrivals(), interval) / service : 0;
  }

  private double average(Schedule rate, int interval) {
    double[] times = observationTimes(interval);
    return IntStream.range(1, times.length)
            .mapToDouble(k -> (times[k] - times[k - 1]) * rate.at((times[k - 1] + times[k]) / 2))
            .sum()
        / (bounds[interval + 1] - bounds[interval]);
  }

  /**
   * The interval as a steady-state calculator sees it: in equilibrium at its average rates. Null if
   * it has none.
   */
  @Nullable Period steady(int interval, int servers) {
    double arrivals = average(chain.arrivals(), interval);
    double service = average(chain.service(), interval);
    LengthDistribution distribution = stationary(arrivals, service, servers);
    if (distribution == null) {
      return null;
    }
    Queue constant =
        chain.edit().service(new Constant(service), null).servers(new Constant(servers)).build();
    double[] flows = {
      arrivals,
      service * distribution.expect(n -> constant.serving(n, servers)),
      arrivals * (1 - distribution.expect(constant::admits)),
      constant.abandon() * distribution.expect(n -> Math.max(0, n - servers)),
      0
    };
    ArrivalSnapshot first = snapshot(constant, bounds[interval], distribution, flows);
    return sum(
        constant, List.of(first, snapshot(constant, bounds[interval + 1], distribution, flows)));
  }

  /** Poisson arrivals see time averages. */
  private static ArrivalSnapshot snapshot(
      Queue queue, double time, LengthDistribution lengths, double[] flows) {
    ArrivalDistribution seen =
        ArrivalDistribution.of(ArrivalSnapshot.admittedFrom(queue, lengths), queue.serversAt(time));
    return ArrivalSnapshot.of(queue, time, lengths::expect, seen, lengths.mean(), flows);
  }

  private double[] observationTimes(int interval) {
    double[] targets = real.target() == null ? new double[0] : new double[] {real.target().limit()};
    return union(
        WaitTimes.of(bounds[interval], bounds[interval + 1], CELLS, bounds, targets),
        edgesOf(interval));
  }

  /** The bounds of the pieces of an interval. */
  private double[] edgesOf(int interval) {
    return Arrays.copyOfRange(
        edges,
        Doubles.floorIndex(edges, bounds[interval]),
        Doubles.floorIndex(edges, bounds[interval + 1]) + 1);
  }

  /** Solves one interval from the distribution at its start. */
  Stretch advance(int interval, LengthDistribution start, int servers) {
    Constant count = new Constant(servers);
    Problem problem =
        Problem.bare(
            new Compiled(model.only(chain.edit().servers(count).build())),
            new double[] {0, until()},
            Settings.rough(TOLERANCE));
    Queue staffed = real.edit().servers(count).build();
    List<ArrivalSnapshot> snapshots = new ArrayList<>();
    double[] flows = new double[Flow.COUNT];
    LengthDistribution[] last = {start};
    int[] top = {0};
    MarginalSolver.stretch(
        problem,
        new LengthDistribution[] {start},
        edgesOf(interval),
        observationTimes(interval),
        (view, time) -> {
          LengthDistribution distribution = view.distribution(0);
          view.flows(0, flows);
          snapshots.add(snapshot(staffed, time, distribution, flows));
          last[0] = distribution;
          top[0] = Math.max(top[0], distribution.reach(1e-7));
        });
    return new Stretch(snapshots, last[0], top[0]);
  }

  /** What those who arrive in a stretch meet, under a plan that may have changed after it. */
  Period measure(Stretch stretch, int[] plan) {
    return sum(real.edit().servers(schedule(plan)).build(), stretch.snapshots);
  }

  private Period sum(Queue staffed, List<ArrivalSnapshot> snapshots) {
    FirstPassage passage =
        new FirstPassage(new Timetable(staffed, until()), Discipline.IN_ORDER, false, stays);
    if (!waits) {
      passage.stopAtTarget();
    }
    Occupancy occupancy = new Occupancy(staffed, staffed.servers(), false, false, new int[0]);
    double[] times = snapshots.stream().mapToDouble(ArrivalSnapshot::time).toArray();
    Cohorts cohorts = new Cohorts(times);
    double[] flows = new double[Flow.COUNT];
    for (int k = 0; k < times.length; k++) {
      ArrivalSnapshot snapshot = snapshots.get(k);
      cohorts.add(k, staffed, snapshot, occupancy, passage.of(snapshot, Double.NaN));
      Doubles.addMultiple(
          flows,
          (times[Math.min(k + 1, times.length - 1)] - times[Math.max(0, k - 1)]) / 2,
          snapshot.flows());
    }
    return cohorts.period(occupancy, times[0], times[times.length - 1], flows);
  }

  /** A time after an interval's end by which the servers no longer matter to its arrivals. */
  double reach(Period period, Goal goal) {
    double target =
        real.target() == null || !goal.mentions("service_level") ? 0 : real.target().limit();
    double longest =
        Stream.of("wait", "stay")
            .filter(
                name -> goal.mentions(name) || (name.equals("wait") && !goal.others().isEmpty()))
            .mapToDouble(period::measure)
            .map(
                mean -> Math.max(period.end() - period.start(), Double.isNaN(mean) ? 0 : 30 * mean))
            .reduce(target, Math::max);
    return period.end() + longest;
  }
}
