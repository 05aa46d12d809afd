package org.sluice;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.process.Flow;

/** One queue by one method. Arrays have a value for each output time. */
public final class QueueRun {
  private final Trajectory trajectory;
  private final Measures measures;
  private final Measures.Eventual whole;
  private final int place;
  private final ToDoubleFunction<String> margins;

  QueueRun(Analysis analysis, Solution solution, int place) {
    margins = name -> analysis.margin(solution, Statistic.ofQueue(place, name));
    trajectory = solution.trajectory();
    whole = analysis.whole(solution, place);
    this.measures = trajectory.measures();
    this.place = place;
  }

  /** Returns the mean length. */
  public double[] mean() {
    return trajectory.means().column(place);
  }

  /**
   * Returns a series by its JSON name, such as sd, p95, throughput or delay; NaN stands for null.
   */
  public double[] series(String name) {
    return named(name, trajectory.series()).column(place);
  }

  private static <T> T named(String name, Map<Series, T> values) {
    return Result.named(name, values.entrySet(), own -> own.getKey().word(), "series").getValue();
  }

  /**
   * Returns a total over the run: arrivals, throughput, loss, abandonment or removal; and if waits
   * were asked for, wait, stay or service_level. NaN stands for null.
   */
  public double total(String name) {
    Waits waits = trajectory.waits();
    if (waits != null && WaitErrors.OF_A_QUEUE.stream().map(Series::word).anyMatch(name::equals)) {
      return waits.queues().get(place).total().of(Series.named(name));
    }
    List<Flow> flows = trajectory.totals().length == 0 ? List.of() : List.of(Flow.values());
    int flow = Result.indexOf(name, flows, Flow::word, "total");
    return trajectory.totals()[place][flow];
  }

  /**
   * Returns a measure of each interval: start, end, arrivals, throughput, abandonment, loss,
   * servers, occupancy, wait, service_level or stay. It is empty unless {@link Options#every} was
   * set.
   */
  public double[] intervals(String measure) {
    return column(
        trajectory.waits() == null ? List.of() : trajectory.waits().queues().get(place).periods(),
        measure);
  }

  static double[] column(List<Period> periods, String measure) {
    String name = Period.MEASURES.get(Result.indexOf(measure, Period.MEASURES, "measure"));
    return periods.stream().mapToDouble(period -> period.measure(name)).toArray();
  }

  /** Returns the lowest value of a series other than the mean, between the output times too. */
  public OptionalDouble lowest(String series) {
    return Result.optional(named(series, trajectory.lows())[place]);
  }

  /** Returns a few single runs of a simulation, or nothing for another method. */
  public List<double[]> paths() {
    return trajectory.paths().stream().map(path -> path.column(place)).toList();
  }

  /**
   * Returns half the width of a 95% interval on peak, peak_time, final, steady, overshoot,
   * settling_time, amplitude, period or a {@link #total}. It is 0 if that is exact, and empty if it
   * does not exist or nothing checks it.
   */
  public OptionalDouble margin(String measure) {
    List<String> known =
        Stream.concat(
                Statistic.MEASURES.stream(),
                Stream.concat(Series.FLOWS.stream(), WaitErrors.OF_A_QUEUE.stream())
                    .map(Series::word))
            .toList();
    return Result.optional(
        margins.applyAsDouble(known.get(Result.indexOf(measure, known, "measure"))));
  }

  /** Returns the greatest mean length. */
  public double peak() {
    return measures.peak()[place];
  }

  /** Returns when the mean is greatest. */
  public double peakTime() {
    return measures.peakTime()[place];
  }

  /** Returns the highest value of a series, between the output times too. */
  public OptionalDouble peak(String series) {
    boolean mean = series.equals(Series.MEAN.word());
    return Result.optional(mean ? peak() : named(series, trajectory.peaks())[place]);
  }

  /** Returns the greatest mean length if the run went on under its last rates. */
  public OptionalDouble eventualPeak() {
    return Result.optional(whole.peak());
  }

  /** Returns the settling time if the run went on under its last rates. */
  public OptionalDouble eventualSettlingTime() {
    return Result.optional(whole.settlingTime());
  }

  /** Returns the mean length at the end. */
  public double finalMean() {
    return measures.last()[place];
  }

  /** Returns this method's steady-state mean, against which it is measured. */
  public OptionalDouble steady() {
    return Result.optional(measures.steady()[place]);
  }

  /**
   * Returns the eventual peak's excess over the steady or the first length, as a fraction of the
   * steady one.
   */
  public OptionalDouble overshoot() {
    return Result.optional(measures.overshoot(place));
  }

  /** Returns from when the mean stays within 5% of max(steady, 1), if that is within the run. */
  public OptionalDouble settlingTime() {
    return Result.optional(measures.settlingTime()[place]);
  }

  /** Returns the peak-to-trough height of a cycle that persists. */
  public OptionalDouble amplitude() {
    return cycle(Measures.Cycle::amplitude);
  }

  /** Returns the period of a cycle that persists. */
  public OptionalDouble period() {
    return cycle(Measures.Cycle::period);
  }

  private OptionalDouble cycle(ToDoubleFunction<Measures.Cycle> measure) {
    return Stream.ofNullable(measures.cycles()[place]).mapToDouble(measure).findFirst();
  }
}
