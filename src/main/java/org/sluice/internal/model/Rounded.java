package org.sluice.internal.model;

import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Doubles;

/** A smooth schedule rounded to the nearest whole number, as a count of servers must be. */
public record Rounded(Schedule base) implements Schedule.Derived {
  private static final double LOCATED = 1e-12;

  @Override
  public double at(double time, double within) {
    return Math.floor(base.at(within) + 0.5);
  }

  @Override
  public double[] edges(double until) {
    double[] turns = base.edges(until);
    Doubles edges = new Doubles();
    for (int piece = 0; piece <= turns.length; piece++) {
      double from = piece == 0 ? 0 : turns[piece - 1];
      double to = piece < turns.length ? turns[piece] : until;
      if (piece > 0) {
        edges.add(from);
      }
      cross(from, to, (from + to) / 2, edges);
    }
    return edges.sortedDistinct();
  }

  private void cross(double from, double to, double within, Doubles edges) {
    if (Math.round(base.at(from, within)) == Math.round(base.at(to, within))) {
      return;
    }
    double middle = (from + to) / 2;
    if (to - from <= LOCATED * within) {
      edges.add(middle);
      Ceiling.SCHEDULE_CHANGES.require(edges.size());
    } else {
      cross(from, middle, within, edges);
      cross(middle, to, within, edges);
    }
  }
}
