package org.sluice.internal.plan;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.closure.LineDistribution;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.observe.waits.ArrivalDistribution;
import org.sluice.internal.observe.waits.ArrivalSnapshot;
import org.sluice.internal.observe.waits.BlockedWaits;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.Fates;
import org.sluice.internal.observe.waits.FirstPassage;
import org.sluice.internal.observe.waits.Occupancy;
import org.sluice.internal.observe.waits.Standing;
import org.sluice.internal.observe.waits.Timetable;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Claim;
import org.sluice.internal.process.Flow;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The waits of one queue at rest; NaN where one does not exist.
 *
 * @param exact whether the service level is exact, as well as the means
 */
public record SteadyWaits(
    double waitMean, double stay, double serviceLevel, double occupancy, boolean exact) {
  /** This many stays are as good as for ever. */
  private static final double FOR_GOOD = 1000;

  private static final SteadyWaits NONE =
      new SteadyWaits(Double.NaN, Double.NaN, Double.NaN, Double.NaN, false);

  /** For each of these queues; empty if there are too many. */
  public static List<SteadyWaits> of(Steady steady, int[] reported) {
    Compiled frozen = steady.frozen();
    if (reported.length > Problem.MAX_DETAILED) {
      return List.of();
    }
    boolean rests =
        steady.regime() == Steady.Regime.EQUILIBRIUM || steady.regime() == Steady.Regime.SATURATED;
    if (!rests
        || Closures.SUPPORT
            .and(
                Feature.ORDER,
                Feature.WEIGHTS,
                Feature.LIMIT,
                Feature.BLOCK,
                Feature.BLOCK_BY_SEVERAL,
                Feature.FORK)
            .refusal(frozen.features())
            .isPresent()) {
      return Collections.nCopies(reported.length, NONE);
    }
    return Work.attempt(
            Double.POSITIVE_INFINITY,
            () -> {
              Drift drift = new Drift(frozen.table());
              double[] means = steady.fluid().means().clone();
              Arrays.setAll(
                  means,
                  i ->
                      Double.isFinite(steady.queues().mean()[i])
                          ? steady.queues().mean()[i] - frozen.model().queue(i).floor()
                          : means[i]);
              drift.setTime(0, 0);
              drift.close(means, ParallelLoop.ALONE);
              return IntStream.of(reported).mapToObj(i -> of(steady, drift, i, means[i])).toList();
            })
        .orElse(Collections.nCopies(reported.length, NONE));
  }

  private static SteadyWaits of(Steady steady, Drift drift, int index, double mean) {
    Compiled frozen = steady.frozen();
    Queue queue = frozen.model().queue(index);
    Occupancy occupancy = Occupancy.of(frozen.stations(), index);
    double throughput = steady.queues().throughput()[index];
    LengthDistribution distribution = drift.distribution(index);
    int servers = queue.serversAt(0);
    boolean plain =
        queue.speed().equals(Speed.STEADY) && Discipline.of(frozen, index) == Discipline.IN_ORDER;
    double inService =
        plain ? throughput / queue.service().at(0) : distribution.expect(n -> Math.min(n, servers));
    double share = occupancy.share(0, occupancy.busy(0, inService, throughput));
    if (frozen.counts(index)
        || steady.queues().saturated()[index]
        || !Double.isFinite(steady.queues().mean()[index])) {
      return new SteadyWaits(
          Double.NaN,
          Double.NaN,
          queue.target() != null && steady.queues().saturated()[index] ? 0 : Double.NaN,
          share,
          steady.exact());
    }
    double[] flows = new double[Flow.COUNT];
    drift.flows(index, flows);
    if (frozen.holds()) {
      flowsOf(steady, index, distribution, mean, flows);
    }
    if (Discipline.of(frozen, index) == Discipline.HELD) {
      return held(steady, index, distribution, flows, occupancy);
    }
    boolean exact =
        steady.open() && steady.basis() instanceof Basis.Proved && Discipline.exact(frozen, index);
    ArrivalSnapshot snapshot =
        ArrivalSnapshot.of(
            queue,
            0,
            distribution::expect,
            ArrivalDistribution.of(ArrivalSnapshot.admittedFrom(queue, distribution), servers),
            mean,
            flows);
    double leaving =
        throughput + flows[Flow.ABANDONMENT.index()] + Math.max(0, flows[Flow.REMOVAL.index()]);
    // Little's law gives the mean, to which an approximate distribution is fitted.
    double delay = leaving > 0 ? mean / leaving : 1 / queue.service().at(0);
    if (!exact && plain && queue.abandon() == 0 && servers < Queue.UNLIMITED) {
      snapshot =
          snapshot.with(
              delay * servers * queue.service().at(0)
                  - snapshot.seen().expect(n -> Math.max(n + 1, servers)),
              snapshot.hazard());
    }
    Fates fates =
        new FirstPassage(
                new Timetable(queue, 1), Discipline.of(frozen, index), occupancy.shared(), true)
            .of(snapshot, delay);
    double admitted = queue.skips() ? 1 : 1 - steady.queues().full()[index];
    double level =
        (exact || queue.balk().ever()
                ? Math.max(snapshot.admitted(), queue.skips() ? 1 : 0)
                : admitted)
            * fates.meets(queue.target());
    return new SteadyWaits(fates.start().mean(), fates.served().mean(), level, share, exact);
  }

  /**
   * Where customers are held the drift alone has no flows, so they are worked back from the
   * throughput.
   */
  private static void flowsOf(
      Steady steady, int index, LengthDistribution distribution, double mean, double[] flows) {
    Queue queue = steady.model().queue(index);
    double throughput = steady.queues().throughput()[index];
    flows[Flow.THROUGHPUT.index()] = throughput;
    flows[Flow.ABANDONMENT.index()] = queue.abandon() * waiting(steady, index, distribution, mean);
    double joining = throughput + flows[Flow.ABANDONMENT.index()] + flows[Flow.REMOVAL.index()];
    double lost =
        queue.fork() || queue.blocks() || queue.skips() ? 0 : steady.queues().full()[index];
    flows[Flow.ARRIVALS.index()] = lost < 1 ? joining / (1 - lost) : joining;
    flows[Flow.LOSS.index()] = flows[Flow.ARRIVALS.index()] - joining;
  }

  private static double waiting(
      Steady steady, int index, LengthDistribution distribution, double mean) {
    Queue queue = steady.model().queue(index);
    if (queue.fork() || queue.entrance()) {
      return mean;
    }
    return steady.frozen().stations().poolOf(index) == null
        ? distribution.expect(n -> Math.max(0, n - queue.serversAt(0)))
        : Math.max(
            0,
            mean
                - steady.queues().throughput()[index]
                    / (queue.service().at(0) * queue.speed().at(Math.max(1, mean))));
  }

  private static SteadyWaits held(
      Steady steady,
      int index,
      LengthDistribution distribution,
      double[] flows,
      Occupancy occupancy) {
    Compiled frozen = steady.frozen();
    Queue queue = frozen.model().queue(index);
    double mean = steady.queues().mean()[index];
    double waiting = waiting(steady, index, distribution, mean);
    Claim claim = Claim.of(frozen.stations(), index, 0);
    Group pool = frozen.stations().poolOf(index);
    double rivals =
        IntStream.of(claim.rivals()).mapToDouble(i -> steady.queues().mean()[i]).sum()
            + (queue.entrance() ? mean : 0);
    LineDistribution.Shape shape =
        pool != null
            ? LineDistribution.ofServers(frozen.model(), pool, 0, 0)
            : LineDistribution.ofPlaces(
                frozen.stations(), claim.rivals(), claim.places(), Queue.UNLIMITED, 0);
    double probability =
        Double.isFinite(rivals) ? new LineDistribution(shape).fit(rivals, 1).full() : 1;
    double turnover =
        2
            * IntStream.concat(IntStream.of(claim.rivals()), IntStream.of(index))
                .distinct()
                .mapToDouble(i -> steady.queues().throughput()[i])
                .sum();
    Standing standing = new Standing(waiting, probability, turnover);
    List<ArrivalSnapshot> sightings =
        DoubleStream.of(0, FOR_GOOD * (mean + 1) / (flows[Flow.ARRIVALS.index()] + Doubles.TINY))
            .mapToObj(
                time ->
                    ArrivalSnapshot.of(
                        queue,
                        time,
                        distribution::expect,
                        ArrivalDistribution.always(0),
                        mean,
                        flows))
            .toList();
    Fates fates =
        new BlockedWaits(
                frozen,
                new Timetable(queue, 1),
                sightings,
                List.of(standing, standing),
                /* atRest= */ true)
            .fates(0);
    return new SteadyWaits(
        fates.start().mean(),
        fates.served().mean(),
        sightings.get(0).admitted() * fates.meets(queue.target()),
        occupancy.share(0, mean - waiting),
        false);
  }
}
