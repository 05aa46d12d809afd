package org.sluice.internal.longrun;

import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Tracker;

/**
 * Says what a curve does for good, from its averages over three late windows. The same rules serve
 * an ODE, whose averages have no sampling error, and a simulation.
 *
 * @param resolution a change below this fraction of (1 + level) is the solver's error
 * @param leastChange a change of fewer customers is not counted
 * @param leastGrowth a smaller rise may only be a queue on its way to a switch
 * @param mayAccelerate whether a rise that gains pace counts as growth
 */
record StoppingRules(
    double resolution, double leastChange, double leastGrowth, boolean mayAccelerate) {
  /** A rise or a fall counts from this many standard errors. */
  static final double SIGNIFICANT = 3.5;

  /** In a simulation it must also be of this many customers. */
  private static final double MANY = 10;

  /** A level with a greater relative standard error is a mean over runs that have parted ways. */
  private static final double PARTED = 0.2;

  /** Two successive rises that differ by less than this fraction are a constant growth. */
  private static final double EVEN = 0.01;

  /** No run is resolved more finely than this, or than this many times its tolerance. */
  private static final double FINEST = 1e-5;

  private static final double TOLERANCES = 100;

  /**
   * A rise that keeps its pace counts from this many customers, plus this fraction of the level.
   */
  private static final double LEAST_DRIFT = 1e-4;

  private static final double ROUNDING = 1e-8;

  /**
   * Windows that span fewer of the slowest services cannot tell growth from a slow start. Nor can a
   * simulation tell an equilibrium from a slow drain in fewer sojourn times.
   */
  static final double TIME_SCALES = 10;

  /**
   * What three windows show of a curve.
   *
   * @param level the average over the last window
   * @param rise from the second window to the last
   * @param earlier the rise from the first window to the second, in as long a time
   * @param spread how far the curve was seen to range lately
   */
  record Readings(Estimate level, Estimate rise, Estimate earlier, Estimate spread) {}

  /** The rules for a run of this network, whose windows span this much time. */
  static StoppingRules of(Compiled network, Tolerance tolerance, boolean simulated, double span) {
    Model model = network.model();
    double tooShort = span < TIME_SCALES * Probe.timeScale(network) ? Double.POSITIVE_INFINITY : 0;
    if (simulated) {
      // Runs that collapse one after another make their mean gain pace.
      return new StoppingRules(0, MANY, tooShort, true);
    }
    double least = network.uses(Feature.CANCEL) ? Tracker.HELD_RATES : FINEST;
    // Requests that are never given up add to the load for ever.
    boolean endless =
        model.variables().isEmpty()
            && model.clients().stream().anyMatch(client -> client.attempts() == Queue.UNLIMITED);
    return new StoppingRules(
        Math.max(least, TOLERANCES * tolerance.relative()),
        0,
        tooShort + 3 * Probe.highestSwitch(model) + 1,
        endless);
  }

  Trend judge(Readings curve) {
    double rise = curve.rise.value();
    double earlier = curve.earlier.value();
    double scale = 1 + Math.abs(curve.level.value());
    double margin = SIGNIFICANT * curve.rise.error();
    double floor = Math.max(resolution * scale, leastChange);
    double visible = Math.max(floor, margin);
    // However slow beside a large backlog, a drift that keeps its pace is no error of the solver.
    boolean drifts =
        Math.abs(rise) > LEAST_DRIFT + ROUNDING * scale + margin
            && Math.abs(rise - earlier) < Math.abs(rise) / 4;
    boolean slows = Math.abs(rise) <= Math.abs(earlier) / 2 + floor / 10 + margin;
    double error = Math.max(curve.level.error(), curve.rise.error() / Math.sqrt(2));
    boolean precise = error <= PARTED * Math.max(MANY, curve.level.value());
    boolean flat =
        Math.abs(curve.spread.value()) <= Math.max(floor, SIGNIFICANT * curve.spread.error());
    if (flat && Math.abs(rise) <= visible && !drifts && slows && precise) {
      return Trend.RESTS;
    }
    double slack =
        EVEN * earlier + SIGNIFICANT * Math.hypot(curve.rise.error(), curve.earlier.error());
    if (rise > Math.max(leastGrowth, Math.max(leastChange, margin))
        && rise > earlier - slack
        && (mayAccelerate || rise < earlier + slack)) {
      return Trend.GROWS;
    }
    if (Math.abs(rise) > visible) {
      return rise > 0 ? Trend.RISES : Trend.FALLS;
    }
    return Trend.UNCLEAR;
  }
}
