package org.sluice.internal.observe.sampling;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/**
 * The times at which a run is measured, whatever its output times are: those, an even grid, every
 * jump of a schedule, and a fan of times after each jump, where a short burst has its effect.
 * Smooth rates that move fast add their {@link Oscillations}.
 *
 * @param outputs for each output time, its place among the observation times
 * @param jumps the times at which some rate jumps, after 0, and their {@link Echoes}; empty if
 *     there are too many to resolve
 * @param resolved whether every jump is an observation time
 * @param complete whether every oscillation of a smooth rate has its observation times too
 */
public record ObservationTimes(
    double[] times, int[] outputs, double[] jumps, boolean resolved, boolean complete) {
  /** The even grid has this many cells. A simulated flow is counted over one on either side. */
  public static final int CELLS = 400;

  /**
   * Observation times multiplied by reported queues beyond which only the output times are kept.
   */
  private static final int MAX_VALUES = 500_000;

  private static final int MAX_JUMPS = 20_000;

  /** Among thick jumps, arrivals are pooled over at least this many cells to either side. */
  private static final double THICK_REACH = 0.5;

  private static final int AN_INTERVAL = 4;
  private static final int FAN_OBSERVATIONS = 600;
  private static final double FINEST_FAN = 1.25;

  /**
   * The most observation times that follow oscillations, and the most of them multiplied by
   * reported queues.
   */
  private static final int OSCILLATION_OBSERVATIONS = 5000;

  private static final int OSCILLATION_VALUES = 50_000;

  /** The fan after time 0 begins this fraction of a cell in. */
  private static final double FIRST_STEP = 0.01;

  /** Times nearer than this fraction of the run are one observation time. */
  private static final double SAME = 1e-11;

  private static final double CONTINUOUS = 1e-9;

  public static ObservationTimes of(Problem problem) {
    double until = problem.until();
    double cell = until / CELLS;
    int queues = problem.reported().length;
    double[] all = Echoes.added(problem, jumps(problem));
    int room = MAX_VALUES / queues;
    boolean resolved = all.length <= Math.min(MAX_JUMPS, room);
    double[] jumps = resolved ? all : new double[0];
    Doubles extra = new Doubles();
    DoubleStream.of(jumps).forEach(extra::add);
    if (room >= CELLS + FAN_OBSERVATIONS) {
      DoubleStream.of(Problem.grid(until, CELLS + 1)).forEach(extra::add);
      fans(jumps, until, extra);
    }
    int allowed = Math.min(OSCILLATION_OBSERVATIONS, OSCILLATION_VALUES / queues);
    Oscillations oscillations =
        new Oscillations(problem.compiled().schedules(), problem.bounds(), cell, allowed);
    boolean roomy = oscillations.observations().length <= room;
    DoubleStream.of(oscillations.observations()).filter(time -> roomy).forEach(extra::add);
    for (double time : problem.detailed() ? problem.times() : new double[0]) {
      extra.add(Math.max(0, time - cell));
      extra.add(Math.min(until, time + cell));
      if (thick(all, time, until)) {
        extra.add(Math.max(0, time - THICK_REACH * cell));
        extra.add(Math.min(until, time + THICK_REACH * cell));
      }
    }
    divide(problem.intervals(), AN_INTERVAL, extra);
    double[] times = merged(problem.times(), extra.sortedDistinct(), SAME * until);
    int[] outputs =
        DoubleStream.of(problem.times())
            .mapToInt(time -> Arrays.binarySearch(times, time))
            .toArray();
    boolean complete = resolved && roomy && !oscillations.thinned();
    return new ObservationTimes(times, outputs, jumps, resolved, complete);
  }

  /** Adds the times that divide each interval into equal parts. */
  public static void divide(double[] intervals, int parts, Doubles times) {
    for (int k = 1; k < intervals.length; k++) {
      for (int part = 0; part < parts; part++) {
        times.add(intervals[k - 1] + (intervals[k] - intervals[k - 1]) * part / parts);
      }
    }
  }

  /** The edges at which a rate is not continuous. The others are only turning points. */
  private static double[] jumps(Problem problem) {
    double[] bounds = problem.bounds();
    Doubles jumps = new Doubles();
    for (int k = 1; k + 1 < bounds.length; k++) {
      for (Schedule schedule : problem.compiled().schedules()) {
        double before = schedule.nominal().at(bounds[k], (bounds[k - 1] + bounds[k]) / 2);
        double after = schedule.nominal().at(bounds[k], (bounds[k] + bounds[k + 1]) / 2);
        if (Math.abs(after - before) > CONTINUOUS * (before + after)) {
          jumps.add(bounds[k]);
          break;
        }
      }
    }
    return jumps.toArray();
  }

  /** Steps that grow geometrically from each jump until they are as long as the even grid's. */
  private static void fans(double[] jumps, double until, Doubles observations) {
    double cell = until / CELLS;
    int each = FAN_OBSERVATIONS / (jumps.length + 1);
    for (int k = 0; each > 0 && k <= jumps.length; k++) {
      double from = k == 0 ? 0 : jumps[k - 1];
      double span = (k < jumps.length ? jumps[k] : until) - from;
      double before = k < 2 ? from : from - jumps[k - 2];
      double first =
          k == 0 ? FIRST_STEP * Math.min(cell, span) : Math.min(cell, Math.min(span, before)) / 8;
      double last = Math.min(span, 4 * cell);
      double ratio = Math.max(FINEST_FAN, Math.pow(last / first, 1.0 / each));
      for (double step = first; step < last; step *= ratio) {
        observations.add(from + step);
      }
    }
  }

  /** Every output time, and the other times that are not next to one already there. */
  private static double[] merged(double[] outputs, double[] others, double same) {
    Doubles all = new Doubles();
    int next = 0;
    for (double output : outputs) {
      for (; next < others.length && others[next] < output - same; next++) {
        if (all.size() > 0 && others[next] > all.last() + same) {
          all.add(others[next]);
        }
      }
      all.add(output);
    }
    return all.toArray();
  }

  /**
   * The curve through values at some of the observation times, which include the outputs. Only the
   * values that are {@code eligible} can be its extremes.
   */
  public Experience.Curve curve(int[] some, double[] values, IntPredicate eligible) {
    int[] places = IntStream.of(outputs).map(output -> Arrays.binarySearch(some, output)).toArray();
    return Experience.Curve.of(timesOf(some), values, places, eligible);
  }

  /** The outputs and one more observation time, in order. */
  public int[] outputsAnd(int other) {
    return IntStream.concat(IntStream.of(outputs), IntStream.of(other)).sorted().toArray();
  }

  public double[] timesOf(int[] some) {
    return IntStream.of(some).mapToDouble(observation -> times[observation]).toArray();
  }

  public int size() {
    return times.length;
  }

  public double until() {
    return times[times.length - 1];
  }

  public int nearest(double time) {
    int below = Math.max(0, Doubles.floorIndex(times, time));
    return below + 1 < times.length && times[below + 1] - time < time - times[below]
        ? below + 1
        : below;
  }

  /** Whether the rates jump several times in every few cells around this observation time. */
  public boolean thick(int observation) {
    return thick(jumps, times[observation], until());
  }

  /**
   * The first and last observation time of the customers who stand for an arrival at this one:
   * those within some cells of the even grid. An arrival at a jump meets the new rates, so the
   * window crosses no jump, unless they come so thickly that a single time would show only where it
   * happened to fall.
   */
  public int[] around(int observation, double cells) {
    int inside = Math.min(observation + 1, times.length - 1);
    double cell = until() / CELLS;
    boolean thick = thick(jumps, times[observation], until());
    double half = (thick ? Math.max(THICK_REACH, cells) : cells) * cell;
    double from = Math.max(thick ? 0 : jumpBefore(inside), times[observation] - half);
    double to = Math.min(thick ? until() : jumpAfter(inside), times[observation] + half);
    return new int[] {Math.min(inside - 1, nearest(from)), Math.max(inside, nearest(to))};
  }

  private static boolean thick(double[] jumps, double time, double until) {
    double reach = 4 * until / CELLS;
    return Doubles.floorIndex(jumps, time + reach) - Doubles.floorIndex(jumps, time - reach) > 4;
  }

  /**
   * The last jump before an observation time, or 0. A mean is continuous, so an observation time at
   * a jump belongs before it.
   */
  public double jumpBefore(int observation) {
    int index = Doubles.floorIndex(jumps, times[observation] - 2 * SAME * until());
    return index < 0 ? 0 : jumps[index];
  }

  /** The first jump from an observation time on, or the end. */
  public double jumpAfter(int observation) {
    int index = Doubles.floorIndex(jumps, times[observation] - 2 * SAME * until()) + 1;
    return index < jumps.length ? jumps[index] : until();
  }
}
