package org.sluice.internal.problem;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.steady.Steady;

/**
 * One run to compute.
 *
 * @param times the output times, rising, the last being the end
 * @param reported the queues to report
 * @param targets for every queue, the length from its floor that settling is measured against; NaN
 *     if none
 * @param end the steady state at the end time, if it was found
 * @param start how to begin in the steady state; null to begin at the initial lengths
 */
public record Problem(
    Compiled compiled,
    double[] times,
    int[] reported,
    Settings settings,
    double[] targets,
    @Nullable Steady end,
    @Nullable Start start,
    Supplier<Forecast> forecast) {

  /** Flows, delays and percentiles are kept for at most this many reported queues. */
  public static final int MOST_DETAILED = 2000;

  /**
   * The steady state of the rates at time 0.
   *
   * @param fluid the fluid model's own equilibrium
   * @param warmUp how long to run at those rates where no formula gives the state
   */
  public record Start(Steady steady, double[] fluid, double warmUp) {}

  /**
   * What a rough fluid run says of the work ahead.
   *
   * @param peaks each queue's greatest mean
   * @param events how many happen in one run
   * @param tops the length that each queue seldom passes
   * @param rates each queue's greatest total rate of events, at that length
   */
  public record Forecast(double[] peaks, double events, int[] tops, double[] rates) {}

  public Model model() {
    return compiled.model();
  }

  public double until() {
    return times[times.length - 1];
  }

  public boolean detailed() {
    return settings.details() && reported.length <= MOST_DETAILED;
  }

  public double[] bounds() {
    return Timeline.bounds(compiled.schedules(), until());
  }

  /** Whether a rate goes up and down again, or the like, between two output times. */
  public boolean coarse() {
    double[] bounds = bounds();
    return IntStream.range(2, bounds.length - 1)
        .anyMatch(k -> bounds[k] - bounds[k - 1] < 0.999 * until() / (times.length - 1));
  }

  public Problem withTargets(double[] newTargets) {
    return new Problem(compiled, times, reported, settings, newTargets, end, start, forecast);
  }

  public Problem with(Settings newSettings) {
    return new Problem(compiled, times, reported, newSettings, targets, end, start, forecast);
  }
}
