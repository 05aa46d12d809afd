package org.sluice.internal.methods.simulation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.SeriesTables;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.observe.sampling.Extremes;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.sampling.SamplingErrorBound;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.Problem;

/** Turns what the runs saw into a result, with confidence bounds on its sampling error. */
record Summary(Program program, Tally tally, Batches batches, List<PathRecorder> recorders) {
  private static final int PATHS = 3;

  /** Series are estimated on an even grid of this many cells, besides outputs and jumps. */
  private static final int GRID = 200;

  Trajectory trajectory() {
    Problem problem = program.problem;
    int size = problem.reported().length;
    int runs = batches.runs();
    SeriesTables series = new SeriesTables(problem);
    Measures measures = Measures.blank(size);
    SamplingErrorBound bound = new SamplingErrorBound();
    Trajectory.Collapse collapse = CollapseCriterion.commonest(program, tally, runs);
    double[][] totals = new double[problem.detailed() ? size : 0][];
    List<Experience> queues = new ArrayList<>();
    Map<Statistic, Double> margins = new HashMap<>();
    for (int k = 0; k < size; k++) {
      MeanEstimator mean = new MeanEstimator(this, k);
      mean.write(series);
      ObjDoubleConsumer<String> own = into(margins, Statistic.Owner.QUEUE, k);
      mean.measure(measures, collapse, own);
      mean.addTo(bound);
      if (problem.detailed()) {
        SeriesEstimator details = new SeriesEstimator(this, k, mean.curve, own);
        measures.late()[k] = details.late();
        Map<Series, Experience.Curve> curves = details.write(mean.peak.observation(), series);
        totals[k] = tally.counted(0, program.observations.size() - 1, k, runs);
        if (problem.waits()) {
          queues.add(details.experience(curves));
        }
      }
    }
    for (int client = 0; client < program.model.clients().size(); client++) {
      into(margins, Statistic.Owner.CLIENT, client)
          .accept("collapse", collapse == null ? 3.0 / runs : collapse.margin());
    }
    Waits waits = null;
    if (problem.waits()) {
      List<Experience> journeys =
          IntStream.range(program.subjects.queues.length, program.subjects.count)
              .mapToObj(
                  subject ->
                      new SojournEstimator(this, subject)
                          .experience(
                              into(
                                  margins,
                                  Statistic.Owner.JOURNEY,
                                  subject - program.subjects.queues.length)))
              .toList();
      waits = new Waits(queues, journeys, waitError());
      series.putAll(waits);
    }
    List<Table> paths = recorders.stream().limit(PATHS).map(recorder -> recorder.path).toList();
    return new Trajectory(
        series.tables,
        series.peaks,
        series.peakTimes,
        series.lows,
        waits,
        program.feedback.responses(batches, (owner, index) -> into(margins, owner, index)),
        measures,
        totals,
        new TreeMap<>(
            Map.of("runs", runs, "seed", problem.settings().seed(), "events", tally.events)),
        tally.deadlocks.findings(runs),
        null,
        new Trajectory.Runs(runs, error(bound), batches, paths, collapse, margins));
  }

  /**
   * Measures the k-th queue of the result again, against a steady length that has been found since.
   */
  void remeasure(Trajectory result, int k, double steady, double margin) {
    double target = steady - program.model.queue(program.problem.reported()[k]).floor();
    new MeanEstimator(this, k)
        .against(
            target,
            margin,
            result.measures(),
            into(requireNonNull(result.runs()).margins(), Statistic.Owner.QUEUE, k));
  }

  /**
   * Files the margins of one owner's statistics by their names, if there are enough runs for them
   * to mean anything.
   */
  private ObjDoubleConsumer<String> into(
      Map<Statistic, Double> margins, Statistic.Owner owner, int index) {
    return (name, margin) -> {
      if (batches.filled() >= Confidence.MIN_BATCHES) {
        margins.put(new Statistic(owner, index, name), margin);
      }
    };
  }

  Extremes extremes() {
    return new Extremes(program.observations, batches.filled());
  }

  /** A bound at 95% confidence on the error of the means; NaN if the runs are too few. */
  double error() {
    SamplingErrorBound bound = new SamplingErrorBound();
    for (int k = 0; k < program.problem.reported().length; k++) {
      new MeanEstimator(this, k).addTo(bound);
    }
    return error(bound);
  }

  private double error(SamplingErrorBound ofLengths) {
    return Math.max(ofLengths.bound(), program.feedback.samplingError(batches));
  }

  /** Such a bound for the waits, in the measure of {@link WaitErrors}. */
  double waitError() {
    double worst = 0;
    for (int subject = 0; subject < program.subjects.count; subject++) {
      worst = Math.max(worst, new SojournEstimator(this, subject).standardError());
    }
    return batches.filled() < Confidence.MIN_BATCHES
        ? Double.NaN
        : Confidence.forAll(Experience.PARTS, batches.filled()) * worst;
  }

  /** The observation times at which series are estimated, with any {@code others}. */
  int[] points(int... others) {
    ObservationTimes observations = program.observations;
    BitSet points = new BitSet();
    IntStream.concat(IntStream.of(observations.outputs()), IntStream.of(others))
        .forEach(points::set);
    for (double jump : observations.jumps()) {
      points.set(Math.max(0, observations.nearest(jump) - 1), observations.nearest(jump) + 1);
    }
    for (double time : Problem.grid(observations.until(), GRID + 1)) {
      points.set(observations.nearest(time));
    }
    return points.stream().toArray();
  }
}
