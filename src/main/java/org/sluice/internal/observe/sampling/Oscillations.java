package org.sluice.internal.observe.sampling;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.util.Doubles;

/**
 * The observation times that follow smooth rates where they move too fast for the even grid, as a
 * brief burst or a short period does.
 */
final class Oscillations {
  /**
   * From one observation time to the next, no rate moves by more than this fraction of its range.
   */
  private static final double MAX_MOVE = 1 / 16.0;

  /** A rate that is steeper than this many halvings of a piece can follow is as good as a jump. */
  private static final int DEEPEST = 30;

  /** After an oscillation the steps grow by this factor, since its effect lags and spreads. */
  private static final double WIDENING = 1.25;

  /** Where there are too many pieces, stretches of this many stand for them. */
  private static final int STRETCH = 8;

  private final List<Schedule> rates;
  private final double[] bounds;
  private final double cell;
  private final double[] ranges;
  private Doubles observations = new Doubles();
  private boolean thinned;

  /** Every schedule is monotone between neighbouring {@code bounds}. */
  Oscillations(List<Schedule> schedules, double[] bounds, double cell, int room) {
    this.bounds = bounds;
    this.cell = cell;
    rates = schedules.stream().filter(rate -> rate.smooth() && !rate.reads()).toList();
    ranges = rates.stream().mapToDouble(this::range).toArray();
    int pieces = rates.isEmpty() ? 0 : bounds.length - 1;
    for (int piece = 0; piece < pieces && observations.size() <= room; piece++) {
      follow(piece, piece + 1);
    }
    if (observations.size() > room) {
      thin(pieces, room);
    }
    widen(room);
  }

  double[] observations() {
    return observations.toArray();
  }

  /** Whether some oscillations have no observation times. */
  boolean thinned() {
    return thinned;
  }

  private double middle(int piece) {
    return (bounds[piece] + bounds[piece + 1]) / 2;
  }

  private double range(Schedule rate) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int end = 0; end < 2 * (bounds.length - 1); end++) {
      double value = rate.at(bounds[(end + 1) / 2], middle(end / 2));
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return high - low;
  }

  /** The greatest move of any rate within one piece, as a fraction of its range. */
  private double move(double from, double to, double within) {
    double most = 0;
    for (int r = 0; r < ranges.length; r++) {
      double change = Math.abs(rates.get(r).at(to, within) - rates.get(r).at(from, within));
      most = ranges[r] > 0 ? Math.max(most, change / ranges[r]) : most;
    }
    return most;
  }

  private void follow(int first, int end) {
    for (int piece = Math.max(0, first); piece < Math.min(end, bounds.length - 1); piece++) {
      halve(bounds[piece], bounds[piece + 1], middle(piece), 0);
    }
  }

  private void halve(double from, double to, double within, int depth) {
    if (depth == DEEPEST || !(move(from, to, within) > MAX_MOVE)) {
      return;
    }
    double middle = (from + to) / 2;
    boolean fine = to - from < cell;
    keep(fine, from);
    halve(from, middle, within, depth + 1);
    keep(fine, middle);
    halve(middle, to, within, depth + 1);
    keep(fine, to);
  }

  private void keep(boolean wanted, double time) {
    if (wanted && (observations.size() == 0 || observations.last() != time)) {
      observations.add(time);
    }
  }

  /** Keeps the widest oscillation, both ends, and then stretches ever closer together. */
  private void thin(int pieces, int room) {
    thinned = true;
    observations = new Doubles();
    int widest =
        IntStream.range(0, pieces)
            .boxed()
            .max(Comparator.comparingDouble(k -> move(bounds[k], bounds[k + 1], middle(k))))
            .orElseThrow();
    follow(widest - STRETCH / 2, widest + STRETCH / 2);
    follow(0, STRETCH);
    follow(pieces - STRETCH, pieces);
    for (long parts = 2; parts * STRETCH <= pieces; parts *= 2) {
      for (long part = 1; part < parts && observations.size() < room; part += 2) {
        int first = (int) (part * pieces / parts);
        follow(first, first + STRETCH);
      }
    }
  }

  private void widen(int room) {
    double[] dense = observations.sortedDistinct();
    for (int k = 1; k < dense.length && observations.size() < 2 * room; k++) {
      double next = k + 1 < dense.length ? dense[k + 1] : bounds[bounds.length - 1];
      double time = dense[k];
      for (double step = WIDENING * (dense[k] - dense[k - 1]);
          step < cell && time + 2 * step < next;
          step *= WIDENING) {
        time += step;
        observations.add(time);
      }
    }
  }
}
