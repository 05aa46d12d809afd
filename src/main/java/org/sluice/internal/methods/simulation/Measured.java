package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/**
 * What the customers of one subject were measured to meet. The value at a time pools those who
 * arrived around it, over the widest window that agrees with the narrower ones and crosses no jump.
 */
final class Measured {
  /** Windows reach this many cells of the even grid to either side. */
  static final double[] REACHES = {0.25, 1, 2, 4, 8, 16};

  /** A window is wide enough once its standard error is this share of the value. */
  private static final double PRECISE = 0.005;

  private static final double AGREEMENT = 2;

  /** A mean that moves by less than this share across a window is level. */
  private static final double TREND = 0.02;

  /** With fewer customers than this, a window's own error says too little. */
  private static final double FEW = 100;

  /**
   * A percentile needs this many customers beyond it, and is pooled until it has the second number.
   */
  private static final double BEYOND = 2;

  private static final double AMPLY_BEYOND = 100;

  /** An extreme needs a standard error below this share of it, or else is noise. */
  private static final double SURE = 0.08;

  private record Reading(int from, int to, double value, double error, double count) {}

  private final Problem problem;
  private final ObservationTimes observations;
  private final Ledger ledger;
  private final Following following;
  private final int subject;
  private final int runs;

  /**
   * For each batch and observation time, the sums over those who arrived up to it; and last, over
   * all batches.
   */
  private final double[][] running;

  private final int[] looks;

  Measured(Program program, Ledger ledger, Batches batches, int subject, int[] looks) {
    problem = program.problem;
    observations = program.observations;
    following = program.following;
    this.ledger = ledger;
    this.subject = subject;
    this.looks = looks;
    runs = batches.runs();
    int filled = Math.min(runs, batches.count());
    int width = following.sums;
    running = new double[filled + 1][observations.size() * width];
    for (int b = 0; b < filled; b++) {
      double[] sums = batches.sumsOf(b);
      for (int cell = 1; cell < observations.size(); cell++) {
        for (int f = 0; f < width; f++) {
          running[b][cell * width + f] =
              running[b][(cell - 1) * width + f] + sums[ledger.at(cell, subject) + f];
        }
      }
      Doubles.addMultiple(running[filled], 1, running[b]);
    }
  }

  private double sum(int batch, int field, int from, int to) {
    return running[batch][to * following.sums + field]
        - running[batch][from * following.sums + field];
  }

  /** Those who arrived between two observation times, in one run on average. */
  Cohort cohort(int from, int to) {
    double[] sums = new double[Cohort.SIZE];
    for (int f = 0; f < following.sums; f++) {
      sums[f] = sum(running.length - 1, f, from, to) / runs;
    }
    if (subject < following.queues && following.stocks[subject]) {
      sums[Cohort.STARTED] = 0;
    }
    sums[Cohort.ON_TARGET] =
        Double.isNaN(following.limits[subject]) ? Double.NaN : sums[Cohort.ON_TARGET];
    return new Cohort(sums);
  }

  /** A ratio of two sums, with its standard error from the spread of the batches. */
  private Reading read(Series kind, int from, int to) {
    int batches = running.length - 1;
    double value = cohort(from, to).of(kind);
    double count = sum(batches, Cohort.below(kind), from, to);
    double squares = 0;
    for (int b = 0; b < batches; b++) {
      double residual =
          sum(b, Cohort.above(kind), from, to) - value * sum(b, Cohort.below(kind), from, to);
      squares += residual * residual;
    }
    return new Reading(
        from, to, value, Math.sqrt(squares * batches / Math.max(1, batches - 1)) / count, count);
  }

  private Reading around(Series kind, int observation, double reach) {
    int[] window = observations.around(observation, reach);
    return read(kind, window[0], window[1]);
  }

