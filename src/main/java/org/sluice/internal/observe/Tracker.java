package org.sluice.internal.observe;

import java.util.Arrays;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Quartic;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/** Follows the continuous solution step by step for each queue's peak, settling time and cycle. */
public final class Tracker {
  private static final double SAME_PEAK = 1e-9;

  /** The clients' rates are held for a while, which may itself move a length by this fraction. */
  public static final double HELD_RATES = 2e-3;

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
  private CycleFinder[] finders;
  private boolean started;

  /**
   * A turn in a step whose derivatives move a mean by less than this fraction of it is within the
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
      target[k] = problem.longRun().targets()[queue];
      band[k] = SteadyTargets.band(target[k], problem.model().queue(queue));
    }
    peak = Doubles.filled(size, Double.NEGATIVE_INFINITY);
    peakTime = new double[size];
    first = new double[size];
    last = new double[size];
    settled = new double[size];
    finders =
        new CycleFinder[mayCycle(problem.compiled()) && size <= Problem.MAX_DETAILED ? size : 0];
    Arrays.setAll(finders, k -> new CycleFinder(problem.until()));
  }

  /**
   * A basic network is non-expansive, and oscillations driven by a schedule that ends do not
   * persist.
   */
  public static boolean mayCycle(Compiled compiled) {
    return compiled.switches()
        || (compiled.schedules().isEmpty() ? !compiled.basic() : !compiled.schedulesEnd());
  }

  /**
   * The fraction of its first oscillations that a cycle must keep. One that nothing drives is more
   * likely to be fading.
   */
  public static double persistence(Compiled compiled) {
    return compiled.switches() || !compiled.schedules().isEmpty() ? 0.9 : 0.995;
  }

  public void accept(Step step) {
    if (!started) {
      begin(step.start());
    }
    loops.run(
        components.length,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            scan(step, k, components[k]);
          }
        });
  }

  void begin(double[] state) {
    for (int k = 0; k < components.length; k++) {
      first[k] = state[components[k]];
      peak[k] = first[k];
      settled[k] = Math.abs(first[k] - target[k]) <= band[k] ? 0 : Double.NaN;
    }
    started = true;
  }

  /**
   * Takes the k-th queue's step, which has it at index i. Most steps of most queues neither turn
   * near the peak nor come near the band's edge.
   */
  void scan(Step step, int k, int i) {
    double end = step.end()[i];
    double startDerivative = step.startDerivative()[i];
    double endDerivative = step.endDerivative()[i];
    double reach = step.span() * (Math.abs(startDerivative) + Math.abs(endDerivative));
    // Minima, not a chain of tests: in a settled queue each test alone is a coin toss.
    double turns =
        Math.min(
            Math.min(reach - flat * Math.abs(end), -startDerivative * endDerivative),
            finders.length > 0 ? 1 : end + reach - peak[k]);
    if (turns > 0
        || Math.abs(Math.abs(end - target[k]) - band[k])
            <= reach + Math.abs(end - step.start()[i])) {
      follow(step, k, i);
    } else {
      note(k, step.to(), end);
    }
    last[k] = end;
  }

  private void follow(Step step, int k, int i) {
    double start = step.start()[i];
    double end = step.end()[i];
    double outside = Math.abs(start - target[k]) > band[k] ? step.from() : Double.NaN;
    double extreme = start;
    if (step.startDerivative()[i] * step.endDerivative()[i] < 0) {
      double reach =
          step.span() * (Math.abs(step.startDerivative()[i]) + Math.abs(step.endDerivative()[i]));
      boolean matters =
          (step.startDerivative()[i] > 0 && start + reach > peak[k])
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
      peakTime[k] = value - peak[k] > SAME_PEAK * Math.abs(value) ? time : peakTime[k];
      peak[k] = value;
    }
    if (finders.length > 0) {
      finders[k].add(time, value);
    }
  }

  /** The measures of the run, which must have reached its end. Later steps are past the horizon. */
  Measures finish() {
    Measures measures = Measures.blank(components.length);
    SteadyTargets expected = problem.longRun();
    for (int k = 0; k < components.length; k++) {
      Queue queue = queue(k);
      if (k < finders.length) {
        measures.cycles()[k] =
            finders[k].find(
                Math.max(
                    1000 * problem.settings().tolerance().at(1 + peak[k]),
                    problem.compiled().uses(Feature.CLIENTS) ? HELD_RATES * peak[k] : 0),
                persistence(problem.compiled()));
      }
      // A curve that only rises peaks at the end, not wherever the solver's error put it.
      double time =
          onlyRose(k) && !problem.compiled().switches() && !queue.sharp()
              ? problem.until()
              : peakTime[k];
      measures.peakTime()[k] = peak[k] - first[k] <= error(k) ? 0 : time;
      measures.peak()[k] = queue.shown(peak[k]);
      measures.first()[k] = queue.shown(first[k]);
      measures.last()[k] = queue.shown(last[k]);
      measures.steady()[k] = target[k] + queue.floor();
      measures.growth()[k] = expected.growth()[problem.reported()[k]];
      measures.settlingTime()[k] = expected.repeats() ? Double.NaN : settled[k];
      measures.overshoots()[k] =
          expected.repeats() ? Measures.Overshoot.UNDEFINED : Measures.Overshoot.MEASURED;
    }
    finders = new CycleFinder[0];
    return measures;
  }

  /**
   * Whether every queue that has a steady state came into its band by the end, and has stayed
   * there.
   */
  boolean settledInTime() {
    for (int k = 0; k < settled.length; k++) {
      if (!Double.isNaN(target[k]) && !(settled[k] <= problem.until())) {
        return false;
      }
    }
    return true;
  }

  private Queue queue(int k) {
    return problem.model().queue(problem.reported()[k]);
  }

  private double error(int k) {
    return 2 * problem.settings().tolerance().at(peak[k]);
  }

  private boolean onlyRose(int k) {
    return peak[k] - last[k] <= error(k);
  }

  /**
   * Adds what the steps after the end showed; {@code rested} says whether they reached the rest.
   */
  void addPostHorizon(Measures measures, boolean rested) {
    for (int k = 0; k < components.length; k++) {
      if (Double.isNaN(target[k])) {
        continue;
      }
      Queue queue = queue(k);
      double highest = queue.shown(peak[k]);
      boolean higher = highest > measures.peak()[k] + error(k);
      boolean turned = higher && !onlyRose(k) && peak[k] > target[k];
      if (settled[k] <= problem.until() && !turned) {
        continue;
      }
      boolean late = !(settled[k] <= problem.until());
      double settling = rested || !late ? settled[k] : Double.NaN;
      measures.settlingTime()[k] = late ? Double.NaN : settling;
      measures.eventual()[k] =
          new Measures.Eventual(highest, higher ? peakTime[k] : measures.peakTime()[k], settling);
      if (peak[k] < target[k] - error(k) || (higher && !turned)) {
        // It is still rising: to its target, if it has reached steady state, and else who knows how
        // far.
        measures.eventual()[k] =
            new Measures.Eventual(
                rested ? Math.max(highest, measures.steady()[k]) : Double.NaN,
                Double.NaN,
                settling);
      }
    }
  }
}
