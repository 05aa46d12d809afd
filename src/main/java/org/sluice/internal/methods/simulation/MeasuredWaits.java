package org.sluice.internal.methods.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.noise.Batches;
import org.sluice.internal.observe.noise.Confidence;
import org.sluice.internal.observe.noise.Knots;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Occupancy;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/** Gathers a simulation's waits, journeys and intervals. */
record MeasuredWaits(Program program, Tally tally, Batches batches) {
  private static final int GRID = 200;

  /** The knots at which series are read. */
  int[] looks() {
    Knots knots = program.knots;
    return Stream.of(
            IntStream.of(knots.outputs()),
            DoubleStream.of(knots.jumps())
                .mapToInt(knots::nearest)
                .flatMap(knot -> IntStream.of(Math.max(0, knot - 1), knot)),
            DoubleStream.of(Problem.grid(knots.until(), GRID + 1)).mapToInt(knots::nearest))
        .flatMapToInt(some -> some)
        .sorted()
        .distinct()
        .toArray();
  }

  Measured of(int subject) {
    return new Measured(program, tally.ledger, batches, subject, looks());
  }

  /** A bound at 95% confidence, in the measure of {@link WaitGaps}; NaN if runs are too few. */
  double noise() {
    int filled = Math.min(batches.runs(), batches.count());
    return filled < Confidence.FEWEST_BATCHES
        ? Double.NaN
        : Confidence.forAll(Experience.PARTS, filled)
            * IntStream.range(0, program.following.subjects)
                .mapToDouble(subject -> of(subject).noise())
                .max()
                .orElse(0);
  }

  /** {@code lengths} gives each reported queue's series that follow from its length. */
  Waits waits(IntFunction<Map<Series, Experience.Curve>> lengths) {
    Following following = program.following;
    return new Waits(
        IntStream.range(0, program.problem.reported().length)
            .mapToObj(k -> queue(k, lengths.apply(k)))
            .toList(),
        IntStream.range(following.queues, following.subjects)
            .mapToObj(subject -> of(subject).experience(List.of()))
            .toList(),
        noise());
  }

  private Experience queue(int k, Map<Series, Experience.Curve> ofLength) {
    int index = program.problem.reported()[k];
    int subject = program.following.ofQueue[index];
    Measured measured = subject < 0 ? null : of(subject);
    Cohort nobody = new Cohort(Doubles.filled(Cohort.SIZE, Double.NaN));
    Occupancy occupancy = occupancy(index);
    double[] bounds = program.problem.intervals();
    List<Period> periods = new ArrayList<>();
    for (int p = 1; p < bounds.length; p++) {
      int from = program.knots.nearest(bounds[p - 1]);
      int to = program.knots.nearest(bounds[p]);
      double busy =
          IntStream.range(from, to)
              .mapToDouble(knot -> busyTime(occupancy, k, subject, knot))
              .sum();
      periods.add(
          Period.of(
              occupancy.servers(),
              bounds[p - 1],
              bounds[p],
              tally.counted(from, to, k, batches.runs()),
              busy,
              measured == null ? nobody : measured.cohort(from, to)));
    }
    Experience found =
        measured == null
            ? new Experience(
                Map.of(), nobody, Collections.nCopies(Experience.PARTS, nobody), periods)
            : measured.experience(periods);
    Map<Series, Experience.Curve> curves = new EnumMap<>(ofLength);
    Experience.Curve none =
        new Experience.Curve(
            Doubles.filled(program.problem.times().length, Double.NaN),
            Double.NaN,
            Double.NaN,
            Double.NaN,
            Double.NaN);
    Series.OF_WAITS.forEach(
        kind -> curves.putIfAbsent(kind, found.series().getOrDefault(kind, none)));
    return new Experience(curves, found.total(), found.tenths(), periods);
  }

  /** The integral of the busy servers over the cell after a knot. */
  private double busyTime(Occupancy occupancy, int k, int subject, int knot) {
    double[] times = program.knots.times();
    double span = times[knot + 1] - times[knot];
    double middle = times[knot] + span / 2;
    double inService = subject < 0 ? 0 : tally.ledger.occupied(knot + 1, subject, batches.runs());
    return span
        * occupancy.busy(
            middle,
            inService,
            tally.counted(knot, knot + 1, k, batches.runs() * span)[Flow.THROUGHPUT.index()]);
  }

  /** The mean number in service at a knot, counted customer by customer. */
  double inService(int k, int subject, int knot) {
    return subject < 0
        ? 0
        : (double) tally.ledger.busy[knot * program.following.subjects + subject]
            / tally.histogram(knot, k).total();
  }

  Occupancy occupancy(int queue) {
    Occupancy own = Occupancy.of(program.stations, queue);
    return own.servers().reads()
        ? own.staffedBy(program.loopSums.servers(batches, own.servers()))
        : own;
  }
}
