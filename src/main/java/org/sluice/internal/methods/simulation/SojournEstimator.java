package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/**
 * Estimates the waiting and sojourn times of one subject from its timed customers. The value at a
 * time pools those who arrived around it, over the widest window that agrees with the narrower ones
 * and crosses no jump.
 */
final class SojournEstimator {
  /** Windows reach this many cells of the even grid to either side. */
  static final double[] REACHES = {0.25, 1, 2, 4, 8, 16};

  /** A window is wide enough once its standard error is this fraction of the value. */
  private static final double PRECISE = 0.005;

  private static final double AGREEMENT = 2;

  /** A mean that moves by less than this fraction across a window is level. */
  private static final double TREND = 0.02;

  /** With fewer customers than this, a window's own error says too little. */
  private static final double FEW = 100;

  /**
   * A percentile needs this many customers beyond it, and is pooled until it has the second number.
   */
  private static final double BEYOND = 2;

  private static final double AMPLY_BEYOND = 100;

  /** Only a value whose standard error is below this fraction of it can be an extreme. */
  private static final double SURE = 0.08;

  private static final double TAIL_ERROR = 1.5;

  private record Reading(int from, int to, double value, double error, double count) {}

  private final Summary summary;
  private final ObservationTimes observations;
  private final Subjects subjects;
  private final int subject;

  /** Whether the subject is a stock, which has no service to start. */
  private final boolean stock;

  /**
   * For each batch and observation time, the sums over those who arrived up to it; and last, over
   * all batches.
   */
  private final double[][] running;

  SojournEstimator(Summary summary, int subject) {
    this.summary = summary;
    this.subject = subject;
    observations = summary.program().observations;
    subjects = summary.program().subjects;
    Queue queue = ofQueue() ? summary.program().model.queue(subjects.queues[subject]) : null;
    stock = queue != null && queue.service().is(0) && !queue.entrance();
    int filled = summary.batches().filled();
    int width = subjects.sums;
    running = new double[filled + 1][observations.size() * width];
    for (int b = 0; b < filled; b++) {
      double[] sums = summary.batches().sumsOf(b);
      for (int at = width; at < running[b].length; at++) {
        running[b][at] =
            running[b][at - width] + sums[subjects.at(at / width, subject) + at % width];
      }
      Doubles.addMultiple(running[filled], 1, running[b]);
    }
  }

  private boolean ofQueue() {
    return subject < subjects.queues.length;
  }

  private double sum(int batch, int field, int from, int to) {
    return running[batch][to * subjects.sums + field]
        - running[batch][from * subjects.sums + field];
  }

  /** Those who arrived between two observation times, in one run on average. */
  Cohort cohort(int from, int to) {
    double[] sums = new double[Cohort.SIZE];
    for (int f = 0; f < subjects.sums; f++) {
      sums[f] = sum(running.length - 1, f, from, to) / summary.batches().runs();
    }
    sums[Cohort.STARTED] = stock ? 0 : sums[Cohort.STARTED];
    sums[Cohort.ON_TARGET] =
        Double.isNaN(subjects.limits[subject]) ? Double.NaN : sums[Cohort.ON_TARGET];
    return new Cohort(sums);
  }

  /** The ratio estimator of a series, with its standard error by the method of batch means. */
  private Reading read(Series kind, int from, int to) {
    int numerator = Cohort.numerator(kind);
    int denominator = Cohort.denominator(kind);
    double value = cohort(from, to).of(kind);
    double count = sum(running.length - 1, denominator, from, to);
    IntToDoubleFunction residual =
        b -> sum(b, numerator, from, to) - value * sum(b, denominator, from, to);
    return new Reading(from, to, value, summary.batches().standardError(residual) / count, count);
  }

  private Reading around(Series kind, int observation, double reach) {
    int[] window = observations.around(observation, reach);
    return read(kind, window[0], window[1]);
  }

  private Reading at(Series kind, int observation) {
    Reading best = around(kind, observation, REACHES[0]);
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    for (int rung = 1; rung < REACHES.length && (best.count > 0 || rung == 1); rung++) {
      if (best.count >= FEW) {
        low = Math.max(low, best.value - AGREEMENT * best.error);
        high = Math.min(high, best.value + AGREEMENT * best.error);
      }
      Reading wider = around(kind, observation, REACHES[rung]);
      if ((best.count >= FEW && best.error <= PRECISE * best.value)
          || wider.value < low
          || wider.value > high
          || (best.count > 0 && Double.isNaN(wider.value))) {
        break;
      }
      best = wider;
    }
    return best;
  }

  /**
   * A window for percentiles. A trend within it would pass for spread, so its halves must agree.
   */
  private Reading level(Series kind, int observation) {
    Reading best = around(kind, observation, REACHES[0]);
    for (int rung = 1;
        rung < REACHES.length && (best.count > 0 || rung == 1) && best.count * 0.01 < AMPLY_BEYOND;
        rung++) {
      Reading wider = around(kind, observation, REACHES[rung]);
      double[] times = observations.times();
      int middle = observations.nearest((times[wider.from] + times[wider.to]) / 2);
      Reading early = read(kind, wider.from, middle);
      Reading late = read(kind, middle, wider.to);
      if (best.count >= FEW
          && Math.abs(early.value - late.value)
              > Math.max(TREND * wider.value, AGREEMENT * Math.hypot(early.error, late.error))) {
        break;
      }
      best = wider;
    }
    return best;
  }

  /** Empty where too few arrived to tell, or some were never seen to leave. */
  OptionalDouble delay(int observation) {
    Reading reading = at(Series.DELAY, observation);

    return reading.count >= FEW / 4 && !Double.isNaN(reading.value)
        ? OptionalDouble.of(reading.value)
        : OptionalDouble.empty();
  }

