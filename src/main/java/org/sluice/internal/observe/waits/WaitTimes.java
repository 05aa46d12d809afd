package org.sluice.internal.observe.waits;

import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.model.SchedulesPastEnd;
import org.sluice.internal.model.Target;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/** The times of arrival at which waits are worked out, so that they can be summed between. */
public final class WaitTimes {
  private static final int CELLS = 200;
  private static final int AN_INTERVAL = 8;

  /** Each edge is followed by a fan of times, of which there are this many in all. */
  private static final int FANS = 1200;

  private static final int A_FAN = 14;

  private WaitTimes() {}

  /**
   * Times from one to another. A service level jumps for those whose target runs out at an edge, so
   * both sides of that time are among them.
   *
   * @param bounds of the pieces of the schedules, beyond the end too
   */
  public static double[] of(double from, double to, int cells, double[] bounds, double[] targets) {
    Doubles times = new Doubles();
    for (int k = 0; k <= cells; k++) {
      times.add(k == cells ? to : from + (to - from) * k / cells);
    }
    int first = Math.max(0, Doubles.floorIndex(bounds, from));
    int last = Doubles.floorIndex(bounds, to);
    int fan = Math.max(2, Math.min(A_FAN, FANS / (last - first + 1)));
    double ratio = fan < A_FAN / 2 ? 3 : 1.5;
    for (int piece = first; piece + 1 < bounds.length; piece++) {
      double span = Math.min(bounds[piece + 1], to) - bounds[piece];
      for (int k = 1; k <= fan && piece <= last; k++) {
        times.add(bounds[piece] + span / Math.pow(ratio, k));
      }
      for (double target : targets) {
        times.add(Timeline.justBefore(bounds[piece + 1] - target) - 1e-7 * target);
        times.add(Timeline.justAfter(bounds[piece + 1] - target));
      }
    }
    return DoubleStream.of(times.sortedDistinct())
        .filter(time -> time >= from && time <= to)
        .toArray();
  }

  /** Those of a whole run. */
  public static double[] of(Problem problem) {
    DoubleStream ofQueues =
        IntStream.of(problem.reported())
            .mapToObj(i -> problem.model().queue(i).target())
            .filter(Objects::nonNull)
            .mapToDouble(Target::limit);
    DoubleStream ofJourneys =
        problem.model().journeys().stream().mapToDouble(journey -> journey.target().value());
    double[] targets =
        DoubleStream.concat(ofQueues, ofJourneys)
            .filter(Double::isFinite)
            .distinct()
            .limit(8)
            .toArray();
    double[] bounds = SchedulesPastEnd.of(problem.compiled().schedules(), problem.until()).bounds();
    Doubles times = new Doubles();
    DoubleStream.of(of(0, problem.until(), CELLS, bounds, targets)).forEach(times::add);
    ObservationTimes.divide(problem.intervals(), AN_INTERVAL, times);
    return times.sortedDistinct();
  }
}
