package org.sluice.internal.methods.holding;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LineDistribution;
import org.sluice.internal.util.Doubles;

/**
 * A line of several classes that wait for some places. It admits just enough to keep the holders at
 * the mean that a {@link LineDistribution} gives for all who are there.
 *
 * <pre>
 * a = B'(N) (lambda - out - gone) + out + kappa (B(N) - h)      dw_k/dt = lambda_k - a_k - gone_k
 *
 * h, w_k, N   the holders, those of class k who wait, and all of them together
 * lambda, a   the rates of coming to the line, and of getting a place
 * out, gone   the rates at which holders leave, and at which those who wait do
 * kappa       pulls h back to B(N) after a start elsewhere; at rest its term is 0</pre>
 *
 * <p>The share B' of each class goes straight in, and the rest of a comes from the head of the
 * line.
 */
final class AdmissionOde {
  /** Multiples of the rate of service. */
  private static final double RESTORING = 10;

  /** The line cannot give more than this many times its flows for each customer that it holds. */
  private static final double EMPTYING = 10;

  private static final double DUST = 1e-9;

  final int first;
  final double[] coming;
  final double[] gone;
  final double[] admitted;
  private final int[] ranks;
  private final boolean ranked;
  private final @Nullable LineProfile profile;
  private final double[] shares;
  private double fromLine;
  private double toLine;
  private double holders;
  private double restoring;

  /** Classes of a lower rank go first; of one rank throughout, earlier arrivals. */
  AdmissionOde(BlockingContext floor, int[] ranks) {
    this.ranks = ranks;
    int classes = ranks.length;
    ranked = ranks[classes - 1] > ranks[0];
    first = floor.claim(classes);
    profile =
        ranked || floor.rough || classes < 2 || classes > LineProfile.MAX_CLASSES
            ? null
            : new LineProfile(floor, classes);
    coming = new double[classes];
    gone = new double[classes];
    admitted = new double[classes];
    shares = new double[classes];
  }

  double waiting(int k, double[] state) {
    return state[first + k];
  }

  double waiting(double[] state) {
    double sum = 0;
    for (int k = 0; k < shares.length; k++) {
      sum += state[first + k];
    }
    return sum;
  }

  /** Lays the line out with its classes in turn. */
  void begin(double[] state) {
    if (profile != null) {
      profile.begin(state, first);
    }
  }

  /**
   * Works out {@link #admitted}, from {@link #coming}, {@link #gone} and a distribution that has
   * been fitted.
   */
  void admit(
      double[] state, LineDistribution distribution, double held, double out, double service) {
    holders = held;
    double arriving = Math.max(0, Doubles.sum(coming));
    restoring = RESTORING * (service + arriving / (1 + Math.abs(held)));
    double wanted =
        distribution.derivative() * (arriving - out - Doubles.sum(gone))
            + out
            + restoring * (distribution.holders() - held);
    double all =
        Math.max(
            0,
            Math.min(wanted, out + RESTORING * restoring * (distribution.shape().places() - held)));
    double direct = Math.min(all, distribution.derivative() * arriving);
    double line = head(state, distribution.full());
    fromLine = Math.min(all - direct, EMPTYING * (Math.abs(out) + arriving + restoring) * line);
    toLine = arriving - direct;
    for (int k = 0; k < shares.length; k++) {
      admitted[k] = (arriving > 0 ? direct * coming[k] / arriving : 0) + fromLine * shares[k];
    }
  }

  /**
   * Sets each class's share of the head of the line, and returns the line's length. Under
   * priorities the first k classes have someone waiting with probability {@code P W / (P + W)},
   * where W is their mean number and P the probability that all places are taken. That gives
   * Cobham's means (1954).
   */
  private double head(double[] state, double full) {
    double line = 0;

    for (int from = 0, to = 0; from < shares.length; from = to) {
      double ahead = line;
      for (; to < shares.length && ranks[to] == ranks[from]; to++) {
        shares[to] = Math.max(0, state[first + to]);
        line += shares[to];
      }
      // The difference of P W / (P + W) between two ranks, over P squared and their difference in
      // W.
      for (int k = from; ranked && k < to; k++) {
        shares[k] /= (full + DUST + ahead) * (full + DUST + line);
      }
    }
    if (profile != null) {
      profile.weigh(state, line, holders, shares);
    }
    double total = Doubles.sum(shares) + Doubles.TINY;
    for (int k = 0; k < shares.length; k++) {
      shares[k] /= total;
    }
    return line;
  }

  /**
   * Says how many of each class are among this many at the head, who leave it at once or, if
   * negative, come back to it. It is 0 under priorities.
   */
  double[] shift(double[] state, double count) {
    double length = waiting(state);
    if (profile != null) {
      return profile.shift(state, length, count);
    }
    return IntStream.range(0, shares.length)
        .mapToDouble(
            k -> ranked || !(length > 0) ? 0 : Math.abs(count) * waiting(k, state) / length)
        .toArray();
  }

  double turnover() {
    return Doubles.sum(coming) + Doubles.sum(admitted) + Doubles.sum(gone);
  }

  void write(double[] state, double[] out) {
    for (int k = 0; k < shares.length; k++) {
      out[first + k] = coming[k] - admitted[k] - gone[k];
      shares[k] = gone[k] / (Math.abs(state[first + k]) + DUST);
    }
    if (profile != null) {
      profile.write(
          state,
          out,
          new LineProfile.Traffic(waiting(state), holders, fromLine, toLine, restoring),
          coming,
          shares);
    }
  }
}
