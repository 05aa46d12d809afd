package org.sluice.internal.longrun;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.util.Work;

/** Picks an end time for a model that gives none, from rough fluid runs of growing length. */
public final class Horizon {
  private static final double TOLERANCE = 1e-5;

  private static final double UNMOVED = 1e-9;

  private static final int MAX_TRIES = 16;

  /** The seconds of work after which no longer run is tried. */
  private static final double SECONDS = 1;

  private Horizon() {}

  static double lastChange(Compiled compiled) {
    return compiled.schedules().stream().mapToDouble(Schedule::span).max().orElse(0);
  }

  public static double pick(Compiled compiled, Problem.@Nullable Start start) {
    double last = lastChange(compiled);
    double scale = Probe.timeScale(compiled);
    if (!Probe.possible(compiled)) {
      return round(last + 100 * scale);
    }
    boolean ends = compiled.schedulesEnd();
    LongRunState rest;
    try {
      rest =
          Work.limited(
              SECONDS * 2,
              () ->
                  LongRunState.at(
                      new LongRunState.Approach(compiled, Timeline.justAfter(last), start),
                      "auto",
                      Depth.FLUID));
    } catch (Failure noSteadyState) {
      return round(last + 100 * scale);
    }
    double period =
        rest.steady().outcomes().stream()
            .flatMapToDouble(outcome -> DoubleStream.of(outcome.period()))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    double least = Math.max(10 * period, (rest.steady().stable() ? 5 : 50) * scale);
    return round(
        ends
            ? last
                + Math.max(
                    least, settling(compiled, rest.fluid().targets(), start, last, 4 * scale))
            : Math.max(
                last,
                Math.max(
                    least, settling(rest.frozen(), rest.fluid().targets(), null, 0, 4 * scale))));
  }

  /**
   * Twice as long as the fluid takes to settle after {@code last}, since the random network is
   * slower.
   */
  private static double settling(
      Compiled compiled,
      double[] targets,
      Problem.@Nullable Start start,
      double last,
      double first) {
    // Each try repeats all that comes before `last`, so a long trace gets a longer first one.
    double span = compiled.switches() ? first : Math.max(first, last / 100);
    double limit = Work.spent() + SECONDS;
    double[] before = {};
    for (int attempt = 0; attempt < (compiled.switches() ? 4 : MAX_TRIES); attempt++, span *= 3) {
      Trajectory run =
          Probe.fluid(
              Probe.problem(compiled, new double[] {0, last + span}, TOLERANCE)
                  .with(SteadyTargets.restingAt(targets))
                  .startingAt(start));
      double[] times = run.measures().settlingTime();
      double settled =
          IntStream.range(0, times.length)
                  .filter(i -> !Double.isNaN(targets[i]))
                  .mapToDouble(i -> times[i])
                  .max()
                  .orElse(0)
              - last;
      if (settled <= span / 2) {
        return 2 * Math.max(0, settled);
      }
      if (stuck(before, run.measures().last())) {
        return span / 3;
      }
      before = run.measures().last();
      if (Work.spent() > limit) {
        break;
      }
    }
    return compiled.switches() ? 10 * first : span;
  }

  /** Whether it rests short of its targets, as when nobody serves those who are left. */
  private static boolean stuck(double[] before, double[] after) {
    return before.length > 0
        && IntStream.range(0, after.length)
            .allMatch(i -> Math.abs(after[i] - before[i]) < UNMOVED * (1 + Math.abs(after[i])));
  }

  /** Up to two significant digits. */
  private static double round(double time) {
    return new BigDecimal(Timeline.justBefore(time))
        .round(new MathContext(2, RoundingMode.UP))
        .doubleValue();
  }
}
