package org.sluice.internal.observe.waits;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.sluice.internal.equations.Compiled;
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
 * <p>That is the fluid limit, and at rest it is Little's law. The wait is spread about it as an
 * exponential time in a short line, and ever less in a backlog that has built up quickly.
 */
public final class BlockedWaits {
  /** A line that empties exponentially has done so at this share of its length. */
  private static final double CLEARED = 1e-3;

  private static final double NOBODY = 1e-8;
  private static final double NARROWEST = 1e-5;

  /** The time in a fork is the greatest of several, and less spread than one of them. */
  private static final double WIDEST_IN_A_FORK = 0.6;

  /** Shapes are kept for this many spreads to each doubling. */
  private static final int SHAPES = 6;

  private final Queue queue;
  private final List<ArrivalSnapshot> sightings;
  private final List<Standing> standings;
  private final FirstPassage services;
  private final double abandon;
  private final double[] times;

  /** Those who came to the line by each time, and have not given up. */
  private final double[] joined;

  private final double[] waits;
  private final double[] spreads;

  /** The mean time from the start of service to leaving. */
  private final double[] holding;

  private final Map<Long, TimeDistribution> shapes = new HashMap<>();
  private final Mixture mixture = new Mixture();

  /**
   * Both lists are in order of time. {@code atRest} says that the line has had time to spread
   * before the first.
   */
  public BlockedWaits(
      Compiled compiled,
      Timetable timetable,
      List<ArrivalSnapshot> sightings,
      List<Standing> standings,
      boolean atRest) {
    this.sightings = sightings;
    this.standings = standings;
    queue = timetable.queue();
    abandon = queue.abandon();
    services =
        new FirstPassage(
            new Timetable(queue.edit().servers(Constant.ONE).build(), timetable.until()),
            Discipline.IN_ORDER,
            false,
            true);
    times = sightings.stream().mapToDouble(ArrivalSnapshot::time).toArray();
    joined = new double[times.length];
    for (int k = 1; k < times.length; k++) {
      joined[k] = joinedAt(k - 1, times[k]);
    }
    waits = IntStream.range(0, times.length).mapToDouble(this::clearing).toArray();
    spreads = spreads(atRest);
    holding =
        serves()
            ? new Delays(compiled, timetable, Discipline.POOLED)
                .of(
                    IntStream.range(0, times.length)
                        .mapToObj(k -> sightings.get(k).with(0, hazard(k)))
                        .toList())
            : new double[times.length];
  }

  private boolean serves() {
    return !queue.fork() && !queue.entrance();
  }

  /** Those who have a server, blocked or not. */
  public double occupied(int k) {
    return Math.max(0, sightings.get(k).mean() - standings.get(k).waiting());
  }

  private double hazard(int k) {
    ArrivalSnapshot snapshot = sightings.get(k);
    return occupied(k) > NOBODY
        ? (snapshot.flow(Flow.THROUGHPUT)
                + Math.max(0, snapshot.flow(Flow.REMOVAL)) * occupied(k) / snapshot.mean())
            / occupied(k)
        : Double.NaN;
  }

  private double probability(int k) {
    return Math.max(0, Math.min(1, standings.get(k).probability()));
  }

  private double joining(int k) {
    ArrivalSnapshot snapshot = sightings.get(k);
    return probability(k)
        * Math.max(0, snapshot.flow(Flow.ARRIVALS) - (queue.fork() ? 0 : snapshot.flow(Flow.LOSS)));
  }

  /** The integral of {@code exp(-a v)} up to this time. */
  private double patient(double time) {
    return abandon == 0 ? time : -Math.expm1(-abandon * time) / abandon;
  }

  private double joinedAt(int k, double time) {
    int next = Math.min(k + 1, times.length - 1);
    double along = times[next] > times[k] ? (time - times[k]) / (times[next] - times[k]) : 0;
    return joined[k] * Math.exp(-abandon * (time - times[k]))
        + (joining(k) + (joining(next) - joining(k)) * along / 2) * patient(time - times[k]);
  }

  /** How many are still ahead, at a later time, of one who joined at the k-th. */
  private double ahead(int k, double time) {
    int before = Math.max(k, Doubles.floorIndex(times, time));
    return between(look -> standings.get(look).waiting(), time)
        - joinedAt(before, time)
        + joined[k] * Math.exp(-abandon * (time - times[k]));
  }

  private double between(IntToDoubleFunction values, double time) {
    int before = Math.max(0, Doubles.floorIndex(times, time));
    double along =
        before + 1 < times.length && times[before + 1] > times[before]
            ? (time - times[before]) / (times[before + 1] - times[before])
            : 0;
    return values.applyAsDouble(before) * (1 - along)
        + (along > 0 ? along * values.applyAsDouble(before + 1) : 0);
  }

