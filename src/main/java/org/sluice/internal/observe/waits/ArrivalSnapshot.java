package org.sluice.internal.observe.waits;

import java.util.function.IntToDoubleFunction;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Flow;

/**
 * One queue at one time, as far as the fate of an arrival depends on it.
 *
 * @param flows in the order of {@link Flow}
 * @param admitted the share of those who come that get in
 * @param behind the rate at which others come, whether or not they get in
 * @param signals the rate at which signals strike
 * @param extra work that stands ahead besides whole services, in services: what is left of those
 *     that have begun, where they are not exponential
 * @param hazard the rate at which each customer present leaves
 */
public record ArrivalSnapshot(
    double time,
    ArrivalDistribution seen,
    double mean,
    double busy,
    double[] flows,
    double admitted,
    double behind,
    double signals,
    double extra,
    double hazard) {
  private static final double NOBODY = 1e-9;

  /** Below this mean, Little's law is 0 / 0. */
  private static final double NEARLY_EMPTY = 1e-6;

  /** The expectation of a function of the length. */
  public interface Expectation {
    double of(IntToDoubleFunction function);
  }

  /**
   * {@code distribution} is that of the length at this time, which has this mean or stands in for
   * it.
   */
  public static ArrivalSnapshot of(
      Queue queue,
      double time,
      Expectation distribution,
      ArrivalDistribution seen,
      double mean,
      double[] flows) {
    int servers = queue.serversAt(time);
    double room = queue.bounded() || queue.balk().ever() ? distribution.of(queue::admits) : 1;
    double offered = flows[Flow.ARRIVALS.index()];
    double joining = Math.max(0, offered - flows[Flow.LOSS.index()]);
    double removal = flows[Flow.REMOVAL.index()];
    Distribution duration = queue.serviceTime();
    double residual =
        duration == null
            ? 0
            : (duration.variability() - 1) / 2 * seen.expect(n -> n >= servers ? 1 : 0);
    double leaving =
        flows[Flow.THROUGHPUT.index()] + flows[Flow.ABANDONMENT.index()] + Math.max(0, removal);
    boolean general = duration != null || queue.interarrivalTime() != null;
    return new ArrivalSnapshot(
        time,
        seen,
        mean,
        distribution.of(n -> Math.min(n, servers)),
        flows.clone(),
        offered > NOBODY && !queue.skips() ? joining / offered : room,
        room > NOBODY ? joining / room : offered,
        signals(queue, distribution, flows),
        residual + (general ? mean - distribution.of(n -> n) : 0),
        mean > NEARLY_EMPTY ? leaving / mean : Double.NaN);
  }

  static double signals(Queue queue, Expectation distribution, double[] flows) {
    double removal = flows[Flow.REMOVAL.index()];
    return removal > NOBODY
        ? removal / Math.max(NOBODY, distribution.of(queue::signalProbability))
        : 0;
  }

  /**
   * What an arrival finds if it comes whatever the length. At a queue that is always full it is
   * last.
   */
  public static LengthDistribution admittedFrom(Queue queue, LengthDistribution distribution) {
    if (!queue.bounded() && !queue.balk().ever()) {
      return distribution;
    }
    int full =
        Math.min(queue.capacity(), queue.balk().ever() ? queue.balk().flatFrom() : Queue.UNLIMITED);
    return distribution.expect(queue::admits) < NEARLY_EMPTY
        ? LengthDistribution.of(Math.max(0, full - 1), new double[] {1})
        : distribution.weighted(queue::admits);
  }

  double flow(Flow flow) {
    return Math.max(0, flows[flow.index()]);
  }

  ArrivalSnapshot with(ArrivalDistribution other) {
    return new ArrivalSnapshot(
        time, other, mean, busy, flows, admitted, behind, signals, extra, hazard);
  }

  public ArrivalSnapshot with(double newExtra, double newHazard) {
    return new ArrivalSnapshot(
        time, seen, mean, busy, flows, admitted, behind, signals, newExtra, newHazard);
  }

  /** With the number who have a server, where the distribution of the length does not give it. */
  public ArrivalSnapshot occupying(double occupied) {
    return new ArrivalSnapshot(
        time, seen, mean, occupied, flows, admitted, behind, signals, extra, hazard);
  }
}
