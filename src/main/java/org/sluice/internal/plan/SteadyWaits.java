package org.sluice.internal.plan;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Law;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.observe.waits.Fates;
import org.sluice.internal.observe.waits.FirstPassage;
import org.sluice.internal.observe.waits.Occupancy;
import org.sluice.internal.observe.waits.Seen;
import org.sluice.internal.observe.waits.Sighting;
import org.sluice.internal.observe.waits.Timetable;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The waits of one queue at rest; NaN where one does not exist.
 *
 * @param exact whether the service level is exact, as well as the means
 */
public record SteadyWaits(
    double waitMean, double stay, double serviceLevel, double occupancy, boolean exact) {
  private static final SteadyWaits NONE =
      new SteadyWaits(Double.NaN, Double.NaN, Double.NaN, Double.NaN, false);

  /** For each of these queues; empty if there are too many. */
  public static List<SteadyWaits> of(Steady steady, int[] reported) {
    Compiled frozen = steady.frozen();
    if (reported.length > Problem.MOST_DETAILED) {
      return List.of();
    }
    boolean rests =
        steady.regime() == Steady.Regime.EQUILIBRIUM || steady.regime() == Steady.Regime.SATURATED;
    if (!rests || Closures.SUPPORT.refusal(frozen.features()).isPresent()) {
      return Collections.nCopies(reported.length, NONE);
    }
    return Work.attempt(
            Double.POSITIVE_INFINITY,
            () -> {
              Drift drift = new Drift(frozen.coupling());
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
    Law law = drift.law(index);
    int servers = queue.serversAt(0);
    boolean plain =
        queue.speed().equals(Speed.STEADY) && Discipline.of(frozen, index) == Discipline.IN_ORDER;
    double inService =
        plain ? throughput / queue.service().at(0) : law.expect(n -> Math.min(n, servers));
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
    boolean exact =
        steady.open() && steady.basis() instanceof Basis.Proved && Discipline.exact(frozen, index);
    Sighting sighting =
        Sighting.of(
            queue,
            0,
            law::expect,
            Seen.of(Sighting.admittedFrom(queue, law), servers),
            mean,
            flows);
    double leaving =
        throughput + flows[Flow.ABANDONMENT.index()] + Math.max(0, flows[Flow.REMOVAL.index()]);
    // Little's law gives the mean, to which an approximate law is fitted.
    double delay = leaving > 0 ? mean / leaving : 1 / queue.service().at(0);
    if (!exact && plain && queue.abandon() == 0 && servers < Queue.UNLIMITED) {
      sighting =
          sighting.with(
              delay * servers * queue.service().at(0)
                  - sighting.seen().expect(n -> Math.max(n + 1, servers)),
              sighting.hazard());
    }
    Fates fates =
        new FirstPassage(
                new Timetable(queue, 1), Discipline.of(frozen, index), occupancy.shared(), true)
            .of(sighting, delay);
    double admitted = queue.skips() ? 1 : 1 - steady.queues().full()[index];
    double level =
        (exact || queue.balk().ever()
                ? Math.max(sighting.admitted(), queue.skips() ? 1 : 0)
                : admitted)
            * fates.meets(queue.target());
    return new SteadyWaits(fates.start().mean(), fates.served().mean(), level, share, exact);
  }
}
