package org.sluice.internal.observe.waits;

import java.util.function.DoubleUnaryOperator;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.util.Doubles;

/**
 * The distribution L of the time until a client's request succeeds, from the distribution R of one
 * attempt's time. It is worked out from the last request back.
 *
 * <pre>L_k(t) = R(t) up to the timeout, or else after the failure and a pause L_(k+1)</pre>
 */
final class Requests {
  /** With no limit on attempts, the last request's distribution is followed through this many. */
  private static final int MAX_ROUNDS = 100;

  private static final int PAUSES = 8;
  private static final double RARE = 1e-7;

  private final Client client;
  private final double[] times;
  private final DoubleUnaryOperator retried;
  private final TimeDistribution[][] distributions;
  private final Mixture mixture = new Mixture();

  /** {@code retried} is the fraction of the failures at each time that the budget allows. */
  Requests(Client client, double[] times, DoubleUnaryOperator retried) {
    this.client = client;
    this.times = times;
    this.retried = retried;
    distributions = new TimeDistribution[client.kinds()][times.length];
  }

  /** The distribution for a request made at the k-th time, once all later times are done. */
  TimeDistribution solve(int k, TimeDistribution attempt) {
    TimeDistribution inTime = attempt.upTo(client.limit());
    double dropped = Math.max(0, 1 - attempt.total());
    double late = Math.max(0, attempt.total() - inTime.total());
    boolean last = k + 1 == times.length;
    for (int kind = distributions.length - 1; kind >= 0; kind--) {
      boolean retries = client.after(kind) >= 0 && !(late + dropped < RARE);
      distributions[kind][k] = retries && !last ? distributions[kind][k + 1] : inTime;
      int rounds = !retries ? 0 : last && client.after(kind) == kind ? MAX_ROUNDS : 1;
      for (int round = 0; round < rounds; round++) {
        TimeDistribution[] next = distributions[client.after(kind)];
        mixture.begin(64 * (client.round() + next[k].greatest())).add(inTime, 1);
        retry(kind, k, dropped, 0);
        retry(kind, k, late, client.limit());
        distributions[kind][k] = mixture.take();
      }
    }
    return distributions[0][k];
  }

  private void retry(int kind, int k, double probability, double elapsed) {
    Distribution pause = client.pause(kind);
    int count = pause.variability() > 0 ? PAUSES : 1;
    for (int p = 0; p < count && probability > RARE; p++) {
      double delay = elapsed + (count == 1 ? pause.mean() : pause.quantile((p + 0.5) / count));
      int later = Math.max(k, Doubles.floorIndex(times, times[k] + delay));
      double weight = probability / count * retried.applyAsDouble(times[k] + elapsed);
      mixture.add(distributions[client.after(kind)][later], weight, delay, /* atom= */ true);
    }
  }
}
