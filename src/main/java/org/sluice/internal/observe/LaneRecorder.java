package org.sluice.internal.observe;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.numerics.LaneStepper;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.util.ParallelLoop;

/**
 * What {@link Recorder} and {@link PostHorizonRun} do for a run that needs only its measures, where
 * the stepper is shared with other runs and so does the calling.
 */
public final class LaneRecorder implements LaneStepper.Listener {
  /** A rise by this share is far above what the tracker takes for rounding. */
  private static final double CLEAR_RISE = 1e-8;

  /** What is needed to tell which of a queue's steps the tracker must see. */
  private static final class Watch {
    double target;
    double band;

    /** The greatest length at the end of a step. */
    double highest;

    /** When that was, if the tracker has yet to hear of it; else NaN. */
    double untold = Double.NaN;
  }

  private final Problem problem;
  private final int[] reported;
  private final Tracker tracker;
  private final Watch[] watches;
  private double legEnd;
  private @Nullable Measures measures;
  private int legs;
  private boolean ended;

  public LaneRecorder(Problem problem) {
    this.problem = problem;
    reported = problem.reported();
    tracker = new Tracker(problem, reported, ParallelLoop.ALONE);
    watches = new Watch[reported.length];
  }

  @Override
  public double next(double[] state) {
    int leg = legs++;
    if (leg == 0) {
      begin(state);
      legEnd = problem.until();
      return legEnd;
    }
    measures = measures == null ? tracker.finish() : measures;
    if (PostHorizonRun.wanted(problem)) {
      boolean rested = PostHorizonRun.atRest(problem, state);
      if (!rested && problem.longRun().firm() && leg <= PostHorizonRun.MAX_LEGS) {
        legEnd = PostHorizonRun.end(problem, leg);
        return legEnd;
      }
      tracker.addPostHorizon(measures, rested);
    }
    ended = true;
    return Double.NaN;
  }

  private void begin(double[] state) {
    tracker.begin(state);
    for (int k = 0; k < reported.length; k++) {
      Watch watch = new Watch();
      watch.target = problem.longRun().targets()[reported[k]];
      watch.band = SteadyTargets.band(watch.target, problem.model().queue(reported[k]));
      watch.highest = state[reported[k]];
      watches[k] = watch;
    }
  }

  /**
   * A step that neither turns near the peak nor comes near the band's edge can only raise the peak,
   * and of a run of clear rises only the last counts. The tracker is spared the others.
   */
  @Override
  public void accept(LaneStepper.Component[] components, int lane, double from, double to) {
    for (int k = 0; k < watches.length; k++) {
      Watch watch = watches[k];
      LaneStepper.Component queue = components[reported[k]];
      double end = queue.end[lane];
      double startDerivative = queue.startDerivative[lane];
      double endDerivative = queue.endDerivative[lane];
      double reach = (to - from) * (Math.abs(startDerivative) + Math.abs(endDerivative));
      if (to == legEnd
          || Math.abs(Math.abs(end - watch.target) - watch.band)
              <= reach + Math.abs(end - queue.start[lane])) {
        tell(k, queue.step(from, to), lane);
      } else if (end + reach > watch.highest) {
        if (startDerivative * endDerivative >= 0
            && end - watch.highest > CLEAR_RISE * Math.abs(end)) {
          watch.highest = end;
          watch.untold = to;
        } else {
          tell(k, queue.step(from, to), lane);
        }
      }
    }
  }

  private void tell(int k, Step step, int lane) {
    Watch watch = watches[k];
    if (!Double.isNaN(watch.untold)) {
      double[] length = {watch.highest};
      double[] still = {0};
      tracker.scan(Step.cubic(watch.untold, watch.untold, length, length, still, still), k, 0);
      watch.untold = Double.NaN;
    }
    tracker.scan(step, k, lane);
    watch.highest = Math.max(watch.highest, step.end()[lane]);
  }

  /** The run, or null if the stepper dropped it. */
  public @Nullable Trajectory trajectory() {
    if (!ended) {
      return null;
    }
    Measures found = requireNonNull(measures);
    Table means = new Table(2, reported.length);
    for (int k = 0; k < reported.length; k++) {
      means.set(0, k, found.first()[k]);
      means.set(1, k, found.last()[k]);
    }
    return new Trajectory(
        Map.of(Series.MEAN, means),
        Map.of(),
        Map.of(),
        Map.of(),
        null,
        Responses.NONE,
        found,
        new double[0][],
        Map.of(),
        List.of(),
        null,
        null);
  }
}
