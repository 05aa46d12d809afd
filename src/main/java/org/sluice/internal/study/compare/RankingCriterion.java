package org.sluice.internal.study.compare;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.process.Flow;

/** What scenarios are ranked by. Two are ranked by the first that applies to all and parts them. */
public enum RankingCriterion {
  /** The fraction of the clients' requests that succeed. */
  SUCCESS,
  /** The fraction of the customers with a target who meet it. */
  SERVICE_LEVEL,
  /** The mean latency over all journeys. */
  LATENCY,
  /** The customers who are dropped or give up, and are not sent on elsewhere. */
  LOST,
  /** The highest peak of any queue. */
  PEAK,
  /** The customers in all queues, averaged over the run. */
  BACKLOG;

  /** Losses decide only if they are this fraction of some queue's arrivals. */
  private static final double SOME = 1e-3;

  /** Values within this fraction of each other are equal, but for the solver. */
  static final double SAME = 1e-6;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean fraction() {
    return this == SUCCESS || this == SERVICE_LEVEL;
  }

  /** Those that apply to all the runs, in their order. */
  static List<RankingCriterion> of(Collection<Analysis> runs) {
    return Stream.of(values())
        .filter(
            criterion ->
                runs.stream().noneMatch(run -> Double.isNaN(criterion.in(run)))
                    && (criterion != LOST || runs.stream().anyMatch(RankingCriterion::loses)))
        .toList();
  }

  /** Not so for a peak that is only the common start, or for a target that both meet in full. */
  boolean parts(Analysis a, Analysis b) {
    return Math.abs(in(a) - in(b)) > SAME * Math.max(Math.abs(in(a)), Math.abs(in(b)));
  }

  private static double backlog(Analysis run) {
    double[] times = run.problem().times();
    Table means = run.best().trajectory().means();
    double area = 0;
    for (int k : lines(run).toArray()) {
      for (int t = 1; t < times.length; t++) {
        area += (times[t] - times[t - 1]) * (means.get(t - 1, k) + means.get(t, k)) / 2;
      }
    }
    return area / (times[times.length - 1] - times[0]);
  }

  private static IntStream lines(Analysis run) {
    return IntStream.range(0, run.size()).filter(k -> run.fate(k) != Analysis.Fate.COUNTER);
  }

  private static boolean loses(Analysis run) {
    double[][] totals = run.best().trajectory().totals();
    return IntStream.range(0, totals.length)
        .anyMatch(
            k ->
                lost(run, k, statistic -> statistic.in(run.best().trajectory()))
                    > SOME * totals[k][Flow.ARRIVALS.index()]);
  }

  /**
   * Of those whom the k-th queue turns away or who give up there, the ones who leave the network.
   */
  private static double lost(Analysis run, int k, ToDoubleFunction<Statistic> total) {
    int index = run.problem().reported()[k];
    Queue queue = run.model().queue(index);
    return total.applyAsDouble(Statistic.ofQueue(k, "loss"))
            * (mayReturn(run.model(), index) ? Double.NaN : 1 - queue.onDrop().total())
        + total.applyAsDouble(Statistic.ofQueue(k, "abandonment"))
            * (1 - queue.onAbandon().total());
  }

  /**
   * Whoever comes back to a queue that turned them away leaves, and the flows do not say how many
   * that is.
   */
  private static boolean mayReturn(Model model, int index) {
    Set<Integer> seen = new HashSet<>();
    Deque<Integer> next = new ArrayDeque<>(List.of(index));
    while (!next.isEmpty()) {
      IntStream.of(model.queue(next.pop()).onDrop().targets())
          .flatMap(model::behind)
          .filter(seen::add)
          .forEach(next::push);
    }
    return seen.contains(index);
  }

  /** NaN where it does not apply. */
  public double in(Analysis run) {
    Trajectory found = run.best().trajectory();
    Waits waits = found.waits();
    List<Experience> queues = waits == null ? List.of() : waits.queues();
    List<Experience> journeys = waits == null ? List.of() : waits.named(run.model());
    return switch (this) {
      case SUCCESS ->
          total(found, Responses.Count.GOODPUT) / total(found, Responses.Count.REQUESTS);
      case SERVICE_LEVEL ->
          pooled(Stream.concat(queues.stream(), journeys.stream()), Series.SERVICE_LEVEL);
      case LATENCY -> pooled(journeys.stream(), Series.LATENCY);
      case LOST ->
          IntStream.range(0, run.size())
              .mapToDouble(k -> lost(run, k, statistic -> statistic.in(found)))
              .sum();
      case PEAK -> lines(run).mapToDouble(k -> found.measures().peak()[k]).max().orElse(Double.NaN);
      case BACKLOG -> backlog(run);
    };
  }

  /** About how far that may be out, going by the margins of its parts; NaN if it is unchecked. */
  public double error(Analysis run) {
    Waits waits = run.best().trajectory().waits();
    Stream<Statistic> journeys =
        IntStream.range(0, waits == null ? 0 : waits.named(run.model()).size())
            .mapToObj(j -> new Statistic(Statistic.Owner.JOURNEY, j, word()));
    Stream<Statistic> queues = lines(run).mapToObj(k -> Statistic.ofQueue(k, word()));
    return switch (this) {
      case SUCCESS -> run.accuracy().error();
      case SERVICE_LEVEL -> widest(run, Stream.concat(queues, journeys));
      case LATENCY -> widest(run, journeys);
      case LOST ->
          IntStream.range(0, run.size())
              .mapToDouble(
                  k ->
                      lost(
                          run,
                          k,
                          statistic ->
                              statistic.in(run.best().trajectory()) > 0
                                  ? run.margin(statistic)
                                  : 0))
              .sum();
      case PEAK -> widest(run, queues.filter(peak -> peak.in(run.best().trajectory()) == in(run)));
      case BACKLOG -> run.accuracy().error() * Math.max(1, in(run));
    };
  }

  private static double widest(Analysis run, Stream<Statistic> parts) {
    return parts.mapToDouble(run::margin).filter(Double::isFinite).max().orElse(Double.NaN);
  }

  private static double total(Trajectory found, Responses.Count count) {
    return found.responses().clients().stream().mapToDouble(calls -> calls.total(count)).sum();
  }

  private static double pooled(Stream<Experience> subjects, Series kind) {
    List<Cohort> cohorts =
        subjects.map(Experience::total).filter(cohort -> !Double.isNaN(cohort.of(kind))).toList();
    return cohorts.stream().mapToDouble(cohort -> cohort.sums()[Cohort.numerator(kind)]).sum()
        / cohorts.stream().mapToDouble(cohort -> cohort.sums()[Cohort.denominator(kind)]).sum();
  }
}
