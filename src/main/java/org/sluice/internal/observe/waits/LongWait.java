package org.sluice.internal.observe.waits;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.sluice.internal.numerics.Normal;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The wait behind hundreds, without the chain. With j departures needed, service has started s
 * after the arrival if {@code G <= L(s)}.
 *
 * <pre>L(s) = integral of c mu e^(a u) du, plus e^(a u) for each server added at u
 * G      gamma, with the mean j and the variance j e^(a s)</pre>
 *
 * <p>That is exact without abandonment, and with it has the right first two moments for large j.
 * The gamma distribution is Wilson and Hilferty's (1931).
 */
final class LongWait {
  private static final int CELLS = 150;

  private static final double SPENT = 1e-8;
  private final Timetable timetable;
  private final double arrival;
  private final double pace;
  private final double[] needed;
  private final double[] weights;

  /** For each of those, one over its cube root, and the variance over which it is smoothed. */
  private final double[] scales;

  private final double[] smoothing;

  /** Follows those who find {@code far} or more. */
  LongWait(
      Timetable timetable, double arrival, double pace, ArrivalDistribution found, double far) {
    this.timetable = timetable;
    this.arrival = arrival;
    this.pace = pace;
    int first = (int) DoubleStream.of(found.lengths()).filter(length -> length < far).count();
    needed =
        DoubleStream.of(found.lengths())
            .skip(first)
            .map(length -> length + 1 - timetable.servers(arrival))
            .toArray();
    weights = Arrays.copyOfRange(found.weights(), first, found.weights().length);
    scales = DoubleStream.of(needed).map(count -> 1 / Math.cbrt(count)).toArray();
    // A length that stands for several is smoothed over them.
    smoothing = new double[needed.length];
    for (int k = 0; k + 1 < needed.length; k++) {
      double width = needed[k + 1] - needed[k];
      smoothing[k] = Math.min(width * width / (6 * needed[k]), needed[k] / 300);
    }
  }

  /** The starts and the abandonments; nobody is followed into service. */
  PassageTimes follow() {
    TimeDistribution.Builder start = new TimeDistribution.Builder();
    TimeDistribution.Builder abandoned = new TimeDistribution.Builder();
    double abandon = timetable.queue().abandon();
    double total = Doubles.sum(weights);
    double cleared = 0;
    double reached = 0;
    double now = arrival;
    for (double patient = 1; (total - reached) * patient > SPENT; ) {
      double edge = timetable.steadyUntil(now);
      double rate = timetable.service(now) * pace * timetable.servers(now) / patient;
      double span = Math.min(stride(cleared, 1 / patient) / rate, 0.1 / abandon);
      double end = Math.min(edge, Math.max(now + span, Math.nextUp(now)));
      if (Double.isInfinite(end)) {
        break;
      }
      double middle = (now + end) / 2;
      double later = Math.exp(-abandon * (end - arrival));
      double waiting = Math.sqrt(patient * later);
      cleared += timetable.service(middle) * pace * timetable.servers(now) * (end - now) / waiting;
      double more = Math.max(reached, reached(cleared, 1 / later));
      double leaving = (total - (reached + more) / 2) * (patient - later);
      double starting = (more - reached) * waiting;
      start.add(now - arrival, end - arrival, starting, starting * (middle - arrival));
      abandoned.add(now - arrival, end - arrival, leaving, leaving * (middle - arrival));
      int added = timetable.servers(end) - timetable.servers(now);
      cleared += added / later;
      reached = added > 0 ? Math.max(more, reached(cleared, 1 / later)) : more;
      double atEdge = (reached - more) * later;
      start.add(end - arrival, end - arrival, atEdge, atEdge * (end - arrival));
      patient = later;
      now = end;
    }
    return new PassageTimes(start.build(), TimeDistribution.NEVER, abandoned.build());
  }

  /** How much to clear in one cell: at first all that surely starts nobody. */
  private double stride(double cleared, double dispersion) {
    double deviation = Math.sqrt(Math.max(needed[0], cleared) * dispersion);
    double range =
        Math.min(needed[needed.length - 1] - needed[0], 4 * Math.max(needed[0], cleared));
    return Math.max(
        needed[0] - Normal.SURE * deviation - cleared, Math.max(deviation / 4, range / CELLS));
  }

  private double reached(double cleared, double dispersion) {
    Work.spend(40 + 5.0 * needed.length);
    double sum = 0;
    double root = Math.cbrt(cleared);
    for (int k = 0; k < needed.length && cleared > 0; k++) {
      double ninth = (dispersion + smoothing[k]) / (9 * needed[k]);
      double excess = root * scales[k] - 1 + ninth;
      boolean open = excess * excess < Normal.SURE * Normal.SURE * ninth;
      sum += weights[k] * (open ? Normal.below(excess / Math.sqrt(ninth)) : excess > 0 ? 1 : 0);
    }
    return sum;
  }
}
