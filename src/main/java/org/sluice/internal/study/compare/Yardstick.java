package org.sluice.internal.study.compare;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.process.Flow;

/** What scenarios are ranked by. The first that applies to them all is used. */
public enum Yardstick {
  /** The share of the clients' requests that succeed. */
  SUCCESS,
  /** The share of the customers with a target who meet it. */
  SERVICE_LEVEL,
  /** The mean latency over all journeys. */
  LATENCY,
  /** The customers who are dropped or give up. */
  LOST,
  /** The highest peak of any queue. */
  PEAK;

  /** Losses decide only if they are this share of some queue's arrivals. */
  private static final double SOME = 1e-3;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean share() {
    return this == SUCCESS || this == SERVICE_LEVEL;
  }

  static Yardstick of(Collection<Analysis> runs) {
    return Stream.of(values())
        .filter(
            yardstick ->
                runs.stream().noneMatch(run -> Double.isNaN(yardstick.in(run)))
                    && (yardstick != LOST || runs.stream().anyMatch(Yardstick::loses)))
        .findFirst()
        .orElse(PEAK);
  }

  private static boolean loses(Analysis run) {
    return Stream.of(run.best().trajectory().totals())
        .anyMatch(flows -> lost(flows) > SOME * flows[Flow.ARRIVALS.index()]);
  }

  private static double lost(double[] flows) {
    return flows[Flow.LOSS.index()] + flows[Flow.ABANDONMENT.index()];
  }

  /** NaN where it does not apply. */
  public double in(Analysis run) {
    Trajectory found = run.best().trajectory();
    Waits waits = found.waits();
    return switch (this) {
      case SUCCESS ->
          total(found, Responses.Count.GOODPUT) / total(found, Responses.Count.REQUESTS);
      case SERVICE_LEVEL ->
          waits == null
              ? Double.NaN
              : pooled(
                  Stream.concat(waits.queues().stream(), waits.named(run.model()).stream()),
                  Series.SERVICE_LEVEL);
      case LATENCY ->
          waits == null ? Double.NaN : pooled(waits.named(run.model()).stream(), Series.LATENCY);
      case LOST ->
          found.totals().length == 0
              ? Double.NaN
              : Stream.of(found.totals()).mapToDouble(Yardstick::lost).sum();
      case PEAK ->
          IntStream.range(0, run.size())
              .filter(k -> run.fate(k) != Analysis.Fate.COUNTER)
              .mapToDouble(k -> found.measures().peak()[k])
              .max()
              .orElse(Double.NaN);
    };
  }

  /** About how far that may be out, going by the run's own bounds; NaN if it is unchecked. */
  public double doubt(Analysis run) {
    double error =
        (this == SERVICE_LEVEL || this == LATENCY ? run.best().ofWaits() : run.accuracy()).error();
    return share() ? error : error * Math.max(1, in(run));
  }

  private static double total(Trajectory found, Responses.Count count) {
    return found.responses().clients().stream().mapToDouble(calls -> calls.total(count)).sum();
  }

  private static double pooled(Stream<Experience> subjects, Series kind) {
    List<Cohort> cohorts =
        subjects.map(Experience::total).filter(cohort -> !Double.isNaN(cohort.of(kind))).toList();
    return cohorts.stream().mapToDouble(cohort -> cohort.sums()[Cohort.above(kind)]).sum()
        / cohorts.stream().mapToDouble(cohort -> cohort.sums()[Cohort.below(kind)]).sum();
  }
}
