package org.sluice.internal.longrun;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.LongRunDriver;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.util.Work;

/** Picks an end time for a model that gives none, from rough fluid runs of growing length. */
public final class Horizon {
  private static final double TOLERANCE = 1e-5;

  /** Means that a longer run moves by less than this fraction are stuck. */
  private static final double UNMOVED = 1e-9;

  private static final int MAX_RUNS = 16;

  /** A fluid that switches may never settle, and its steps are expensive. */
  private static final int MAX_SWITCHING_RUNS = 4;

  private static final double FACTOR = 3;

  /** The seconds of work that the steady state may take, and then the runs. */
  private static final double SECONDS = 2;

  private Horizon() {}

  static double lastChange(Compiled compiled) {
    return compiled.schedules().stream().mapToDouble(Schedule::span).max().orElse(0);
  }

  /** The end that was asked for unless that is NaN, or else the model's own, or else one picked. */
  public static double of(Compiled compiled, double asked, Problem.@Nullable Start start) {
    double given = Double.isNaN(asked) ? compiled.model().until() : asked;
    return Double.isNaN(given) ? pick(compiled, start) : given;
  }

  public static double pick(Compiled compiled, Problem.@Nullable Start start) {
    double last = lastChange(compiled);
    double scale = Probe.timeScale(compiled);
    Supplier<LongRunState> solve =
        () -> LongRunState.at(compiled, Timeline.justAfter(last), start, "auto", Depth.FLUID);
    LongRunState state =
        Probe.possible(compiled) ? Work.attempt(SECONDS, solve).orElse(null) : null;
    if (state == null) {
      return round(last + 100 * scale);
    }
    double least =
        Math.max(10 * state.steady().longestPeriod(), (state.steady().stable() ? 5 : 50) * scale);
    double[] targets = state.fluid().targets();
    return round(
        compiled.schedulesEnd()
            ? last + Math.max(least, settling(compiled, targets, start, last, 4 * scale))
            : Math.max(
                Math.max(last, least), settling(state.frozen(), targets, null, 0, 4 * scale)));
  }

  /**
   * Twice as long as the fluid takes to settle after {@code last}: the random network is slower.
   */
  private static double settling(
      Compiled compiled,
      double[] targets,
      Problem.@Nullable Start start,
      double last,
      double first) {
    ToDoubleFunction<Measures> settled =
        run ->
            IntStream.range(0, targets.length)
                    .filter(i -> !Double.isNaN(targets[i]))
                    .mapToDouble(i -> run.settlingTime()[i])
                    .reduce(0, Math::max)
                - last;
    // Each run repeats all that comes before `last`, so a long trace gets a longer first one.
    LongRunDriver driver =
        compiled.switches()
            ? new LongRunDriver(first, FACTOR, MAX_SWITCHING_RUNS, SECONDS)
            : new LongRunDriver(Math.max(first, last / 100), FACTOR, MAX_RUNS, SECONDS);
    LongRunDriver.Last<Measures> run =
        driver
            .follow(
                span -> {
                  Problem problem =
                      Probe.problem(compiled, new double[] {0, last + span}, TOLERANCE);
                  return Probe.fluid(
                          problem.with(SteadyTargets.restingAt(targets)).startingAt(start))
                      .measures();
                },
                (before, now, span) ->
                    settled.applyAsDouble(now) <= span / 2
                        || (before != null && stuck(before.last(), now.last())))
            .orElse(null);
    if (run == null || !run.decided()) {
      return compiled.switches() ? 10 * first : run == null ? driver.first() : FACTOR * run.span();
    }
    double time = settled.applyAsDouble(run.result());
    return time <= run.span() / 2 ? 2 * Math.max(0, time) : run.span() / FACTOR;
  }

  /** Whether the means stay short of their targets, as when nobody serves those who are left. */
  private static boolean stuck(double[] before, double[] after) {
    return IntStream.range(0, after.length)
        .allMatch(i -> Math.abs(after[i] - before[i]) < UNMOVED * (1 + Math.abs(after[i])));
  }

  /** Up to two significant digits. */
  private static double round(double time) {
    return new BigDecimal(Timeline.justBefore(time))
        .round(new MathContext(2, RoundingMode.UP))
        .doubleValue();
  }
}
