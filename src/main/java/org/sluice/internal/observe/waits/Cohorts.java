package org.sluice.internal.observe.waits;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Series;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * The waiting and sojourn times of those who arrive at some times, summed into {@link Cohort}s over
 * the times between by the trapezium rule.
 */
public final class Cohorts {
  private final double[] times;
  private final Map<Series, double[]> values = new EnumMap<>(Series.class);

  /** For each time: the rate of each of a cohort's sums, and then the busy servers. */
  private final double[][] rates;

  private double[][] integrals = {};

  public Cohorts(double[] times) {
    this.times = times;
    rates = new double[times.length][Cohort.SIZE + 1];
  }

  private void set(Series kind, int k, double value) {
    values.computeIfAbsent(kind, key -> new double[times.length])[k] = value;
  }

  private void describe(int k, Series mean, TimeDistribution distribution) {
    set(mean, k, distribution.mean());
    mean.percentiles()
        .forEach(percentile -> set(percentile, k, distribution.quantile(percentile.level())));
  }

  /** Takes in the k-th arrival at a queue. */
  public void add(
      int k, Queue queue, ArrivalSnapshot snapshot, Occupancy occupancy, PassageTimes passage) {
    // Those who skip a full queue are not among its arrivals.
    double admission = queue.skips() ? 1 : snapshot.admitted();
    double meets = admission * passage.meets(queue.target());
    double offered = snapshot.flow(Flow.ARRIVALS);
    double admitted = offered * admission;
    double busy = occupancy.busy(snapshot.time(), snapshot.busy(), snapshot.flow(Flow.THROUGHPUT));
    set(Series.WAITING, k, occupancy.waiting(snapshot.mean(), snapshot.busy()));
    set(Series.OCCUPANCY, k, occupancy.utilisation(snapshot.time(), busy));
    describe(k, Series.WAIT, passage.start());
    describe(k, Series.STAY, passage.served());
    set(Series.SERVICE_LEVEL, k, meets);
    double[] rate = rates[k];
    rate[Cohort.OFFERED] = offered;
    rate[Cohort.STARTED] = admitted * passage.start().total();
    rate[Cohort.WAITED] = admitted * passage.start().moment();
    rate[Cohort.COMPLETED] = admitted * passage.served().total();
    rate[Cohort.STAYED] = admitted * passage.served().moment();
    rate[Cohort.ON_TARGET] = offered * meets;
    rate[Cohort.SIZE] = busy;
  }

  /**
   * Takes in the k-th start of a journey, with the distribution of the time until it is completed.
   */
  void add(int k, Journey journey, double offered, TimeDistribution completed) {
    double meets =
        Double.isNaN(journey.target().value())
            ? Double.NaN
            : Math.min(1, completed.within(journey.target().value()));
    describe(k, Series.LATENCY, completed);
    set(Series.COMPLETED, k, Math.min(1, completed.total()));
    set(Series.SERVICE_LEVEL, k, meets);
    rates[k][Cohort.OFFERED] = offered;
    rates[k][Cohort.COMPLETED] = offered * Math.min(1, completed.total());
    rates[k][Cohort.STAYED] = offered * completed.moment();
    rates[k][Cohort.ON_TARGET] = offered * meets;
  }

  /**
   * A cohort's sums, and then the integral of the busy servers, between the times nearest these.
   */
  private double[] between(double from, double to) {
    if (integrals.length == 0) {
      integrals = new double[times.length][Cohort.SIZE + 1];
      for (int k = 1; k < times.length; k++) {
        integrals[k] = integrals[k - 1].clone();
        Doubles.addMultiple(integrals[k], (times[k] - times[k - 1]) / 2, rates[k - 1]);
        Doubles.addMultiple(integrals[k], (times[k] - times[k - 1]) / 2, rates[k]);
      }
    }
    double[] sums =
        integrals[Math.max(0, Doubles.floorIndex(times, Timeline.justAfter(to)))].clone();
    Doubles.addMultiple(
        sums, -1, integrals[Math.max(0, Doubles.floorIndex(times, Timeline.justAfter(from)))]);
    return sums;
  }

  private Cohort cohort(double from, double to) {
    return new Cohort(between(from, to));
  }

  public Period period(Occupancy occupancy, double from, double to, double[] flows) {
    double[] sums = between(from, to);
    return Period.of(occupancy.servers(), from, to, flows, sums[Cohort.SIZE], new Cohort(sums));
  }

  List<Period> ofJourney(double[] bounds) {
    return IntStream.range(1, bounds.length)
        .mapToObj(k -> Period.ofJourney(bounds[k - 1], bounds[k], cohort(bounds[k - 1], bounds[k])))
        .toList();
  }

  /** A time at which nobody arrives is no extreme of what customers meet. */
  Experience experience(int[] outputs, double until, List<Period> periods) {
    double some = 1e-6 * Stream.of(rates).mapToDouble(rate -> rate[Cohort.OFFERED]).max().orElse(0);
    Map<Series, Experience.Curve> curves = new EnumMap<>(Series.class);
    values.forEach(
        (kind, all) -> {
          boolean ofQueue = kind == Series.WAITING || kind == Series.OCCUPANCY;
          IntPredicate eligible = k -> ofQueue || rates[k][Cohort.OFFERED] > some;
          curves.put(kind, Experience.Curve.of(times, all, outputs, eligible));
        });
    double[] parts = Problem.grid(until, Experience.PARTS + 1);
    return new Experience(
        curves,
        cohort(0, until),
        IntStream.range(0, Experience.PARTS).mapToObj(k -> cohort(parts[k], parts[k + 1])).toList(),
        periods);
  }
}
