package org.sluice.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.util.Doubles;

/** The pieces into which schedules cut a run. */
public final class Timeline {
  private static final double JUST_BEFORE = 1e-12;
  private static final double JUST_AFTER = 1e-9;

  private Timeline() {}

  /** A time at which to read the steps that are in force up to this one. */
  public static double justBefore(double time) {
    return time * (1 - JUST_BEFORE);
  }

  /** A time by which the steps made at this one are in force. */
  public static double justAfter(double time) {
    return time * (1 + JUST_AFTER) + JUST_AFTER;
  }

  public static double[] edges(List<Schedule> schedules, double until) {
    Doubles edges = new Doubles();
    for (Schedule schedule : schedules) {
      for (double edge : schedule.edges(until)) {
        edges.add(edge);
      }
    }
    return edges.sortedDistinct();
  }

  /** The bounds of the pieces: 0, every edge, and {@code until}. */
  public static double[] bounds(List<Schedule> schedules, double until) {
    if (schedules.isEmpty()) {
      return new double[] {0, until};
    }
    double[] edges = edges(schedules, until);
    double[] bounds = new double[edges.length + 2];
    System.arraycopy(edges, 0, bounds, 1, edges.length);
    bounds[bounds.length - 1] = until;
    return bounds;
  }

  public static double greatest(Schedule schedule, double until) {
    return schedule.varies() ? range(schedule, until).high() : schedule.at(0);
  }

  /** About the integral up to {@code until}, from the middle of each piece. */
  public static double integral(Schedule schedule, double until) {
    double[] bounds =
        schedule.varies() ? bounds(List.of(schedule), until) : new double[] {0, until};
    return IntStream.range(1, bounds.length)
        .mapToDouble(
            k -> (bounds[k] - bounds[k - 1]) * schedule.at((bounds[k - 1] + bounds[k]) / 2))
        .sum();
  }

  /** The least and the greatest value up to {@code until}. */
  public static Interval range(Schedule schedule, double until) {
    double[] bounds = bounds(List.of(schedule), until);
    Interval range = Interval.of(schedule.at(0));
    for (int piece = 1; piece < bounds.length; piece++) {
      double within = (bounds[piece - 1] + bounds[piece]) / 2;
      range =
          range
              .hull(Interval.of(schedule.at(bounds[piece - 1], within)))
              .hull(Interval.of(schedule.at(bounds[piece], within)));
    }
    return range;
  }
}
