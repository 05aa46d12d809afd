package org.sluice.internal.observe.waits;

import java.util.function.IntToDoubleFunction;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Flow;

/**
 * What a customer who arrives at {@code time} finds: the queue-length distribution, the admission
 * probability, and the current rates.
 *
 * @param busy the mean number in service
 * @param flows in the order of {@link Flow}
 * @param admitted the probability of being admitted
 * @param behind the rate at which others come, whether or not they are admitted
 * @param signals the rate at which signals strike
 * @param extra the work ahead besides whole services, in services: the excess of the residual
 *     service times over exponential ones
 * @param hazard the rate at which each customer present leaves
 */
public record ArrivalSnapshot(
    double time,
    ArrivalDistribution found,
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
      ArrivalDistribution found,
      double mean,
      double[] flows) {
    // Where a rule sets the servers, those in service are counted and this only scales the rest.
    int servers = (int) Math.min(queue.servers().nominal().at(time), Queue.UNLIMITED);
    double room = queue.bounded() || queue.balk().ever() ? distribution.of(queue::admits) : 1;
    double offered = flows[Flow.ARRIVALS.index()];
    double joining = Math.max(0, offered - flows[Flow.LOSS.index()]);
    double removal = flows[Flow.REMOVAL.index()];
    Distribution duration = queue.serviceTime();
    double residual =
        duration == null
            ? 0
            : (duration.variability() - 1) / 2 * found.expect(n -> n >= servers ? 1 : 0);
    double leaving =
        flows[Flow.THROUGHPUT.index()] + flows[Flow.ABANDONMENT.index()] + Math.max(0, removal);
    boolean general = duration != null || queue.interarrivalTime() != null;
    return new ArrivalSnapshot(
        time,
        found,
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
   * What an admitted customer finds if arrivals see time averages (PASTA). At a queue that is
   * always full the customer takes the last place.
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

  /** The fraction of those who leave that are served, and not removed by a signal. */
  double spared() {
    double removed = flow(Flow.REMOVAL);
    return removed > 0 ? flow(Flow.THROUGHPUT) / (flow(Flow.THROUGHPUT) + removed) : 1;
  }

  ArrivalSnapshot with(ArrivalDistribution other) {
    return new ArrivalSnapshot(
        time, other, mean, busy, flows, admitted, behind, signals, extra, hazard);
  }

  public ArrivalSnapshot with(double newExtra, double newHazard) {
    return new ArrivalSnapshot(
        time, found, mean, busy, flows, admitted, behind, signals, newExtra, newHazard);
  }

  /** With the number who have a server, where the distribution of the length does not give it. */
  ArrivalSnapshot occupying(double occupied) {
    return new ArrivalSnapshot(
        time, found, mean, occupied, flows, admitted, behind, signals, extra, hazard);
  }
}
