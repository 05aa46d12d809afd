package org.sluice.internal.observe;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.ode.LaneStepper;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.ParallelLoop;

/**
 * What {@link Recorder} and {@link Sequel} do for a run that needs only its measures, where the
 * stepper is shared with other runs and so does the calling.
 */
public final class LaneRecorder implements LaneStepper.Listener {
  private final Problem problem;
  private final int[] reported;
  private final Tracker tracker;
  private @Nullable Measures measures;
  private int legs;
  private boolean ended;

  public LaneRecorder(Problem problem) {
    this.problem = problem;
    reported = problem.reported();
    tracker = new Tracker(problem, reported, ParallelLoop.ALONE);
  }

  /** Whether the problem asks for no more than this records. */
  public static boolean suffices(Problem problem) {
    return problem.times().length == 2
        && !problem.detailed()
        && !problem.wants(Problem.Extra.CHECKABLE);
  }

  @Override
  public double next(double[] state) {
    int leg = legs++;
    if (leg == 0) {
      tracker.begin(state);
      return problem.until();
    }
    measures = measures == null ? tracker.finish() : measures;
    if (Sequel.wanted(problem)) {
      boolean rested = Sequel.atRest(problem, state);
      if (!rested && problem.outlook().firm() && leg <= Sequel.MOST_LEGS) {
        return Sequel.end(problem, leg);
      }
      tracker.addSequel(measures, rested);
    }
    ended = true;
    return Double.NaN;
  }

  @Override
  public void accept(LaneStepper.Components step, int lane) {
    for (int k = 0; k < reported.length; k++) {
      tracker.scan(step.of(reported[k]), k, lane);
    }
  }

  /** The run, or null if the stepper dropped it. */
  public @Nullable Trajectory trajectory() {
    if (!ended) {
      return null;
    }
    Measures found = requireNonNull(measures);
    SeriesTables series = new SeriesTables(problem);
    Table means = series.table(Series.MEAN);
    for (int k = 0; k < reported.length; k++) {
      means.set(0, k, found.first()[k]);
      means.set(1, k, found.last()[k]);
    }
    return new Trajectory(
        series.tables,
        series.peaks,
        series.lows,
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
