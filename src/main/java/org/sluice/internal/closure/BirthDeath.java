package org.sluice.internal.closure;

import java.util.function.DoubleUnaryOperator;
import org.sluice.internal.model.Balk;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.numerics.Newton;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The distributions {@code pi(n) ~ z^n / (d(1) ... d(n))}, where d is the rate of leaving at each
 * length, over the probability that an arrival joins at the length before.
 *
 * <p>Newton's method finds z from the mean, starting from the last answer. Sums run outwards from
 * the mode and stop when the terms vanish, so 10,000 servers neither overflow nor crawl.
 *
 * <p>A variability v other than 1 is a two-moment approximation. Without a capacity or abandonment
 * the mean number waiting is scaled by v (Allen and Cunneen); with one, the ratio between waiting
 * states is raised to the power 1 / v, which keeps the capacity.
 */
final class BirthDeath implements DistributionFamily {
  private static final double NANOSECONDS_A_LENGTH = 13;

  /**
   * A rate of leaving of 0 counts as this fraction of the greatest, so that the distribution
   * exists.
   */
  private static final double STALLED = 1e-12;

  /** How closely the logarithm of the mean is matched. */
  private static final double MATCHED = 1e-13;

  private static final double NEGLIGIBLE = 1e-18;
  private static final double EDGE = 1e-9;

  private final double service;
  private final int servers;
  private final Speed speed;
  private final Balk balk;
  private final double abandon;
  private final int capacity;
  private final double waitScale;
  private final double exponent;
  private final double least;

  /**
   * The length from which d is constant; the distribution has a pole where z reaches that value.
   */
  private final int flatFrom;

  private final int bendsUntil;
  private final boolean rising;
  private final boolean pole;

  /** {@code 1 / d(n)}, raised to the exponent among the waiting states. */
  private final LengthCache ease = new LengthCache(this::easeAt);

  /** The length from which that is constant. */
  private final int easeFlatFrom;

  private double position = Double.NaN;
  private double value;
  private double derivative;

  BirthDeath(
      double service,
      int servers,
      Speed speed,
      Balk balk,
      double abandon,
      int capacity,
      double variability) {
    this.service = abandon == 0 ? 1 : service;
    this.servers = servers;
    this.speed = speed;
    this.balk = balk;
    this.abandon = abandon;
    this.capacity = capacity;
    least = Math.max(STALLED * Math.max(this.service * speed.greatest(), abandon), Doubles.TINY);
    boolean open = capacity == Queue.UNLIMITED && abandon == 0;
    pole = open && servers < Queue.UNLIMITED && !speed.unbounded();
    rising = speed.rising() && balk.rising();
    bendsUntil = Math.max(speed.flatFrom(), balk.flatFrom() + 1);
    flatFrom = pole ? Math.max(servers, bendsUntil) : Queue.UNLIMITED;
    easeFlatFrom =
        abandon == 0 && servers < Queue.UNLIMITED && !speed.unbounded()
            ? Math.max(servers + 1, bendsUntil)
            : Integer.MAX_VALUE;
    waitScale = open ? Math.max(variability, 0.01) : 1;
    exponent = open ? 1 : 1 / Math.max(variability, 0.05);
  }

  /** The rate of leaving at a length of at least 1, in the units of z. */
  double leaving(int length) {
    int n = Math.min(length, flatFrom);
    return Math.max(
            least,
            service * Math.min(n, servers) * speed.at(n) + abandon * Math.max(0, n - servers))
        / Math.max(STALLED, 1 - balk.at(Math.max(0, n - 1)));
  }

  @Override
  public void fit(double mean, int head, LengthDistribution distribution) {
    if (capacity == 0 || mean < EDGE) {
      twoPoints(0, capacity == 0 ? 0 : mean, distribution);
      distribution.ratio = mean * leaving(1);
    } else if (capacity < Queue.UNLIMITED && mean > capacity - EDGE) {
      twoPoints(capacity - 1, mean - (capacity - 1), distribution);
      distribution.ratio = leaving(capacity) / EDGE;
    } else if (mean > 1e13 || farFrom(head, mean)) {
      distribution.concentrate(mean);
      distribution.ratio = distribution.expect(this::leaving);
    } else {
      solve(mean, head, distribution);
    }
  }

  /**
   * The limit at either end of the range, continued in a line for the integrator's trial states.
   */
  private static void twoPoints(int low, double above, LengthDistribution distribution) {
    distribution.begin(low);
    distribution.add(1 - above);
    distribution.add(above);
  }

  /** Whether the lengths below {@code head}, where the kernels bend, have no probability left. */
  private boolean farFrom(int head, double mean) {
    return !pole
        && capacity == Queue.UNLIMITED
        && rising
        && mean > head + 50.0
        && (mean > 1e8
            || (mean - head)
                    / 2
                    * Math.log(leaving((int) mean) / leaving((int) ((mean + head) / 2)))
                > 45);
  }

