package org.sluice.internal.methods.clients;

import static java.util.Objects.requireNonNull;

import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.waits.ArrivalSnapshot;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * The conditions that an attempt meets at one queue.
 *
 * @param admitted the probability of being admitted
 * @param ahead the number of departures that the attempt must wait for
 * @param variance the variance of the number who wait, given that any do
 * @param moving the rate of those departures
 * @param serving the rate at which one service ends
 */
record QueueConditions(
    double admitted, RemainingWork ahead, double variance, double moving, double serving) {
  static final QueueConditions AT_FIRST = new QueueConditions(1, RemainingWork.NONE, 0, 0, 0);

  private static final double NOBODY = 1e-9;

  /** From this many waiting, a backlog that has built up quickly is all but sure to be there. */
  private static final double BACKLOG = 3;

  /** The conditions some time after these. */
  QueueConditions after(double span, Queue queue, int index, Fluid fluid) {
    double[] flows = new double[Flow.COUNT];
    fluid.flows(index, flows);
    LengthDistribution distribution = fluid.distribution(index);
    int servers = fluid.places(index);
    double mean = fluid.mean(index);
    WaitingLine line = Double.isNaN(fluid.waitingVariance(index)) ? null : fluid.waitingLine(index);
    double busy =
        line != null
            ? mean - line.waiting()
            : servers == Queue.UNLIMITED ? mean : distribution.expect(n -> Math.min(n, servers));
    double rate =
        busy > NOBODY
            ? Math.max(0, flows[Flow.THROUGHPUT.index()]) / busy
            : Math.min(1, servers) * fluid.gauges().now(queue.service()) * queue.speed().at(1);
    double offered = flows[Flow.ARRIVALS.index()];
    double lost =
        offered > NOBODY
            ? flows[Flow.LOSS.index()] / offered
            : 1 - distribution.expect(queue::admits);
    double admission = Math.max(0, Math.min(1, 1 - lost));
    double cancelled = requireNonNull(fluid.callers()).cancelling(index);
    double ifCancelled = Math.pow(offered / (cancelled + Doubles.TINY), 2);
    if (line != null) {
      return inLine(line, fluid.waitingVariance(index), flows, admission, cancelled, rate);
    }
    LengthDistribution given = fluid.found(index);
    LengthDistribution found =
        given != null && given.expect(n -> 1) > NOBODY
            ? given
            : ArrivalSnapshot.admittedFrom(queue, distribution);
    double all = found.expect(n -> 1);
    double waits = found.expect(n -> n >= servers ? 1 : 0);
    if (!(waits > NOBODY * all)) {
      return new QueueConditions(admission, RemainingWork.NONE, variance, 0, rate);
    }
    double first = found.expect(n -> Math.max(0, n - servers + 1)) / waits;
    double excess = Math.max(0, found.tailMean() - found.high() - 1);
    double steady =
        (found.expect(n -> n < servers ? 0 : Math.pow(n - servers + 1 - first, 2))
                    + found.tailMass() * excess * (excess + 1))
                / waits
            + NOBODY;

    // The fluid's distribution is a steady one, but a variance grows by no more than the arrivals
    // and departures. Giving up and cancelling hold it back.
    double grown = variance + span * (Doubles.sum(flows) - 2 * flows[Flow.LOSS.index()]);
    double limit = Math.min(ifCancelled, offered / (queue.abandon() + Doubles.TINY));
    double narrowed =
        !fluid.meansOnly() ? steady : Math.min(Math.min(steady, grown), Math.max(mean, limit));
    double probability =
        1
            - (1 - waits / all)
                * (first < BACKLOG ? 1 : Math.exp(1 - steady / (narrowed + Doubles.TINY)));
    Distribution time = queue.serviceTime();
    double variability = time == null ? 1 : time.variability();
    double besides =
        time == null && queue.interarrivalTime() == null
            ? 0
            : mean - distribution.mean() + (variability - 1) / 2 * waits / all;
    double work = Math.max(NOBODY, (first * waits / all + besides) / probability);
    // Where the oldest are cancelled, nearly every wait ends just before the timeout.
    double workVariance = Math.min(Math.max(0, narrowed) + work * variability, ifCancelled);
    RemainingWork wait = RemainingWork.of(probability, work, workVariance);
    return new QueueConditions(admission, wait, narrowed, servers * rate + cancelled, rate);
  }

  /**
   * In a line that several queues share, each queue's customers keep their order. If w of them wait
   * on average and an arrival must with probability P, it needs {@code 1 + w / P} of them to start.
   * Someone waits with probability {@code P w / (P + w)}, as in M/M/c, and all starts of those who
   * waited fall in that time. In steady state the mean wait is then Little's.
   */
  private static QueueConditions inLine(
      WaitingLine line,
      double variance,
      double[] flows,
      double admission,
      double cancelled,
      double rate) {
    double waits = Math.min(1, line.probability());
    if (!(waits > NOBODY && line.waiting() > NOBODY)) {
      return new QueueConditions(admission, RemainingWork.NONE, 0, 0, rate);
    }
    double ahead = line.waiting() / waits;
    double spread = Math.max(0, variance / waits - (1 - waits) * ahead * ahead);
    double offered = flows[Flow.ARRIVALS.index()];
    double starts = Math.max(0, flows[Flow.THROUGHPUT.index()]) + cancelled;
    double moving =
        Math.max(
            starts, (starts - (1 - waits) * admission * offered) / (waits * ahead / (1 + ahead)));
    double workVariance =
        Math.min(spread + 1 + ahead, Math.pow(offered / (cancelled + Doubles.TINY), 2));
    return new QueueConditions(
        admission, RemainingWork.of(waits, 1 + ahead, workVariance), spread, moving, rate);
  }

  /**
   * Adds numbers of about unit size, which stay as they are while the outcome of an attempt with
   * this timeout does.
   */
  void describe(double timeout, double abandon, Doubles numbers) {
    double reach = moving * timeout * Math.exp(Math.min(30, abandon * timeout));
    numbers.add(admitted);
    numbers.add(ahead.beyond(reach, reach));
    numbers.add(ahead.beyond(0, reach));
    numbers.add(Math.log1p(serving * timeout));
  }
}
