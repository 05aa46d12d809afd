package org.sluice.internal.methods.moments;

import org.sluice.internal.model.Balk;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.util.Doubles;

/**
 * The birth-death weights {@code q(n) = c^n / (d(1) ... d(n))} of a count, where d is its rate of
 * leaving in units of one server's. Every closure is a tilt of them, so it is exact in a product
 * form.
 *
 * <pre>d(n) = (min(n, c) + impatience max(n - c, 0)) speed(n) / (1 - balk(n - 1))</pre>
 *
 * @param servers c, at least 1; it need not be whole
 * @param variability the ratios among those who wait are raised to one over this
 * @param sharpness all ratios are raised to this, for a queue that moves in step with others
 */
record Shape(
    double servers,
    double impatience,
    int capacity,
    Pace pace,
    double variability,
    double sharpness) {
  /** The logarithm of the product of {@code speed(k) / (1 - balk(k - 1))} up to each length. */
  static final class Pace {
    static final Pace EVEN = new Pace(Speed.STEADY, Balk.NEVER);

    /** A factor of 0 counts as this, so that every length has a weight. */
    private static final double LEAST = 1e-4;

    private final double[] logs;

    Pace(Speed speed, Balk balk) {
      logs = new double[Math.max(speed.flatFrom(), balk.flatFrom() + 1) + 1];
      for (int n = 1; n < logs.length; n++) {
        double factor = Math.max(LEAST, speed.at(n) / (speed.greatest() + Doubles.TINY));
        logs[n] = logs[n - 1] + Math.log(factor / Math.max(LEAST, 1 - balk.at(n - 1)));
      }
    }

    double log(double length) {
      int below = (int) Math.min(length, logs.length - 2);
      return logs[below] + (length - below) * (logs[below + 1] - logs[below]);
    }
  }

  /** {@code d(n)} over the reference, and whether there is room, for any count. */
  static final LengthFunction LEAVING = (length, count) -> count.shape().leaving(length);

  static final LengthFunction ROOM = (length, count) -> length < count.shape().capacity() ? 1 : 0;

  /** Less impatience than this for each server is none. */
  private static final double MIN_IMPATIENCE = 1e-9;

  /** The servers that can be busy. */
  double reference() {
    return Math.max(1, Math.min(servers, capacity));
  }

  /** Whether anything bends, so that probability can pile up. */
  boolean bends() {
    return reference() < Queue.UNLIMITED;
  }

  /** {@code d(n)} over the {@link #reference}. */
  double leaving(int length) {
    return length == 0
        ? 0
        : (Math.min(length, servers) + impatience * Math.max(0, length - servers))
            * Math.exp(pace.log(length) - pace.log(length - 1))
            / reference();
  }

  /** The logarithm of the weight of a length, in the steady state at this logarithm of the load. */
  double log(double length, double logLoad) {
    double c = reference();
    double served = Math.min(length, c);
    double log = served * (logLoad + Math.log(c)) - logFactorial(served) - pace.log(served);
    if (length > c) {
      double waiting = length - c;
      double line = waiting * logLoad - (pace.log(length) - pace.log(c));
      if (impatience > MIN_IMPATIENCE * c) {
        // The sum over k of ln(1 + k / x), which is ln((x + waiting)! / (x! x^waiting)).
        double x = c / impatience;
        line -=
            x < 8
                ? logFactorial(x + waiting) - logFactorial(x) - waiting * Math.log(x)
                : (x + waiting + 0.5) * Math.log1p(waiting / x)
                    - waiting
                    + (1 / (x + waiting) - 1 / x) / 12;
      }
      log += line / variability;
    }
    return sharpness * log;
  }

  /** The power of the load in the steady weight of a length. */
  double power(double length) {
    double served = Math.min(length, reference());
    return sharpness * (served + (length - served) / variability);
  }

  /** By Stirling's series, which is several times quicker than a library's gamma function. */
  private static double logFactorial(double n) {
    double x = n;
    double product = 1;
    while (x < 8) {
      product *= ++x;
    }
    return (x + 0.5) * Math.log(x)
        - x
        + (1 - 1 / (30 * x * x)) / (12 * x)
        - (product == 1 ? 0 : Math.log(product));
  }

  /** About where the steady distribution at this load has its mode; infinite if it has none. */
  double mode(double load) {
    double c = reference();
    double beyond = impatience > 0 ? c + c * (load - 1) / impatience : Double.POSITIVE_INFINITY;
    return load < 1 ? c * load : capacity < Queue.UNLIMITED ? Math.min(capacity, beyond) : beyond;
  }

  /** About the standard deviation of that distribution. */
  double width(double load) {
    double c = reference();
    double decay =
        Math.abs(
            Math.log(
                Math.max(load / leaving((int) Math.min(mode(load) + 1, capacity)), Doubles.TINY)));
    double line =
        1
            / (sharpness * (load < 1 ? -Math.log(load) : decay) / variability
                + Math.sqrt(impatience / (c * Math.max(1, load) * variability))
                + 3 / (capacity - c + 1));
    return line
        + (load < 1
            ? Math.sqrt(c * load / sharpness)
            : Math.sqrt(c) / (1 + (load - 1) * (capacity - c + 1)));
  }
}
