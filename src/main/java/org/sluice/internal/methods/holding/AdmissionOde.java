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
 * kappa       pulls h back to B(N) after a start elsewhere; in steady state its term is 0</pre>
 *
 * <p>The fraction B' of each class goes straight in, and the rest of a comes from the head of the
 * line.
 */
final class AdmissionOde {
  /** Multiples of the rate of service. */
  private static final double RESTORING = 10;

  /** The line cannot give more than this many times its flows for each customer that it holds. */
  private static final double EMPTYING = 10;

  private static final double EPSILON = 1e-9;

  final int first;
  final double[] coming;
  final double[] gone;
  final double[] admitted;
  private final int[] ranks;
  private final boolean ranked;
  private final @Nullable LineProfile profile;
  private final double[] fractions;
  private double fromLine;
  private double toLine;
  private double holders;
  private double restoring;

  /** Classes of a lower rank go first; of one rank throughout, earlier arrivals. */
  AdmissionOde(BlockingContext context, int[] ranks) {
    this.ranks = ranks;
    int classes = ranks.length;
    ranked = ranks[classes - 1] > ranks[0];
    first = context.claim(classes);
    profile =
        ranked || context.rough || classes < 2 || classes > LineProfile.MAX_CLASSES
            ? null
            : new LineProfile(context, classes);
    coming = new double[classes];
    gone = new double[classes];
    admitted = new double[classes];
    fractions = new double[classes];
  }

  double waiting(int k, double[] state) {
    return state[first + k];
  }

  double waiting(double[] state) {
    double sum = 0;
    for (int k = 0; k < ranks.length; k++) {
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
      double[] state, LineDistribution distribution, double holding, double out, double service) {
    holders = holding;
    double arriving = Math.max(0, Doubles.sum(coming));
    restoring = RESTORING * (service + arriving / (1 + Math.abs(holding)));
    double wanted =
        distribution.derivative() * (arriving - out - Doubles.sum(gone))
            + out
            + restoring * (distribution.holders() - holding);
    double all =
        Math.max(
            0,
            Math.min(
                wanted, out + RESTORING * restoring * (distribution.shape().places() - holding)));
    double direct = Math.min(all, distribution.derivative() * arriving);
    double line = head(state, distribution.full());
    fromLine = Math.min(all - direct, EMPTYING * (Math.abs(out) + arriving + restoring) * line);
    toLine = arriving - direct;
    for (int k = 0; k < fractions.length; k++) {
      admitted[k] = (arriving > 0 ? direct * coming[k] / arriving : 0) + fromLine * fractions[k];
    }
  }

  /**
   * Sets each class's fraction of the head of the line, and returns the line's length. Under
   * priorities the first k classes have someone waiting with probability {@code P W / (P + W)},
   * where W is their mean number and P the probability that all places are taken. That gives
   * Cobham's means (1954).
   */
  private double head(double[] state, double full) {
    double line = 0;

    for (int from = 0, to = 0; from < fractions.length; from = to) {
      double ahead = line;
      for (; to < fractions.length && ranks[to] == ranks[from]; to++) {
        fractions[to] = Math.max(0, state[first + to]);
        line += fractions[to];
      }
      // The difference of P W / (P + W) between two ranks, over P squared and their difference in
      // W.
      for (int k = from; ranked && k < to; k++) {
        fractions[k] /= (full + EPSILON + ahead) * (full + EPSILON + line);
      }
    }
    if (profile != null) {
      profile.weigh(state, line, holders, fractions);
    }
    double total = Doubles.sum(fractions) + Doubles.TINY;
    for (int k = 0; k < fractions.length; k++) {
      fractions[k] /= total;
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
    return IntStream.range(0, fractions.length)
        .mapToDouble(
            k -> ranked || !(length > 0) ? 0 : Math.abs(count) * waiting(k, state) / length)
        .toArray();
  }

  double turnover() {
    return Doubles.sum(coming) + Doubles.sum(admitted) + Doubles.sum(gone);
  }

  void write(double[] state, double[] out) {
    for (int k = 0; k < fractions.length; k++) {
      out[first + k] = coming[k] - admitted[k] - gone[k];
      fractions[k] = gone[k] / (Math.abs(state[first + k]) + EPSILON);
    }
    if (profile != null) {
      profile.write(
          state,
          out,
          new LineProfile.Traffic(waiting(state), holders, fromLine, toLine, restoring),
          coming,
          fractions);
    }
  }
}