  /** The mean on a scale on which it is nearly linear in the position. */
  private double scaled(double mean) {
    return Math.log(capacity < Queue.UNLIMITED ? mean / (capacity - mean) : mean);
  }

  private void solve(double mean, int head, LengthDistribution distribution) {
    double target = scaled(mean);
    if (!(Math.abs(target - value) < 0.5 && derivative > 0) || Double.isNaN(position)) {
      double guess = leaving((int) Math.min(mean + 1, Math.min(capacity, 1e8))) * mean / (mean + 1);
      position = Math.log(pole ? Math.min(guess / leaving(flatFrom), mean / (mean + 1)) : guess);
      position -= pole ? Math.log(-Math.expm1(position)) : 0;
    } else {
      position += Math.max(-1, Math.min(1, (target - value) / derivative));
    }
    DoubleUnaryOperator excess =
        trial -> {
          position = trial;
          fill(head, distribution);
          return value - target;
        };
    if (!Newton.solveRising(excess, () -> derivative, position, MATCHED)) {
      throw new Failure(new ClosureFault.NoDistributionWithMean(mean));
    }
  }

  private double easeAt(int length) {
    return exponent == 1 || length <= servers
        ? 1 / leaving(length)
        : Math.pow(leaving(length), -exponent);
  }

  /**
   * The ratio of a length's probability to that of the one before; {@code waitingZ} is z to the
   * exponent.
   */
  private double step(double z, double waitingZ, int length) {
    return (length <= servers ? z : waitingZ) * ease.at(Math.min(length, easeFlatFrom));
  }

  /** Fills in the distribution at the current position, with the scaled mean and its derivative. */
  private void fill(int head, LengthDistribution distribution) {
    double escape = pole ? 1 / (1 + Math.exp(position)) : 1;
    double z = pole ? leaving(flatFrom) / (1 + Math.exp(-position)) : Math.exp(position);
    double waitingZ = exponent == 1 ? z : Math.pow(z, exponent);
    int last = pole ? Math.max(flatFrom, head) : capacity;
    int n = rising ? mode(z, Math.min(last, flatFrom)) : 0;
    double term = 1;
    for (; n > 0 && term > NEGLIGIBLE; n--) {
      term *= 1 / step(z, waitingZ, n);
    }
    distribution.begin(n);
    distribution.ratio = z;
    distribution.add(term);
    double sum = term;
    while (n < last && (term > NEGLIGIBLE * sum || n < 2 || mayRise(z, n))) {
      term *= step(z, waitingZ, ++n);
      distribution.add(term);
      sum += term;
      if (sum > 1e200) {
        distribution.scale(1 / sum);
        term /= sum;
        sum = 1;
      }
      if (distribution.size > 50_000_000) {
        throw new Failure(new ClosureFault.DistributionTooWide());
      }
    }
    if (pole && n == last) {
      distribution.tailMass = term * (1 - escape) / escape;
      distribution.tailMean = n + 1 / escape;
    }
    Work.spend(150 + NANOSECONDS_A_LENGTH * distribution.size);
    distribution.scale(1 / (sum + distribution.tailMass));
    measure(distribution, escape);
  }

  private boolean mayRise(double z, int n) {
    return z
        >= (rising || n >= bendsUntil
            ? leaving(n)
            : service * Math.min(n, servers) * speed.least());
  }

  private int mode(double z, int last) {
    int low = 0;
    int high = last;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (leaving(middle) <= z) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** The mean's derivative in log z is a covariance. */
  private void measure(LengthDistribution distribution, double escape) {
    double mean = distribution.tailMass * distribution.tailMean;
    double waiting = distribution.tailMass * Math.max(0, distribution.tailMean - servers);
    double room = 0;
    for (int k = 0; k < distribution.size; k++) {
      mean += distribution.probabilities[k] * (distribution.low + k);
      waiting += distribution.probabilities[k] * Math.max(0, distribution.low + k - servers);
      room += distribution.probabilities[k] * (capacity - distribution.low - k);
    }
    double extra = waitScale * exponent - 1;
    double covariance =
        distribution.tailMass
            * ((distribution.tailMean - mean)
                    * (distribution.tailMean
                        - mean
                        + extra * Math.max(0, distribution.tailMean - servers))
                + (1 + extra) * (1 - escape) / (escape * escape));
    for (int k = 0; k < distribution.size; k++) {
      int n = distribution.low + k;
      covariance +=
          distribution.probabilities[k]
              * (n - mean)
              * (n - mean + extra * Math.max(0, n - servers));
    }
    mean += (waitScale - 1) * waiting;
    boolean bounded = capacity < Queue.UNLIMITED;
    value = Math.log(bounded ? mean / room : mean);
    derivative = covariance * escape * (1 / mean + (bounded ? 1 / room : 0));
  }
}