  private Reading at(Series kind, int observation, double precise) {
    Reading best = around(kind, observation, REACHES[0]);
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    for (int rung = 1; rung < REACHES.length && (best.count > 0 || rung == 1); rung++) {
      if (best.count >= FEW) {
        low = Math.max(low, best.value - AGREEMENT * best.error);
        high = Math.min(high, best.value + AGREEMENT * best.error);
      }
      Reading wider = around(kind, observation, REACHES[rung]);
      if ((best.count >= FEW && best.error <= precise * best.value)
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
      int middle =
          observations.nearest(
              (observations.times()[wider.from] + observations.times()[wider.to]) / 2);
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
    Reading reading = at(Series.DELAY, observation, PRECISE);

    return reading.count >= FEW / 4 && !Double.isNaN(reading.value)
        ? OptionalDouble.of(reading.value)
        : OptionalDouble.empty();
  }

  private Experience.Curve curve(Series kind) {
    Reading[] readings =
        IntStream.of(looks)
            .mapToObj(observation -> at(kind, observation, PRECISE))
            .toArray(Reading[]::new);
    return curve(
        Stream.of(readings).mapToDouble(Reading::value).toArray(),
        readings,
        kind == Series.SERVICE_LEVEL || kind == Series.COMPLETED);
  }

  private Experience.Curve curve(double[] values, Reading[] readings, boolean share) {
    IntPredicate sure =
        k ->
            readings[k].count >= FEW / 4
                && readings[k].error <= SURE * (share ? 0.5 : readings[k].value);
    boolean any = IntStream.range(0, values.length).anyMatch(k -> sure.test(k) && values[k] > 0);
    return Experience.Curve.of(
        IntStream.of(looks).mapToDouble(observation -> observations.times()[observation]).toArray(),
        values,
        IntStream.of(observations.outputs())
            .map(observation -> Arrays.binarySearch(looks, observation))
            .toArray(),
        any ? sure : k -> true);
  }

  /** The mean and the percentiles of the wait, the stay or the latency. */
  private void describe(Series kind, Map<Series, Experience.Curve> curves) {
    curves.put(kind, curve(kind));
    Durations[] byCell = kind == Series.WAIT ? ledger.waits : ledger.stays;
    List<Series> percentiles = kind.percentiles();
    double[][] values = new double[percentiles.size()][looks.length];
    Reading[] readings = new Reading[looks.length];
    for (int k = 0; k < looks.length; k++) {
      readings[k] = level(kind, looks[k]);
      Durations pooled = new Durations();
      IntStream.rangeClosed(readings[k].from + 1, readings[k].to)
          .forEach(cell -> pooled.addAll(byCell[cell * following.subjects + subject]));
      for (int p = 0; p < values.length; p++) {
        double level = percentiles.get(p).level();
        boolean seen =
            readings[k].count * (1 - level) >= BEYOND && !Double.isNaN(readings[k].value);
        values[p][k] = seen ? pooled.percentile(level, readings[k].count) : Double.NaN;
      }
    }
    for (int p = 0; p < values.length; p++) {
      curves.put(percentiles.get(p), curve(values[p], readings, false));
    }
  }

  private int[] tenths() {
    return DoubleStream.of(Problem.grid(problem.until(), Experience.PARTS + 1))
        .mapToInt(observations::nearest)
        .toArray();
  }

  /** With no series, which is all that a bound needs. */
  Experience inOutline() {
    int[] tenths = tenths();
    return new Experience(
        Map.of(),
        cohort(0, observations.size() - 1),
        IntStream.range(0, Experience.PARTS)
            .mapToObj(k -> cohort(tenths[k], tenths[k + 1]))
            .toList(),
        List.of());
  }

  Experience experience(List<Period> periods) {
    Map<Series, Experience.Curve> curves = new EnumMap<>(Series.class);
    for (Series kind : kinds()) {
      if (kind.percentiles().isEmpty()) {
        curves.put(kind, curve(kind));
      } else {
        describe(kind, curves);
      }
    }
    Experience outline = inOutline();
    return new Experience(curves, outline.total(), outline.tenths(), periods);
  }

  private List<Series> kinds() {
    return subject < following.queues ? WaitErrors.OF_A_QUEUE : WaitErrors.OF_A_JOURNEY;
  }

  /** The greatest standard error of a tenth, in the measure of {@link WaitErrors}. */
  double noise() {
    Experience outline = inOutline();
    int[] tenths = tenths();
    return kinds().stream()
        .mapToDouble(
            kind ->
                WaitErrors.greatest(outline, kind, k -> read(kind, tenths[k], tenths[k + 1]).error))
        .max()
        .orElse(0);
  }
}
