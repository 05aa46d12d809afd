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
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.observe.sampling.ObservationTimes;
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

  /** The observation times at which series are read. */
  int[] looks() {
    ObservationTimes observations = program.observations;
    return Stream.of(
            IntStream.of(observations.outputs()),
            DoubleStream.of(observations.jumps())
                .mapToInt(observations::nearest)
                .flatMap(observation -> IntStream.of(Math.max(0, observation - 1), observation)),
            DoubleStream.of(Problem.grid(observations.until(), GRID + 1))
                .mapToInt(observations::nearest))
        .flatMapToInt(some -> some)
        .sorted()
        .distinct()
        .toArray();
  }

  Measured of(int subject) {
    return new Measured(program, tally.ledger, batches, subject, looks());
  }

  /** A bound at 95% confidence, in the measure of {@link WaitErrors}; NaN if runs are too few. */
  double noise() {
    int filled = Math.min(batches.runs(), batches.count());
    return filled < Confidence.MIN_BATCHES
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
      int from = program.observations.nearest(bounds[p - 1]);
      int to = program.observations.nearest(bounds[p]);
      double busy =
          IntStream.range(from, to)
              .mapToDouble(observation -> busyTime(occupancy, k, subject, observation))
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

  /** The integral of the busy servers over the cell after an observation time. */
  private double busyTime(Occupancy occupancy, int k, int subject, int observation) {
    double[] times = program.observations.times();
    double span = times[observation + 1] - times[observation];
    double middle = times[observation] + span / 2;
    double inService =
        subject < 0 ? 0 : tally.ledger.occupied(observation + 1, subject, batches.runs());
    return span
        * occupancy.busy(
            middle,
            inService,
            tally
                .counted(observation, observation + 1, k, batches.runs() * span)[
                Flow.THROUGHPUT.index()]);
  }

  /** The mean number in service at an observation time, counted customer by customer. */
  double inService(int k, int subject, int observation) {
    return subject < 0
        ? 0
        : (double) tally.ledger.busy[observation * program.following.subjects + subject]
            / tally.histogram(observation, k).total();
  }

  Occupancy occupancy(int queue) {
    Occupancy own = Occupancy.of(program.stations, queue);
    return own.servers().reads()
        ? own.staffedBy(program.loopSums.servers(batches, own.servers()))
        : own;
  }
}
