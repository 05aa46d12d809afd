package org.sluice.internal.observe.waits;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Roots;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * Waits where the length does not give them. Each class is served in order, so one who joins the
 * line at t reaches its head at the first u at which all who are left in it came later:
 *
 * <pre>w(u) = integral from t to u of P(v) lambda(v) exp(-a (u - v)) dv
 *
 * w, P   the mean number who wait, and the probability that an arrival has to
 * a      the rate at which one of them gives up</pre>
 *
 * <p>That is the fluid limit, and in steady state it is Little's law. The wait is spread about it
 * as an exponential time in a short line, and ever less in a backlog that has built up quickly.
 */
public final class BlockedWaits {
  /** A line that empties exponentially has done so at this fraction of its length. */
  private static final double CLEARED = 1e-3;

  private static final double NOBODY = 1e-8;
  private static final double NARROWEST = 1e-5;

  /** The time in a fork is the greatest of several, and less spread than one of them. */
  private static final double WIDEST_IN_A_FORK = 0.6;

  /** Shapes are kept for this many variabilities to each doubling. */
  private static final int SHAPES = 6;

  private final Queue queue;
  private final List<ArrivalSnapshot> snapshots;
  private final List<WaitingLine> lines;
  private final FirstPassage services;
  private final double abandon;
  private final double[] times;

  /** Those who came to the line by each time, and have not given up. */
  private final double[] joined;

  private final double[] waits;
  private final double[] variabilities;

  /** The mean time from the start of service to leaving. */
  private final double[] holding;

  private final Map<Long, TimeDistribution> shapes = new HashMap<>();
  private final Mixture mixture = new Mixture();

  /**
   * Both lists are in order of time. {@code startsSteady} says that the line has had time to spread
   * before the first.
   */
  public BlockedWaits(
      Timetable timetable,
      List<ArrivalSnapshot> snapshots,
      List<WaitingLine> lines,
      boolean startsSteady) {
    this.snapshots = snapshots;
    this.lines = lines;
    queue = timetable.queue();
    abandon = queue.abandon();
    Timetable alone = new Timetable(queue.edit().servers(Constant.ONE).build(), timetable.until());
    services = new FirstPassage(alone, Discipline.IN_ORDER, false, true);
    times = snapshots.stream().mapToDouble(ArrivalSnapshot::time).toArray();
    joined = new double[times.length];
    for (int k = 1; k < times.length; k++) {
      joined[k] = joinedAt(k - 1, times[k]);
    }
    waits = IntStream.range(0, times.length).mapToDouble(this::clearing).toArray();
    variabilities = variabilities(startsSteady);
    List<ArrivalSnapshot> inService =
        IntStream.range(0, times.length)
            .mapToObj(k -> snapshots.get(k).with(0, hazard(k)))
            .toList();

    holding = serves() ? Delays.pooled(timetable, inService) : new double[times.length];
  }

  private boolean serves() {
    return !queue.fork() && !queue.entrance();
  }

  /** Those who have a server, blocked or not. */
  double occupied(int k) {
    return Math.max(0, snapshots.get(k).mean() - lines.get(k).waiting());
  }

  private double hazard(int k) {
    ArrivalSnapshot snapshot = snapshots.get(k);
    double removed = snapshot.flow(Flow.REMOVAL) * occupied(k) / snapshot.mean();
    return occupied(k) > NOBODY
        ? (snapshot.flow(Flow.THROUGHPUT) + removed) / occupied(k)
        : Double.NaN;
  }

  private double probability(int k) {
    return Math.max(0, Math.min(1, lines.get(k).probability()));
  }

  private double joining(int k) {
    ArrivalSnapshot snapshot = snapshots.get(k);
    return probability(k)
        * Math.max(0, snapshot.flow(Flow.ARRIVALS) - (queue.fork() ? 0 : snapshot.flow(Flow.LOSS)));
  }

  /** The integral of {@code exp(-a v)} up to this time. */
  private double patient(double time) {
    return abandon == 0 ? time : -Math.expm1(-abandon * time) / abandon;
  }

  private double joinedAt(int k, double time) {
    int next = Math.min(k + 1, times.length - 1);
    double along = Doubles.along(times, k, time);
    return joined[k] * Math.exp(-abandon * (time - times[k]))
        + (joining(k) + (joining(next) - joining(k)) * along / 2) * patient(time - times[k]);
  }

  /** How many are still ahead, at a later time, of one who joined at the k-th. */
  private double ahead(int k, double time) {
    int before = Math.max(k, Doubles.floorIndex(times, time));
    return between(at -> lines.get(at).waiting(), time)
        - joinedAt(before, time)
        + joined[k] * Math.exp(-abandon * (time - times[k]));
  }

  private double between(IntToDoubleFunction values, double time) {
    int before = Math.max(0, Doubles.floorIndex(times, time));
    double along = Doubles.along(times, before, time);
    return values.applyAsDouble(before) * (1 - along)
        + (along > 0 ? along * values.applyAsDouble(before + 1) : 0);
  }

