package org.sluice.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.problem.Problem;

/** The long run as a question of its own, where a cycle's averages are worth a checked run. */
public final class CheckedLongRun {
  private CheckedLongRun() {}

  public static LongRunState of(Compiled compiled, double time, Request request) {
    LongRunState rest =
        LongRunState.at(
            new LongRunState.Approach(compiled, time, null), request.solver(), Depth.FULL);
    PeriodicRegime cycle = rest.cycle();
    return cycle == null
            || resting(cycle).length == 0
            || cycle.stable() == null
            || Double.isInfinite(cycle.settled())
        ? rest
        : rest.with(refined(compiled, cycle, request));
  }

  private static int[] resting(PeriodicRegime cycle) {
    return IntStream.range(0, cycle.growth().length)
        .filter(i -> cycle.growth()[i] == 0 && !cycle.grows(i))
        .toArray();
  }

  /** The random network is slower than the fluid, so it gets twice as long. */
  private static PeriodicRegime refined(Compiled compiled, PeriodicRegime cycle, Request request) {
    double end = 2 * cycle.settled();
    double from = end - cycle.period();
    int[] resting = resting(cycle);
    Request checked =
        request
            .withQueues(compiled.model().names(resting))
            .choosing(Effort.RUN, Request.Detail.MEASURES);
    Analysis analysis =
        Analysis.of(
            compiled,
            checked,
            DoubleStream.concat(
                    DoubleStream.of(0),
                    DoubleStream.of(Problem.grid(cycle.period(), 41)).map(time -> from + time))
                .toArray());
    Trajectory best = analysis.best().trajectory();
    Trajectory.Runs runs = best.runs();
    ObservationTimes observations = ObservationTimes.of(analysis.problem());
    double[] mean = cycle.mean().clone();
    double stretch = 1;
    for (int k = 0; k < resting.length; k++) {
      // The run's error is a share of its peak, which may be a backlog that has long gone.
      double highest = 1;
      for (int t = 1; t < analysis.problem().times().length; t++) {
        highest = Math.max(highest, best.means().get(t, k));
      }
      stretch = Math.max(stretch, best.measures().peak()[k] / highest);
      double average =
          runs == null
              ? requireNonNull(best.sampled())[k].average(observations, from, end)
              : runs.batches().of(k).average(from, end).value();
      mean[resting[k]] = average + compiled.model().queue(resting[k]).floor();
    }
    return new PeriodicRegime(
        cycle.period(),
        cycle.stable(),
        mean,
        cycle.growth(),
        cycle.critical(),
        cycle.settled(),
        analysis.best().method(),
        analysis.accuracy().error() * stretch);
  }
}
