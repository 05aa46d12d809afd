package org.sluice.internal.plan;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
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
import org.sluice.internal.observe.waits.FirstPassage;
import org.sluice.internal.observe.waits.Occupancy;
import org.sluice.internal.observe.waits.PassageTimes;
import org.sluice.internal.observe.waits.Timetable;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Claim;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Support;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The waits of one queue in the steady state; NaN where one does not exist.
 *
 * @param exact whether the service level is exact, as well as the means
 */
public record SteadyWaits(
    double waitMean, double stay, double serviceLevel, double occupancy, boolean exact) {
  /** This many sojourn times are as good as for ever. */
  private static final double FOR_GOOD = 1000;

  private static final SteadyWaits NONE =
      new SteadyWaits(Double.NaN, Double.NaN, Double.NaN, Double.NaN, false);

  /** For each of these queues; empty if there are too many. */
  public static List<SteadyWaits> of(Steady steady, int[] reported) {
    if (reported.length > Problem.MAX_DETAILED) {
      return List.of();
    }
    Support known =
        Closures.SUPPORT.and(
            Feature.ORDER,
            Feature.WEIGHTS,
            Feature.LIMIT,
            Feature.BLOCK,
            Feature.BLOCK_BY_SEVERAL,
            Feature.FORK);
    List<SteadyWaits> none = Collections.nCopies(reported.length, NONE);
    return (steady.stable() || steady.regime() == Steady.Regime.SATURATED)
            && known.refusal(steady.frozen().features()).isEmpty()
        ? Work.attempt(Double.POSITIVE_INFINITY, () -> derive(steady, reported)).orElse(none)
        : none;
  }

  /**
   * Whether an exact steady state leaves in doubt a service level, or a mean wait that Little's law
   * does not give.
   */
  static boolean needRuns(Steady steady, int[] reported) {
    Compiled frozen = steady.frozen();
    List<SteadyWaits> waits = of(steady, reported);
    return IntStream.range(0, waits.size())
        .anyMatch(
            k -> {
              Queue queue = frozen.model().queue(reported[k]);
              return !waits.get(k).exact()
                  && (queue.target() != null
                      || queue.abandon() > 0
                      || frozen.features().at(Feature.BLOCK, reported[k])
                      || queue.entrance()
                      || queue.fork());
            });
  }

  /** The fluid closure gives each queue a distribution with its steady mean. */
  private static List<SteadyWaits> derive(Steady steady, int[] reported) {
    double[] shown = steady.queues().mean();
    double[] means = steady.fluid().means().clone();
    Arrays.setAll(
        means,
        i -> Double.isFinite(shown[i]) ? shown[i] - steady.model().queue(i).floor() : means[i]);
    Drift drift = new Drift(steady.frozen().table());
    drift.setTime(0, 0);
    drift.close(means, ParallelLoop.ALONE);
    return IntStream.of(reported)
        .mapToObj(i -> new Station(steady, drift, i, means[i]).waits())
        .toList();
  }

  /** One queue in the steady state. */
  private static final class Station {
    final Steady steady;
    final Compiled frozen;
    final int index;
    final Queue queue;
    final Occupancy occupancy;
    final LengthDistribution lengths;
    final double mean;
    final double throughput;
    final double[] flows = new double[Flow.COUNT];

    Station(Steady steady, Drift drift, int index, double mean) {
      this.steady = steady;
      this.index = index;
      this.mean = mean;
      frozen = steady.frozen();
      queue = frozen.model().queue(index);
      occupancy = Occupancy.of(frozen.stations(), index);
      lengths = drift.distribution(index);
      throughput = steady.queues().throughput()[index];
      drift.flows(index, flows);
    }

    SteadyWaits waits() {
      Discipline discipline = Discipline.of(frozen, index);
      int servers = queue.serversAt(0);
      double service = queue.service().at(0);
      boolean simple = queue.speed().equals(Speed.STEADY) && discipline == Discipline.IN_ORDER;
      double inService = simple ? throughput / service : lengths.expect(n -> Math.min(n, servers));
      double occupied = occupancy.utilisation(0, occupancy.busy(0, inService, throughput));
      boolean saturated = steady.queues().saturated()[index];
      if (frozen.counts(index) || saturated || !Double.isFinite(steady.queues().mean()[index])) {
        double level = queue.target() != null && saturated ? 0 : Double.NaN;
        return new SteadyWaits(Double.NaN, Double.NaN, level, occupied, steady.exact());
      }
      if (frozen.holds()) {
        flowsFromThroughput();
      }
      if (discipline == Discipline.BLOCKED) {
        return blocked();
      }
      boolean exact =
          steady.open()
              && steady.basis() instanceof Basis.Proved
              && Discipline.exact(frozen, index);
      ArrivalSnapshot snapshot =
          snapshot(
              0, ArrivalDistribution.of(ArrivalSnapshot.admittedFrom(queue, lengths), servers));
      double leaving =
          throughput + flows[Flow.ABANDONMENT.index()] + Math.max(0, flows[Flow.REMOVAL.index()]);
      // Little's law gives the mean, to which an approximate distribution is fitted.
      double delay = leaving > 0 ? mean / leaving : 1 / service;
      if (!exact && simple && queue.abandon() == 0 && servers < Queue.UNLIMITED) {
        double services = snapshot.found().expect(n -> Math.max(n + 1, servers));
        snapshot = snapshot.with(delay * servers * service - services, snapshot.hazard());
      }
      PassageTimes passage =
          new FirstPassage(new Timetable(queue, 1), discipline, occupancy.shared(), true)
              .of(snapshot, delay);
      double admitted =
          exact || queue.balk().ever() ? snapshot.admitted() : 1 - steady.queues().full()[index];
      return of(passage, queue.skips() ? 1 : admitted, occupied, exact);
    }

    ArrivalSnapshot snapshot(double time, ArrivalDistribution seen) {
      return ArrivalSnapshot.of(queue, time, lengths::expect, seen, mean, flows);
    }

    SteadyWaits of(PassageTimes passage, double admitted, double occupied, boolean exact) {
      double level = admitted * passage.meets(queue.target());
      return new SteadyWaits(
          passage.start().mean(), passage.served().mean(), level, occupied, exact);
    }

    /** With blocking the drift alone has no flows, so they are worked back from the throughput. */
    void flowsFromThroughput() {
      flows[Flow.THROUGHPUT.index()] = throughput;
      flows[Flow.ABANDONMENT.index()] = queue.abandon() * waiting();
      double joining = throughput + flows[Flow.ABANDONMENT.index()] + flows[Flow.REMOVAL.index()];
      double lost =
          queue.fork() || queue.blocks() || queue.skips() ? 0 : steady.queues().full()[index];
      flows[Flow.ARRIVALS.index()] = lost < 1 ? joining / (1 - lost) : joining;
      flows[Flow.LOSS.index()] = flows[Flow.ARRIVALS.index()] - joining;
    }

    double waiting() {
      if (queue.fork() || queue.entrance()) {
        return mean;
      }
      double pace = queue.service().at(0) * queue.speed().at(Math.max(1, mean));
      return frozen.stations().poolOf(index) == null
          ? lengths.expect(n -> Math.max(0, n - queue.serversAt(0)))
          : Math.max(0, mean - throughput / pace);
    }

    /** The waits of customers who compete with others for servers or places. */
    SteadyWaits blocked() {
      Steady.Columns all = steady.queues();
      Claim claim = Claim.of(frozen.stations(), index, 0);
      Group pool = frozen.stations().poolOf(index);
      double rivals =
          IntStream.of(claim.rivals()).mapToDouble(i -> all.mean()[i]).sum()
              + (queue.entrance() ? mean : 0);
      LineDistribution.Shape shape =
          pool != null
              ? LineDistribution.ofServers(frozen.model(), pool, 0, 0)
              : LineDistribution.ofPlaces(
                  frozen.stations(), claim.rivals(), claim.places(), Queue.UNLIMITED, 0);
      double full = Double.isFinite(rivals) ? new LineDistribution(shape).fit(rivals, 1).full() : 1;
      double served =
          throughput
              + IntStream.of(claim.rivals())
                  .filter(i -> i != index)
                  .distinct()
                  .mapToDouble(i -> all.throughput()[i])
                  .sum();
      WaitingLine line = new WaitingLine(waiting(), full, 2 * served);
      double forGood = FOR_GOOD * (mean + 1) / (flows[Flow.ARRIVALS.index()] + Doubles.TINY);
      ArrivalDistribution none = ArrivalDistribution.always(0);
      List<ArrivalSnapshot> snapshots = List.of(snapshot(0, none), snapshot(forGood, none));
      PassageTimes passage =
          new BlockedWaits(
                  new Timetable(queue, 1), snapshots, List.of(line, line), /* startsSteady= */ true)
              .passage(0);
      double busy = queue.entrance() ? occupancy.inside(i -> all.mean()[i]) : mean - waiting();
      return of(
          passage, snapshots.get(0).admitted(), occupancy.utilisation(0, Math.max(0, busy)), false);
    }
  }
}