  double errorOfDelay(int observation) {
    return delay(observation).isPresent() ? at(Series.DELAY, observation).error : 0;
  }

  /**
   * {@code readings} are those of the mean. A percentile's relative error is taken to be a multiple
   * of theirs.
   */
  private Experience.Curve curve(
      Series kind,
      int[] points,
      double[] values,
      Reading[] readings,
      ObjDoubleConsumer<String> margins) {
    IntPredicate sure =
        k ->
            readings[k].count >= FEW / 4
                && readings[k].error <= SURE * (kind.fraction() ? 0.5 : readings[k].value);
    boolean any = IntStream.range(0, values.length).anyMatch(k -> sure.test(k) && values[k] > 0);
    boolean percentile = !kinds().contains(kind);
    double[] errors = new double[values.length];
    Arrays.setAll(
        errors,
        k ->
            percentile && readings[k].value > 0
                ? TAIL_ERROR * readings[k].error * values[k] / readings[k].value
                : readings[k].error);
    return summary
        .extremes()
        .curve(
            points,
            values,
            errors,
            any ? sure : k -> true,
            (end, margin) -> margins.accept(end + "_" + kind.word(), margin));
  }

  /** Adds the percentiles of the wait, the sojourn time or the latency. */
  private void addPercentiles(
      Series kind,
      int[] points,
      Map<Series, Experience.Curve> curves,
      ObjDoubleConsumer<String> margins) {
    TimeHistogram[] cohorts =
        kind == Series.WAIT ? summary.tally().waits : summary.tally().sojourns;
    List<Series> percentiles = kind.percentiles();
    double[][] values = new double[percentiles.size()][points.length];
    Reading[] readings = new Reading[points.length];
    for (int k = 0; k < points.length; k++) {
      Reading reading = level(kind, points[k]);
      TimeHistogram pooled = new TimeHistogram();
      for (int cell = reading.from + 1; cell <= reading.to; cell++) {
        pooled.merge(cohorts[subjects.cohort(cell, subject)]);
      }
      for (int p = 0; p < values.length; p++) {
        double level = percentiles.get(p).level();
        boolean known = reading.count * (1 - level) >= BEYOND && !Double.isNaN(reading.value);
        values[p][k] = known ? pooled.percentile(level, reading.count) : Double.NaN;
      }
      readings[k] = reading;
    }
    for (int p = 0; p < values.length; p++) {
      curves.put(
          percentiles.get(p), curve(percentiles.get(p), points, values[p], readings, margins));
    }
  }

  /** {@code margins} is told the margin of each average and each extreme, by its name. */
  Experience experience(ObjDoubleConsumer<String> margins) {
    int[] points = summary.points();
    if (!ofQueue()) {
      margins.accept(
          Series.ARRIVALS.word(),
          summary
              .batches()
              .marginOfCount(
                  IntStream.range(1, observations.size())
                      .map(cell -> subjects.at(cell, subject) + Cohort.OFFERED)
                      .toArray()));
    }
    Map<Series, Experience.Curve> curves = new EnumMap<>(Series.class);
    for (Series kind : kinds()) {
      Reading[] readings = IntStream.of(points).mapToObj(p -> at(kind, p)).toArray(Reading[]::new);
      double[] values = Stream.of(readings).mapToDouble(Reading::value).toArray();
      curves.put(kind, curve(kind, points, values, readings, margins));
      margins.accept(kind.word(), margin(kind, 0));
      margins.accept(Statistic.LATE + kind.word(), margin(kind, tenth(Experience.FIRST_LATE)));
      if (!kind.fraction()) {
        addPercentiles(kind, points, curves, margins);
      }
    }
    return with(curves);
  }

  /**
   * Of the average over all who arrive from an observation time on. A fraction of none or all may
   * miss three customers.
   */
  private double margin(Series kind, int from) {
    Reading reading = read(kind, from, observations.size() - 1);
    return Confidence.twoSided(summary.batches().filled()) * reading.error
        + (kind.fraction() ? 3 / reading.count : 0);
  }

  private Experience with(Map<Series, Experience.Curve> curves) {
    List<Cohort> tenths =
        IntStream.range(0, Experience.PARTS).mapToObj(k -> cohort(tenth(k), tenth(k + 1))).toList();
    double[] bounds = ofQueue() ? new double[0] : summary.program().problem.intervals();
    List<Period> periods =
        IntStream.range(1, bounds.length)
            .mapToObj(
                k ->
                    Period.ofJourney(
                        bounds[k - 1],
                        bounds[k],
                        cohort(
                            observations.nearest(bounds[k - 1]), observations.nearest(bounds[k]))))
            .toList();
    return new Experience(curves, cohort(0, observations.size() - 1), tenths, periods);
  }

  /** The observation time at which the k-th tenth of the run begins. */
  private int tenth(int k) {
    return observations.nearest(Problem.grid(observations.until(), Experience.PARTS + 1)[k]);
  }

  private List<Series> kinds() {
    return ofQueue() ? WaitErrors.OF_A_QUEUE : WaitErrors.OF_A_JOURNEY;
  }

  /** The greatest standard error of a tenth, in the measure of {@link WaitErrors}. */
  double standardError() {
    Experience outline = with(Map.of());
    double worst = 0;
    for (Series kind : kinds()) {
      IntToDoubleFunction error = k -> read(kind, tenth(k), tenth(k + 1)).error;
      worst = Math.max(worst, WaitErrors.greatest(outline, kind, error));
    }
    return worst;
  }
}
