package org.sluice.internal.methods.simulation;

import org.sluice.internal.model.Replay;
import org.sluice.internal.problem.Piece;

/**
 * The arrivals of a replayed log in one run.
 *
 * <p>Rows that fraction a stamp arrive at independent, uniform times within it. A scale below 1
 * keeps each row with that probability, and one above 1 adds Poisson arrivals at the log's rate, so
 * that the log of a Poisson process stays one. While the rates are held, as in a warm-up, all
 * arrivals are Poisson.
 */
final class ReplayClock {
  private final Replay log;
  private final Randomness random;

  /** The next row to read, and the first row of the stamp after the one in hand. */
  private int row;

  private int nextStamp;

  /** When the next row that is kept arrives. */
  private double logged;

  private boolean replaying;
  private double poissonRate;

  ReplayClock(Replay log, Randomness random) {
    this.log = log;
    this.random = random;
  }

  void start(double now) {
    row = 0;
    nextStamp = 0;
    advance();
    enter(Piece.BEFORE, now);
  }

  void enter(Piece piece, double now) {
    replaying = Double.isNaN(piece.frozen());
    poissonRate = log.at(piece.within()) * (replaying ? Math.max(0, 1 - 1 / log.scale()) : 1);
    while (logged < now) {
      advance();
    }
  }

  void fired(double now) {
    if (replaying && now == logged) {
      advance();
    }
  }

  /** The time of the next arrival. A Poisson one has no memory, and so is drawn afresh. */
  double due(double now) {
    double drawn =
        poissonRate > 0
            ? now - Math.log1p(-random.nextDouble()) / poissonRate
            : Double.POSITIVE_INFINITY;
    return replaying ? Math.min(logged, drawn) : drawn;
  }

  private void advance() {
    double[] times = log.times();
    do {
      if (row == times.length) {
        logged = Double.POSITIVE_INFINITY;
        return;
      }
      boolean first = row == nextStamp;
      while (nextStamp < times.length && times[nextStamp] == times[row]) {
        nextStamp++;
      }
      // Just after its time, so that it counts in the interval that starts then.
      logged = first ? Math.nextUp(times[row]) : logged;
      if (!first || nextStamp > row + 1) {
        // The least of m uniform points is 1 - U^(1/m) of the way through what is left.
        double fraction = 1 - Math.pow(random.nextDouble(), 1.0 / (nextStamp - row));
        logged += fraction * (times[row] + log.resolution() - logged);
      }
      row++;
    } while (log.scale() < 1 && random.nextDouble() >= log.scale());
  }
}
