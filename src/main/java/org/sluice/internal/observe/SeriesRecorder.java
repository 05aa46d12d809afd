package org.sluice.internal.observe;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.observe.waits.WaitRecorder;
import org.sluice.internal.observe.waits.WaitTimes;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * Keeps an ODE's flows, delays and percentiles at the output times, and the peak of each.
 *
 * <p>Peaks are looked for at times that do not depend on the outputs: on an even grid, at both
 * sides of every edge, where a mean turns, and wherever one has moved far since the last
 * observation.
 */
final class SeriesRecorder {
  private static final int GRID = 200;

  /** A mean that has moved by this fraction of its peak so far calls for another observation. */
  private static final double MOVED = 0.03;

  private static final int MAX_A_STEP = 8;
  private static final double ROUNDING = 1e-9;
  private static final int NO_OUTPUT = -1;

  private final Problem problem;
  private final int[] components;
  private final SeriesTables series;
  private final @Nullable WaitRecorder waits;
  private final int[] queues;
  private final double[] forWaits;
  private int nextForWaits;
  private final double[] bounds;
  private final double[] flows = new double[Flow.COUNT];
  private final double[] lastObserved;
  private final double[] highest;

  private int nextOfGrid;
  private double now;

  /** Each reported queue at the last output time. */
  final Measures.@Nullable Late[] late;

  SeriesRecorder(Problem problem, int[] components, SeriesTables series, Recorder.View view) {
    this.problem = problem;
    this.components = components;
    this.series = series;
    waits = problem.wants(Problem.Extra.SERIES) ? new WaitRecorder(problem, view) : null;
    queues = waits == null ? problem.reported() : waits.queues();
    forWaits = problem.waits() ? WaitTimes.of(problem) : new double[0];
    bounds = problem.bounds();
    late = new Measures.Late[components.length];
    lastObserved = new double[queues.length];
    highest = Doubles.filled(components.length, 1);
  }

  void output(int index, Step step, Step ofMeans, Recorder.View view) {
    observe(problem.times()[index], index, step, ofMeans, view);
  }

  void searchPeaks(Step step, Step ofMeans, Recorder.View view) {
    if (!problem.wants(Problem.Extra.SERIES)) {
      return;
    }
    Doubles times = new Doubles();
    double[] outputs = problem.times();
    for (; nextOfGrid < GRID && problem.until() * nextOfGrid / GRID < step.to(); nextOfGrid++) {
      if (outputs.length != GRID + 1) {
        times.add(problem.until() * nextOfGrid / GRID);
      }
    }
    for (; nextForWaits < forWaits.length && forWaits[nextForWaits] < step.to(); nextForWaits++) {
      times.add(Math.max(step.from(), forWaits[nextForWaits]));
    }
    for (double end : new double[] {step.from(), step.to()}) {
      if (Arrays.binarySearch(bounds, end) >= 0) {
        times.add(end);
      }
    }
    double moves = 0;
    for (int k = 0; k < components.length; k++) {
      int i = components[k];
      double end = ofMeans.end()[i];
      boolean peaks = ofMeans.startDerivative()[i] > 0 && ofMeans.endDerivative()[i] < 0;
      if (peaks && end > (1 + ROUNDING) * Math.max(lastObserved[k], highest[k] / 2)) {
        times.add(ofMeans.curve(i).turn());
      }
      highest[k] = Math.max(highest[k], end);
      // A mean that is setting a record is at no peak yet.
      if (end > highest[k] / 2 && end < highest[k]) {
        moves = Math.max(moves, Math.abs(end - lastObserved[k]) / (MOVED * highest[k]));
      }
    }
    int count = (int) Math.min(MAX_A_STEP, moves);
    for (int k = 1; k <= count; k++) {
      times.add(step.from() + step.span() * k / count);
    }
    for (double time : times.sortedDistinct()) {
      observe(time, NO_OUTPUT, step, ofMeans, view);
    }
  }

  private void observe(double time, int output, Step step, Step ofMeans, Recorder.View view) {
    view.load(step, time);
    now = time;
    if (output != NO_OUTPUT) {
      view.atOutput(output);
    }
    if (waits != null) {
      // At the end of a step the rates are still those before any edge there.
      waits.begin(time < step.to() ? time : Timeline.justBefore(time), output);
    }
    for (int k = 0; k < queues.length; k++) {
      int index = queues[k];
      Queue queue = problem.model().queue(index);
      double mean = queue.shown(ofMeans.curve(index).at(time)) - queue.floor();
      view.flows(index, flows);
      boolean reported = k < components.length;
      for (int f = 0; reported && f < flows.length; f++) {
        // Only removals can be negative, where an adder adds customers.
        boolean signed = flows[f] > 0 || f == Flow.REMOVAL.index();
        set(Series.FLOWS.get(f), output, k, signed ? flows[f] + 0.0 : 0);
      }
      lastObserved[k] = mean;
      if (waits == null || (output == NO_OUTPUT && waits.bracketed(index, mean))) {
        continue;
      }
      LengthDistribution distribution = view.distribution(index);
      double delay = waits.add(index, distribution, mean, flows);
      if (reported) {
        set(Series.DELAY, output, k, delay);
        if (output == problem.times().length - 1) {
          late[k] =
              new Measures.Late(
                  mean + queue.floor(),
                  distribution.expect(n -> Math.min(n, 1)),
                  distribution.expect(n -> n >= queue.capacity() ? 1 : 0));
        }
        if (!view.meansOnly()) {
          set(Series.SD, output, k, Math.sqrt(Math.max(0, view.variance(index, distribution))));
          for (Series percentile : Series.PERCENTILES) {
            set(
                percentile,
                output,
                k,
                distribution.quantile(percentile.level() - ROUNDING) + queue.floor());
          }
        }
      }
    }
  }

  /** Fills in what had to wait for the end. {@code byInterval} has each queue's flows. */
  @Nullable Waits finish(double[][][] byInterval) {
    return waits == null ? null : waits.finish(series, byInterval);
  }

  private void set(Series kind, int output, int k, double value) {
    series.note(kind, k, value, now);
    if (output != NO_OUTPUT) {
      series.table(kind).set(output, k, value);
    }
  }
}
