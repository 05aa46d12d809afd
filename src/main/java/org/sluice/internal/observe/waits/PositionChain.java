package org.sluice.internal.observe.waits;

import java.util.stream.DoubleStream;
import org.sluice.internal.util.Work;

/**
 * The waiting and sojourn times of one customer at a first-come, first-served queue, as the first
 * passage of the number k ahead.
 *
 * <pre>k falls at  mu(t) min(k, c(t)) + a max(k - c(t), 0)
 * k &lt; c(t)    the customer is in service, which ends at mu(t)
 * k &ge; c(t)    the customer waits, or has been interrupted, and gives up at a</pre>
 *
 * <p>The distribution of k is stepped forward by its Taylor series, in two layers: those whose
 * service has never started, and the rest. What leaves in each step is a cell of a {@link
 * TimeDistribution}.
 */
final class PositionChain {
  private static final int ORDER = 4;
  private static final double SPENT = 1e-8;
  private static final double NEGLIGIBLE = 1e-12;

  /** Steps begin at this fraction of the fastest move's time, and grow with the time gone by. */
  private static final double SHORTEST = 0.15;

  private static final double GROWTH = 0.08;

  private final Timetable timetable;
  private final double arrival;
  private final double pace;
  private final double abandon;
  private final boolean sojourns;

  /** The length that stands for itself and all below, since none of those is ever kept waiting. */
  private final int base;

  private final double[] fresh;
  private final double[] begun;
  private final double[] freshTerm;
  private final double[] begunTerm;
  private final double[] falls;
  private int low;
  private int high;
  private final TimeDistribution.Builder start = new TimeDistribution.Builder();
  private final TimeDistribution.Builder served = new TimeDistribution.Builder();
  private final TimeDistribution.Builder abandoned = new TimeDistribution.Builder();

  /** Follows those who find fewer than {@code far}; past their start, only if {@code sojourns}. */
  PositionChain(
      Timetable timetable,
      double arrival,
      double pace,
      ArrivalDistribution found,
      double far,
      boolean sojourns) {
    this.timetable = timetable;
    this.arrival = arrival;
    this.pace = pace;
    this.sojourns = sojourns;
    abandon = timetable.queue().abandon();
    int top =
        (int)
            Math.ceil(
                DoubleStream.of(found.lengths()).filter(length -> length < far).max().orElse(0));
    base = Math.min(top, Math.max(0, timetable.fewestServers(arrival) - 1));
    high = top - base;
    fresh = new double[high + 2];
    begun = new double[high + 2];
    freshTerm = new double[high + 2];
    begunTerm = new double[high + 2];
    falls = new double[high + 2];
    for (int k = 0; k < found.lengths().length && found.lengths()[k] < far; k++) {
      double place = Math.max(0, found.lengths()[k] - base);
      fresh[(int) place] += found.weights()[k] * (1 - place % 1);
      fresh[(int) place + 1] += found.weights()[k] * (place % 1);
    }
  }

  /**
   * A cell ends at {@code mark}, so that the probability up to there needs no interpolation. Nobody
   * is followed for longer than {@code longest}.
   */
  PassageTimes follow(double mark, double longest) {
    double now = arrival;
    while (true) {
      double edge = timetable.steadyUntil(now);
      int servers = (int) Math.min(high + 1, Math.max(0, (long) timetable.servers(now) - base));
      admit(servers, now - arrival);
      double fastest = trim() ? rates(timetable.service(now) * pace, timetable.servers(now)) : 0;
      if (low > high || now > arrival + longest || (fastest == 0 && Double.isInfinite(edge))) {
        return new PassageTimes(start.build(), served.build(), abandoned.build());
      }
      double elapsed = now - arrival;
      double span = Math.min(1 / fastest, Math.max(SHORTEST / fastest, GROWTH * elapsed));
      double end =
          Math.min(
              Math.min(edge, Math.max(now + span, Math.nextUp(now))),
              arrival + mark > now ? arrival + mark : edge);
      double service = timetable.service((now + end) / 2) * pace;
      rates(service, timetable.servers(now));
      step(elapsed, end - now, service, servers);
      now = end;
    }
  }

