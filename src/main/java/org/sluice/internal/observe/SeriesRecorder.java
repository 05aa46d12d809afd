package org.sluice.internal.observe;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.sluice.internal.closure.Law;
import org.sluice.internal.model.Queue;
import org.sluice.internal.ode.Step;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * Keeps an ODE's flows, delays and percentiles at the output times, and the peak of each.
 *
 * <p>Peaks are looked for at times that do not depend on the outputs: on an even grid, at both
 * sides of every edge, where a mean turns, and wherever one has moved far since the last look.
 */
final class SeriesRecorder {
  private static final int GRID = 200;

  /** A mean that has moved by this share of its peak so far calls for another look. */
  private static final double MOVED = 0.03;

  private static final int MOST_LOOKS_A_STEP = 8;
  private static final double ROUNDING = 1e-9;
  private static final int NO_OUTPUT = -1;

  private final Problem problem;
  private final int[] components;
  private final Map<Series, Table> series;
  private final Delays delays;
  private final double[] bounds;
  private final double[] flows = new double[Flow.COUNT];
  private final double[] lookedAt;
  private final double[] highest;
  final Map<Series, double[]> peaks = new EnumMap<>(Series.class);
  private int nextOfGrid;

  SeriesRecorder(Problem problem, int[] components, Map<Series, Table> series) {
    this.problem = problem;
    this.components = components;
    this.series = series;
    delays = new Delays(problem);
    bounds = problem.bounds();
    lookedAt = new double[components.length];
    highest = Doubles.filled(components.length, 1);
  }

  void output(int index, Step step, Step ofMeans, Recorder.View view) {
    look(problem.times()[index], index, step, ofMeans, view);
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
    for (double end : new double[] {step.from(), step.to()}) {
      if (Arrays.binarySearch(bounds, end) >= 0) {
        times.add(end);
      }
    }
    double moves = 0;
    for (int k = 0; k < components.length; k++) {
      int i = components[k];
      if (ofMeans.startSlope()[i] > 0
          && ofMeans.endSlope()[i] < 0
          && ofMeans.end()[i] > (1 + ROUNDING) * Math.max(lookedAt[k], highest[k] / 2)) {
        times.add(ofMeans.curve(i).turn());
      }
      highest[k] = Math.max(highest[k], ofMeans.end()[i]);
      // A mean that is setting a record is at no peak yet.
      boolean nearTop = ofMeans.end()[i] > highest[k] / 2 && ofMeans.end()[i] < highest[k];
      moves =
          Math.max(
              moves, nearTop ? Math.abs(ofMeans.end()[i] - lookedAt[k]) / (MOVED * highest[k]) : 0);
    }
    int looks = (int) Math.min(MOST_LOOKS_A_STEP, moves);
    for (int look = 1; look <= looks; look++) {
      times.add(step.from() + step.span() * look / looks);
    }
    for (double time : times.sortedDistinct()) {
      look(time, NO_OUTPUT, step, ofMeans, view);
    }
  }

  private void look(double time, int output, Step step, Step ofMeans, Recorder.View view) {
    view.load(step, time);
    for (int k = 0; k < components.length; k++) {
      int index = problem.reported()[k];
      Queue queue = problem.model().queue(index);
      double mean = queue.shown(ofMeans.curve(components[k]).at(time)) - queue.floor();
      lookedAt[k] = mean;
      view.flows(index, flows);
      for (int f = 0; f < flows.length; f++) {
        set(
            Series.FLOWS.get(f),
            output,
            k,
            flows[f] > 0 || f == Flow.REMOVAL.index() ? flows[f] + 0.0 : 0);
      }
      if (problem.wants(Problem.Extra.SERIES)) {
        set(Series.DELAY, output, k, view.delay(delays, index, time, mean, flows));
        Law law = view.law(index);
        if (law != null) {
          spread(law, mean, queue.floor(), output, k);
        }
      }
    }
  }

  private void spread(Law law, double mean, int floor, int output, int k) {
    set(Series.SD, output, k, Math.sqrt(Math.max(0, law.expect(n -> (n - mean) * (n - mean)))));
    int length = law.low();
    double below = law.at(length);
    for (Series percentile : Series.PERCENTILES) {
      for (double level = percentile.level() - ROUNDING; below < level && length < law.high(); ) {
        below += law.at(++length);
      }
      set(percentile, output, k, length + floor);
    }
  }

  private void set(Series kind, int output, int k, double value) {
    double[] peak = peaks.get(kind);
    if (peak == null) {
      peak = Doubles.filled(components.length, Double.NaN);
      peaks.put(kind, peak);
      series.put(kind, new Table(problem.times().length, components.length));
    }
    peak[k] = value > peak[k] || Double.isNaN(peak[k]) ? value : peak[k];
    if (output != NO_OUTPUT) {
      requireNonNull(series.get(kind)).set(output, k, value);
    }
  }
}
