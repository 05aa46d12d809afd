package org.sluice.internal.observe.sampling;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.problem.Problem;

/**
 * The times at which a jump comes out of a queue whose many servers all take about equally long, as
 * sharp as it went in.
 */
public final class Echoes {
  /** A service time with a smaller squared coefficient of variation is nearly fixed. */
  private static final double FIXED = 0.03;

  /** Fewer servers pass on no burst worth the name. */
  private static final int MANY = 10;

  private static final int MAX_TIMES = 300;

  private Echoes() {}

  /** The service times of such queues. */
  public static DoubleStream delays(Problem problem) {
    return IntStream.range(0, problem.model().size())
        .filter(
            i ->
                Timeline.greatest(
                        problem.compiled().stations().servers(i).nominal(), problem.until())
                    >= MANY)
        .mapToObj(i -> problem.model().queue(i).serviceTime())
        .filter(time -> time != null && time.variability() < FIXED)
        .mapToDouble(Distribution::mean);
  }

  /**
   * The jumps with their echoes, as far as those are few. A run that does not start steady has a
   * jump at time 0.
   */
  static double[] added(Problem problem, double[] jumps) {
    double cell = problem.until() / ObservationTimes.CELLS;
    double[] all =
        problem.start() == null
            ? DoubleStream.concat(DoubleStream.of(0), DoubleStream.of(jumps)).toArray()
            : jumps;
    for (double delay : delays(problem).filter(own -> own > cell).toArray()) {
      if (2 * all.length <= MAX_TIMES) {
        all =
            DoubleStream.of(all)
                .flatMap(time -> DoubleStream.of(time, time + delay))
                .filter(time -> time < problem.until())
                .sorted()
                .distinct()
                .toArray();
      }
    }
    return DoubleStream.of(all).filter(time -> time > 0).toArray();
  }
}