  /** Those who now have a server start. */
  private void admit(int servers, double elapsed) {
    double starting = 0;
    for (int k = low; k < servers; k++) {
      starting += fresh[k];
      begun[k] += sojourns ? fresh[k] : 0;
      fresh[k] = 0;
    }
    start.add(elapsed, elapsed, starting, starting * elapsed);
  }

  /** Drops ends that hold next to nothing, and says whether anything is left. */
  private boolean trim() {
    double left = 0;
    for (int k = low; k <= high; k++) {
      left += fresh[k] + begun[k];
    }
    while (high >= low && (left < SPENT || Math.abs(fresh[high] + begun[high]) < NEGLIGIBLE)) {
      fresh[high] = 0;
      begun[high--] = 0;
    }
    while (low < high && fresh[low] == 0 && Math.abs(begun[low]) < NEGLIGIBLE) {
      begun[low++] = 0;
    }
    if (low <= high) {
      low = Math.max(0, low - ORDER);
    }
    return low <= high;
  }

  /** Sets the rate at which each k falls, and returns the greatest rate of any change. */
  private double rates(double service, int servers) {
    for (int k = low; k <= high; k++) {
      falls[k] =
          k == 0
              ? 0
              : service * Math.min(k + base, servers) + abandon * Math.max(0, k + base - servers);
    }
    falls[high + 1] = 0;
    return falls[high]
        + Math.max(servers > base ? service : 0, high + base >= servers ? abandon : 0);
  }

  /**
   * With terms T_m = (hQ)^m v / m!, the integral of v is h sum T_m / (m + 1), and that of u v is
   * h^2 sum T_m / (m + 2).
   */
  private void step(double elapsed, double span, double service, int servers) {
    Work.spend(100 + 4.0 * ORDER * (high - low));
    System.arraycopy(fresh, low, freshTerm, low, high + 2 - low);
    System.arraycopy(begun, low, begunTerm, low, high + 2 - low);
    double[] mass = new double[3];
    double[] moment = new double[3];
    for (int m = 0; m < ORDER; m++) {
      double starting = servers > low && servers <= high ? falls[servers] * freshTerm[servers] : 0;
      double serving = 0;
      double waiting = 0;
      double factor = span / (m + 1);
      for (int k = low; k < servers && k <= high; k++) {
        serving += begunTerm[k];
        begunTerm[k] =
            factor
                * (falls[k + 1] * begunTerm[k + 1]
                    - (falls[k] + service) * begunTerm[k]
                    + (sojourns && k + 1 == servers ? starting : 0));
        begun[k] += begunTerm[k];
      }
      for (int k = Math.max(low, servers); k <= high; k++) {
        waiting += freshTerm[k] + begunTerm[k];
        freshTerm[k] =
            factor * (falls[k + 1] * freshTerm[k + 1] - (falls[k] + abandon) * freshTerm[k]);
        begunTerm[k] =
            factor * (falls[k + 1] * begunTerm[k + 1] - (falls[k] + abandon) * begunTerm[k]);
        fresh[k] += freshTerm[k];
        begun[k] += begunTerm[k];
      }
      double[] fluxes = {starting, service * serving, abandon * waiting};
      for (int f = 0; f < fluxes.length; f++) {
        mass[f] += fluxes[f] * factor;
        moment[f] += fluxes[f] * (factor * elapsed + span * span / (m + 2));
      }
    }
    start.add(elapsed, elapsed + span, mass[0], moment[0]);
    served.add(elapsed, elapsed + span, mass[1], moment[1]);
    abandoned.add(elapsed, elapsed + span, mass[2], moment[2]);
  }
}
