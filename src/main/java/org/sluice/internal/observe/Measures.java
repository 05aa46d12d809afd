package org.sluice.internal.observe;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Periods;
import org.sluice.internal.problem.Problem;

/**
 * The measures of each reported queue, as users see them. One that does not exist is NaN.
 *
 * @param growth how fast the queue grows for good in the outcome that this solution reaches
 * @param eventual for a queue that the end of the run cuts off, what it does after; else null
 * @param overshoots whether the highest mean, before or after the end, can be told from the level
 *     that it is compared with
 * @param late null without details
 */
public record Measures(
    double[] peak,
    double[] peakTime,
    double[] first,
    double[] last,
    double[] steady,
    double[] settlingTime,
    double[] growth,
    @Nullable Cycle[] cycles,
    @Nullable Eventual[] eventual,
    Overshoot[] overshoots,
    @Nullable Late[] late) {

  /** An excess within the default tolerance is the solver's error. */
  private static final double MIN_OVERSHOOT = 1e-6;

  /** A steady mean within the default absolute tolerance is 0, and nothing is a fraction of it. */
  private static final double EMPTY = 1e-9;

  public enum Overshoot {
    MEASURED,
    WITHIN_SAMPLING_ERROR,
    UNDEFINED
  }

  /** The measures of the whole solution, under the last rates for good. One not reached is NaN. */
  public record Eventual(double peak, double peakTime, double settlingTime) {
    public static final Eventual UNKNOWN = new Eventual(Double.NaN, Double.NaN, Double.NaN);
  }

  /**
   * A queue at the end of an ODE's run, or over the late part of a simulation's: its mean, and how
   * often it is not empty, and at its capacity.
   */
  public record Late(double mean, double busy, double full) {}

  /**
   * A persistent oscillation: peak-to-trough height, period, and when each curve measured last
   * peaked.
   */
  public record Cycle(double amplitude, double period, double[] lastPeaks) {
    private static final double IN_STEP = 0.03;

    /** A cycle of more periods of the rates than this is the network's own. */
    private static final double OUTLASTS = 1.5;

    /** Whether it only follows rates that repeat. */
    public boolean driven(Problem problem) {
      return problem.longRun().repeats()
          && !(period > OUTLASTS * Periods.common(problem.compiled().schedules()));
    }

    /**
     * Whether the two share a period and, on nearly every curve, peak together, to within 3% of it.
     */
    public boolean inStepWith(Cycle other) {
      int together = 0;
      for (int k = 0; k < lastPeaks.length; k++) {
        double lag = Math.IEEEremainder(lastPeaks[k] - other.lastPeaks[k], period);
        together += Math.abs(lag) < IN_STEP * period ? 1 : 0;
      }
      return Math.abs(period - other.period) < IN_STEP * period
          && together >= 0.75 * lastPeaks.length;
    }
  }

  /**
   * The measures that do not depend on where the run ends. A queue that grows for good has none.
   */
  public Eventual whole(int queue) {
    Eventual after = growth[queue] > 0 ? Eventual.UNKNOWN : eventual[queue];
    return after != null ? after : new Eventual(peak[queue], peakTime[queue], settlingTime[queue]);
  }

  public double overshoot(int queue) {
    if (overshoots[queue] == Overshoot.UNDEFINED || !(steady[queue] > EMPTY)) {
      return Double.NaN;
    }
    double excess = (whole(queue).peak - Math.max(steady[queue], first[queue])) / steady[queue];
    return excess < MIN_OVERSHOOT || overshoots[queue] == Overshoot.WITHIN_SAMPLING_ERROR
        ? 0
        : excess;
  }

  /** Room for the measures of this many queues. */
  public static Measures blank(int size) {
    Overshoot[] overshoots = new Overshoot[size];
    Arrays.fill(overshoots, Overshoot.MEASURED);
    return new Measures(
        new double[size],
        new double[size],
        new double[size],
        new double[size],
        new double[size],
        new double[size],
        new double[size],
        new Cycle[size],
        new Eventual[size],
        overshoots,
        new Late[size]);
  }
}