  /** After the last snapshot the head of the line moves as it then does. */
  private double clearing(int k) {
    double length = lines.get(k).waiting();
    if (length < NOBODY || probability(k) < NOBODY) {
      return 0;
    }
    int last = times.length - 1;
    double left = ahead(k, times[last]);
    if (left > CLEARED * length) {
      ArrivalSnapshot end = snapshots.get(last);
      double starts =
          end.flow(Flow.THROUGHPUT)
              + (queue.fork() ? end.flow(Flow.LOSS) : 0)
              - (1 - probability(last)) * (end.flow(Flow.ARRIVALS) - end.flow(Flow.LOSS));
      starts = starts > 0 || probability(last) > 1 - CLEARED ? Math.max(0, starts) : joining(last);
      return times[last]
          - times[k]
          + (abandon == 0 ? left / starts : Math.log1p(abandon * left / starts) / abandon);
    }
    DoublePredicate cleared = time -> ahead(k, time) <= CLEARED * length;
    double high = Roots.firstTrue(cleared, times[k], times[last], 1e-10 * (times[last] - times[k]));
    return (high - times[k]) / (1 - CLEARED);
  }

  /**
   * The squared coefficient of variation of each wait. The variance of the line grows by one with
   * each move, up to its steady-state value.
   */
  private double[] variabilities(boolean startsSteady) {
    double[] found = new double[times.length];
    double variance = startsSteady ? Double.POSITIVE_INFINITY : 0;
    for (int k = 0; k < times.length; k++) {
      WaitingLine line = lines.get(k);
      double ahead = 1 + line.waiting() / Math.max(NOBODY, probability(k));
      variance += k == 0 ? 0 : line.turnover() * (times[k] - times[k - 1]);
      double limit = abandon > 0 ? line.turnover() / (2 * abandon) : Double.POSITIVE_INFINITY;
      variance = Math.min(variance, Math.min(ahead * ahead, limit));
      double own = (variance + (abandon > 0 ? 1 : ahead)) / (ahead * ahead);
      found[k] = Math.max(NARROWEST, Math.min(queue.fork() ? WIDEST_IN_A_FORK : 1, own));
    }
    return found;
  }

  /** The mean time until one who is admitted at each time leaves; NaN where it is unbounded. */
  double[] delays() {
    return IntStream.range(0, times.length).mapToDouble(this::delay).toArray();
  }

  private double delay(int k) {
    double starts = abandon == 0 ? 1 : Math.exp(-abandon * waits[k]);
    double later =
        starts * probability(k) == 0 ? 0 : starts * between(at -> holding[at], times[k] + waits[k]);
    double atOnce = probability(k) < 1 ? (1 - probability(k)) * holding[k] : 0;
    double delay = probability(k) * (patient(waits[k]) + later) + atOnce;
    return Double.isFinite(delay) ? delay : Double.NaN;
  }

  public PassageTimes passage(int k) {
    double greatest = Double.isFinite(waits[k]) ? waits[k] : 0;
    TimeDistribution offered = TimeDistribution.AT_ONCE;
    if (greatest > 0) {
      // This mean leaves the fraction who give up as it is without the spread.
      double mean =
          abandon == 0
              ? greatest
              : Math.expm1(Math.min(30, abandon * greatest * variabilities[k]))
                  / (abandon * variabilities[k]);
      offered = shape(variabilities[k]).scaled(mean, 1);
    }
    TimeDistribution.Builder start =
        new TimeDistribution.Builder().add(0, 0, 1 - probability(k), 0);
    TimeDistribution.Builder gone = new TimeDistribution.Builder();
    for (int c = 0; Double.isFinite(waits[k]) && c < offered.mass.length; c++) {
      double time = offered.centre[c];
      double stays = Math.exp(-abandon * time);
      double mass = probability(k) * offered.mass[c];
      start.add(offered.low[c], offered.high[c], mass * stays, mass * stays * time);
      gone.add(0, offered.high[c], mass * (1 - stays), mass * (patient(time) - stays * time));
    }
    if (!Double.isFinite(waits[k]) && abandon > 0) {
      gone.add(0, 2 / abandon, probability(k), probability(k) / abandon);
    }
    TimeDistribution started = start.build();
    TimeDistribution given = gone.build();
    ArrivalSnapshot snapshot = snapshots.get(k);
    double pace = queue.speed().at(Math.max(1, snapshot.mean()));
    return new PassageTimes(
        queue.fork() ? TimeDistribution.NEVER : started,
        serves()
            ? services.thenServed(started, times[k], pace).scaled(1, snapshot.spared())
            : started,
        given.total() > 0 ? mixture.of(given) : TimeDistribution.NEVER);
  }

  /** Stretches the sojourn time until the customer has left, after any blocking. */
  PassageTimes untilLeaving(int k, PassageTimes passage) {
    double holdingTime = between(at -> holding[at], times[k] + passage.start().mean());
    double stretch = (passage.start().mean() + holdingTime) / passage.served().mean();
    return serves() && stretch > 1 && Double.isFinite(stretch)
        ? new PassageTimes(
            passage.start(), passage.served().scaled(stretch, 1), passage.abandoned())
        : passage;
  }

  /** A distribution with a mean of 1 and about this squared coefficient of variation. */
  private TimeDistribution shape(double variability) {
    return shapes.computeIfAbsent(
        Math.round(SHAPES * Math.log(variability) / Math.log(2)),
        step -> TimeDistribution.of(p -> quantile(p, Math.pow(2, (double) step / SHAPES)), 1));
  }

  /** Up to a factor: Weibull's distribution or, when narrow, Wilson and Hilferty's gamma. */
  private static double quantile(double level, double variability) {
    if (variability > 0.2) {
      return Math.pow(-Math.log1p(-level), Math.pow(variability, 0.543));
    }
    double deviation = Math.sqrt(2 * variability / 9) * Erf.erfcInv(2 * Math.max(level, NOBODY));
    return Math.pow(Math.max(0, 1 - variability / 9 - deviation), 3);
  }
}
