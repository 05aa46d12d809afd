package org.sluice.internal.problem;

import java.util.Arrays;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.steady.Steady;

/**
 * One run to compute.
 *
 * @param times the output times, rising, the last being the end
 * @param hold the time from which the rates stay as they are; at most the end
 * @param reported the queues to report
 * @param longRun where each queue is expected to end up
 * @param end the steady state at the end time, if it was found
 * @param start how to begin in the steady state; null to begin at the initial lengths
 */
public record Problem(
    Compiled compiled,
    double[] times,
    double hold,
    int[] reported,
    Settings settings,
    Set<Extra> extras,
    SteadyTargets longRun,
    @Nullable Steady end,
    @Nullable Start start,
    Supplier<Forecast> forecast) {

  /** Flows, delays and percentiles are kept for at most this many reported queues. */
  public static final int MAX_DETAILED = 2000;

  /** What a run is to give besides its means, measures and flows. */
  public enum Extra {
    /** Delays and percentiles, and the peak of every series. */
    SERIES,
    /** The distributions of waits, stays and journeys. */
    WAITS,
    /** What becomes of the solution after the end. */
    POST_HORIZON,
    /** The means in a form that a simulation can check. */
    CHECKABLE
  }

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
   * @param events about how many happen in one run
   * @param tops the length that each queue seldom passes
   * @param rates each queue's greatest total rate of events, at that length
   */
  public record Forecast(double[] peaks, double events, int[] tops, double[] rates) {}

  /** A run of every queue from its initial length, with no extras and nothing to compare with. */
  public static Problem bare(Compiled compiled, double[] times, Settings settings) {
    int size = compiled.model().size();
    return new Problem(
        compiled,
        times,
        times[times.length - 1],
        IntStream.range(0, size).toArray(),
        settings,
        Set.of(),
        SteadyTargets.none(size),
        null,
        null,
        () -> {
          throw new IllegalStateException("a bare run has no forecast");
        });
  }

  public static double[] grid(double until, int points) {
    double[] times = new double[points];
    Arrays.setAll(times, k -> k == points - 1 ? until : until * k / (points - 1));
    return times;
  }

  public Model model() {
    return compiled.model();
  }

  public double until() {
    return times[times.length - 1];
  }

  public boolean detailed() {
    return settings.details() && reported.length <= MAX_DETAILED;
  }

  public boolean wants(Extra extra) {
    return extras.contains(extra) && (extra != Extra.SERIES || detailed());
  }

  /** Whether the distributions of waits, stays and journeys are asked for. */
  public boolean waits() {
    return wants(Extra.SERIES) && extras.contains(Extra.WAITS);
  }

  /** The bounds of the intervals to tabulate; empty if there are none. */
  public double[] intervals() {
    return waits() ? settings.waitOptions().intervals(until()) : new double[0];
  }

  /** The bounds of the pieces over which no schedule jumps. */
  public double[] bounds() {
    double[] scheduled = Timeline.bounds(compiled.schedules(), hold);
    return hold < until()
        ? DoubleStream.concat(DoubleStream.of(scheduled), DoubleStream.of(until())).toArray()
        : scheduled;
  }

  public Piece piece(double from, double to) {
    return from >= hold ? Piece.after(hold) : Piece.between(from, to, compiled.smooth());
  }

  public Problem with(Compiled network) {
    return new Problem(
        network, times, hold, reported, settings, extras, longRun, end, start, forecast);
  }

  public Problem with(SteadyTargets targets) {
    return new Problem(
        compiled, times, hold, reported, settings, extras, targets, end, start, forecast);
  }

  public Problem with(Settings newSettings) {
    return new Problem(
        compiled, times, hold, reported, newSettings, extras, longRun, end, start, forecast);
  }

  public Problem with(Set<Extra> newExtras) {
    return new Problem(
        compiled, times, hold, reported, settings, newExtras, longRun, end, start, forecast);
  }

  public Problem startingAt(@Nullable Start newStart) {
    return new Problem(
        compiled, times, hold, reported, settings, extras, longRun, end, newStart, forecast);
  }

  public Problem forecastBy(Supplier<Forecast> newForecast) {
    return new Problem(
        compiled, times, hold, reported, settings, extras, longRun, end, start, newForecast);
  }

  /** The same run at other times, which go on past its end under its last rates. */
  public Problem prolonged(double[] newTimes) {
    return new Problem(
        compiled, newTimes, hold, reported, settings, extras, longRun, end, start, forecast);
  }
}