  /** After the last sighting the head of the line moves as it then does. */
  private double clearing(int k) {
    double length = standings.get(k).waiting();
    if (length < NOBODY || probability(k) < NOBODY) {
      return 0;
    }
    int last = times.length - 1;
    double left = ahead(k, times[last]);
    if (left > CLEARED * length) {
      ArrivalSnapshot end = sightings.get(last);
      double starts =
          end.flow(Flow.THROUGHPUT)
              + (queue.fork() ? end.flow(Flow.LOSS) : 0)
              - (1 - probability(last)) * (end.flow(Flow.ARRIVALS) - end.flow(Flow.LOSS));
      starts = starts > 0 || probability(last) > 1 - CLEARED ? Math.max(0, starts) : joining(last);
      return times[last]
          - times[k]
          + (abandon == 0 ? left / starts : Math.log1p(abandon * left / starts) / abandon);
    }
    double high =
        Roots.firstTrue(
            time -> ahead(k, time) <= CLEARED * length,
            times[k],
            times[last],
            1e-10 * (times[last] - times[k]));
    return (high - times[k]) / (1 - CLEARED);
  }

  /**
   * The squared coefficient of variation. The variance of the line grows by one with each move, up
   * to that at rest.
   */
  private double[] spreads(boolean atRest) {
    double[] found = new double[times.length];
    double variance = atRest ? Double.POSITIVE_INFINITY : 0;
    for (int k = 0; k < times.length; k++) {
      Standing standing = standings.get(k);
      double ahead = 1 + standing.waiting() / Math.max(NOBODY, probability(k));
      variance += k == 0 ? 0 : standing.turnover() * (times[k] - times[k - 1]);
      variance =
          Math.min(
              variance,
              Math.min(
                  ahead * ahead,
                  abandon > 0 ? standing.turnover() / (2 * abandon) : Double.POSITIVE_INFINITY));
      found[k] =
          Math.max(
              NARROWEST,
              Math.min(
                  queue.fork() ? WIDEST_IN_A_FORK : 1,
                  (variance + (abandon > 0 ? 1 : ahead)) / (ahead * ahead)));
    }
    return found;
  }

  /** The mean time until one who is admitted at each time leaves; NaN where it is unbounded. */
  double[] delays() {
    return IntStream.range(0, times.length)
        .mapToDouble(
            k -> {
              double starts = abandon == 0 ? 1 : Math.exp(-abandon * waits[k]);
              double later =
                  starts * probability(k) == 0
                      ? 0
                      : starts * between(look -> holding[look], times[k] + waits[k]);
              double delay =
                  probability(k) * (patient(waits[k]) + later)
                      + (probability(k) < 1 ? (1 - probability(k)) * holding[k] : 0);
              return Double.isFinite(delay) ? delay : Double.NaN;
            })
        .toArray();
  }

  public Fates fates(int k) {
    double greatest = Double.isFinite(waits[k]) ? waits[k] : 0;
    TimeDistribution offered = TimeDistribution.AT_ONCE;
    if (greatest > 0) {
      // This mean leaves the share who give up as it is without the spread.
      double mean =
          abandon == 0
              ? greatest
              : Math.expm1(Math.min(30, abandon * greatest * spreads[k])) / (abandon * spreads[k]);
      offered = shape(spreads[k]).scaled(mean, 1);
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
    mixture.begin(given.greatest()).add(given, 1);
    given = given.total() > 0 ? mixture.take() : TimeDistribution.NEVER;
    ArrivalSnapshot snapshot = sightings.get(k);
    double served = snapshot.flow(Flow.THROUGHPUT);
    double removed = snapshot.flow(Flow.REMOVAL);
    double pace = queue.speed().at(Math.max(1, snapshot.mean()));
    return new Fates(
        queue.fork() ? TimeDistribution.NEVER : started,
        serves()
            ? services
                .thenServed(started, times[k], pace)
                .scaled(1, removed > 0 ? served / (served + removed) : 1)
            : started,
        given);
  }

  /** The same, where being served lasts until the customer has left, after any blocking. */
  Fates untilLeaving(int k, Fates fates) {
    double held = between(look -> holding[look], times[k] + fates.start().mean());
    double stretch = (fates.start().mean() + held) / fates.served().mean();
    return serves() && stretch > 1 && Double.isFinite(stretch)
        ? new Fates(fates.start(), fates.served().scaled(stretch, 1), fates.abandoned())
        : fates;
  }

  /**
   * A distribution with a mean of 1 and about this spread: Weibull's, or when narrow Wilson and
   * Hilferty's gamma.
   */
  private TimeDistribution shape(double spread) {
    return shapes.computeIfAbsent(
        Math.round(SHAPES * Math.log(spread) / Math.log(2)),
        step -> {
          double squared = Math.pow(2, (double) step / SHAPES);
          return TimeDistribution.of(
              level ->
                  squared > 0.2
                      ? Math.pow(-Math.log1p(-level), Math.pow(squared, 0.543))
                      : Math.pow(
                          Math.max(
                              0,
                              1
                                  - squared / 9
                                  - Math.sqrt(2 * squared / 9)
                                      * Erf.erfcInv(2 * Math.max(level, NOBODY))),
                          3),
              1);
        });
  }
}
