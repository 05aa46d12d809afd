package org.sluice.internal.observe;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.ode.Quartic;
import org.sluice.internal.ode.Step;
import org.sluice.internal.ode.Tolerance;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/** Follows the continuous solution step by step for each queue's peak, settling time and cycle. */
public final class Tracker {

  private final Problem problem;
  private final int[] components;
  private final ParallelLoop loops;
  private final double[] target;
  private final double[] band;
  private final double[] peak;
  private final double[] peakTime;
  private final double[] first;
  private final double[] last;
  private final double[] settled;
  private final CycleFinder[] finders;
  private boolean started;

  /**
   * A turn in a step whose slopes move a mean by less than this share of it is within the
   * tolerance.
   */
  private final double flat;

  /** {@code components} says where each reported queue's mean stands in the steps. */
  public Tracker(Problem problem, int[] components, ParallelLoop loops) {
    this.problem = problem;
    this.components = components;
    this.loops = loops;
    flat = 16 * problem.settings().tolerance().relative();
    int size = components.length;
    target = new double[size];
    band = new double[size];
    for (int k = 0; k < size; k++) {
      int queue = problem.reported()[k];
      target[k] = problem.targets()[queue];
      band[k] = 0.05 * Math.max(target[k] + problem.model().queue(queue).floor(), 1);
    }
    peak = Doubles.filled(size, Double.NEGATIVE_INFINITY);
    peakTime = new double[size];
    first = new double[size];
    last = new double[size];
    settled = new double[size];
    // A basic network is non-expansive, and swings driven by a schedule that ends do not persist.
    List<Schedule> schedules = problem.compiled().schedules();
    boolean mayCycle =
        problem.compiled().switches()
            || (schedules.isEmpty()
                ? !problem.compiled().basic()
                : !problem.compiled().schedulesEnd());
    finders = new CycleFinder[mayCycle && size <= Problem.MOST_DETAILED ? size : 0];
    Arrays.setAll(finders, k -> new CycleFinder(problem.until()));
  }

  public void accept(Step step) {
    for (int k = 0; !started && k < components.length; k++) {
      first[k] = step.start()[components[k]];
      peak[k] = first[k];
      settled[k] = Math.abs(first[k] - target[k]) <= band[k] ? 0 : Double.NaN;
    }
    started = true;
    loops.run(components.length, (from, to) -> scan(step, from, to));
  }

  /** Most steps of most queues neither turn near the peak nor come near the band's edge. */
  private void scan(Step step, int from, int to) {
    double[] starts = step.start();
    double[] ends = step.end();
    double[] startSlopes = step.startSlope();
    double[] endSlopes = step.endSlope();
    double span = step.span();
    for (int k = from; k < to; k++) {
      int i = components[k];
      double end = ends[i];
      double reach = span * (Math.abs(startSlopes[i]) + Math.abs(endSlopes[i]));
      // Minima, not a chain of tests: in a settled queue each test alone is a coin toss for the
      // processor.
      double turns =
          Math.min(
              Math.min(reach - flat * Math.abs(end), -startSlopes[i] * endSlopes[i]),
              finders.length > 0 ? 1 : end + reach - peak[k]);
      if (turns > 0
          || Math.abs(Math.abs(end - target[k]) - band[k]) <= reach + Math.abs(end - starts[i])) {
        follow(step, k);
      } else {
        note(k, step.to(), end);
      }
      last[k] = end;
    }
  }

  private void follow(Step step, int k) {
    int i = components[k];
    double start = step.start()[i];
    double end = step.end()[i];
    double outside = Math.abs(start - target[k]) > band[k] ? step.from() : Double.NaN;
    double extreme = start;
    if (step.startSlope()[i] * step.endSlope()[i] < 0) {
      double reach = step.span() * (Math.abs(step.startSlope()[i]) + Math.abs(step.endSlope()[i]));
      boolean matters =
          (step.startSlope()[i] > 0 && start + reach > peak[k])
              || Math.abs(Math.abs(start - target[k]) - band[k]) < reach
              || finders.length > 0;
      if (matters && reach > flat * Math.abs(end)) {
        Quartic curve = step.curve(i);
        double turn = curve.turn();
        double value = curve.at(turn);
        note(k, turn, value);
        if (Math.abs(value - target[k]) > band[k]) {
          outside = turn;
          extreme = value;
        }
      }
    }
    note(k, step.to(), end);
    if (!(Math.abs(end - target[k]) <= band[k])) {
      settled[k] = Double.NaN;
    } else if (!Double.isNaN(outside)) {
      settled[k] =
          step.curve(i).crossing(target[k] + Math.copySign(band[k], extreme - target[k]), outside);
    } else if (Double.isNaN(settled[k])) {
      settled[k] = step.from();
    }
  }

  private void note(int k, double time, double value) {
    if (value > peak[k]) {
      // Of equal peaks, up to rounding, the first counts.
      peakTime[k] = value - peak[k] > 1e-9 * Math.abs(value) ? time : peakTime[k];
      peak[k] = value;
    }
    if (finders.length > 0) {
      finders[k].add(time, value);
    }
  }

  /** The measures; {@code noise} gives, for each queue, a swing too small to be a cycle. */
  public Measures finish(IntToDoubleFunction noise) {
    Measures.@Nullable Cycle[] cycles = new Measures.Cycle[components.length];
    Tolerance tolerance = problem.settings().tolerance();
    boolean driven = problem.compiled().switches() || !problem.compiled().schedules().isEmpty();
    for (int k = 0; k < components.length; k++) {
      Queue queue = problem.model().queue(problem.reported()[k]);
      if (k < finders.length) {
        cycles[k] =
            finders[k].find(
                noise.applyAsDouble(k) + 1000 * tolerance.at(1 + peak[k]), driven ? 0.9 : 0.995);
      }
      // A curve that only rises peaks at the end, not wherever the solver's error put it.
      double error = 2 * tolerance.at(peak[k]);
      boolean rose = !problem.compiled().switches() && !queue.sharp() && peak[k] - last[k] <= error;
      peakTime[k] = peak[k] - first[k] <= error ? 0 : rose ? problem.until() : peakTime[k];
      peak[k] = queue.shown(peak[k]);
      first[k] = queue.shown(first[k]);
      last[k] = queue.shown(last[k]);
      target[k] += queue.floor();
    }
    return new Measures(peak, peakTime, first, last, target, settled, cycles);
  }
}
