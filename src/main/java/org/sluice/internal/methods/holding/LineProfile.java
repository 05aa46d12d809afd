package org.sluice.internal.methods.holding;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The mix of classes along a first-come line, in cells of equal length from its head. The mix is
 * carried towards the head by a second-order upwind scheme with van Albada's limiter (1982). It
 * only tilts the fractions of the head, so it makes and loses nobody. In a short line it fades out,
 * and the head has the mix of the whole.
 */
final class LineProfile {
  static final int MAX_CLASSES = 12;

  private static final int CELLS = 20;

  /** A line is short up to about this many customers, and this fraction of the holders. */
  private static final double SHORT = 2;

  private static final double SHORT_FRACTION = 0.05;
  private static final double SMOOTH = 1e-6;

  /**
   * The line's length, the holders, the flows out of its head and into its tail, and the rate at
   * which a short one forgets.
   */
  record Traffic(double length, double holders, double out, double in, double forgetting) {}

  private final int classes;
  private final int first;

  LineProfile(BlockingContext context, int classes) {
    this.classes = classes;
    first = context.claim(classes * CELLS);
  }

  void begin(double[] state, int lengths) {
    double total = Arrays.stream(state, lengths, lengths + classes).sum();
    double from = 0;
    for (int k = 0; k < classes; k++) {
      double to = from + CELLS * state[lengths + k] / total;
      for (int cell = 0; cell < CELLS; cell++) {
        state[first + k * CELLS + cell] =
            total > 0 ? Math.max(0, Math.min(to, cell + 1) - Math.max(from, cell)) : 1.0 / classes;
      }
      from = to;
    }
  }

  /**
   * Moves the mix along as {@code count} leave the head at once, and returns how many of each class
   * they are.
   */
  double[] shift(double[] state, double length, double count) {
    double[] moved = new double[classes];
    for (int k = 0; k < classes; k++) {
      double[] old = Arrays.copyOfRange(state, first + k * CELLS, first + (k + 1) * CELLS);
      DoubleUnaryOperator mix =
          place -> old[(int) Math.max(0, Math.min(CELLS - 1, CELLS * place / (length + SMOOTH)))];
      for (int cell = 0; cell < CELLS; cell++) {
        double along = (cell + 0.5) / CELLS;
        moved[k] += Math.abs(count) / CELLS * Math.max(0, mix.applyAsDouble(along * count));
        state[first + k * CELLS + cell] = mix.applyAsDouble(count + along * (length - count));
      }
    }
    return moved;
  }

  private static double scale(double holders) {
    return SHORT + SHORT_FRACTION * Math.abs(holders);
  }

  private static double weight(double length, double holders) {
    return length * length / (length * length + scale(holders) * scale(holders));
  }

  /**
   * Multiplies each class's fraction by how much commoner it is at the head than in the whole line.
   */
  void weigh(double[] state, double length, double holders, double[] fractions) {
    for (int k = 0; k < classes; k++) {
      int head = first + k * CELLS;
      double average = 0;
      for (int cell = 0; cell < CELLS; cell++) {
        average += Math.max(0, state[head + cell]) / CELLS;
      }
      fractions[k] *=
          1
              + weight(length, holders)
                  * ((Math.max(0, state[head]) + SMOOTH) / (average + SMOOTH) - 1);
    }
  }

  /**
   * {@code hazards} are the rates at which a waiting customer of each class leaves the line
   * unserved.
   */
  void write(double[] state, double[] out, Traffic traffic, double[] coming, double[] hazards) {
    Work.spend(12.0 * classes * CELLS);
    double cell = Math.hypot(traffic.length, scale(traffic.holders)) / CELLS;
    double fading = Math.pow(1 - weight(traffic.length, traffic.holders), 4) * traffic.forgetting;
    double arriving = Doubles.sum(coming);
    for (int j = 0; j < CELLS; j++) {
      double hazard = 0;
      for (int k = 0; k < classes; k++) {
        hazard += hazards[k] * state[first + k * CELLS + j];
      }
      double leaves = traffic.out + (traffic.in - traffic.out) * j / CELLS;
      double enters = traffic.out + (traffic.in - traffic.out) * (j + 1) / CELLS;
      for (int k = 0; k < classes; k++) {
        int at = first + k * CELLS + j;
        double fresh = arriving > 0 ? coming[k] / arriving : state[at];
        double behind = j + 1 == CELLS ? fresh : face(state, at + 1, j + 1);
        out[at] =
            (enters * (behind - state[at]) - leaves * (face(state, at, j) - state[at])) / cell
                + state[at] * (hazard - hazards[k])
                + fading * (fresh - state[at]);
      }
    }
  }

  /** The mix at the front of a cell. */
  private static double face(double[] state, int at, int cell) {
    if (cell == 0 || cell + 1 == CELLS) {
      return state[at];
    }
    double ahead = state[at - 1] - state[at];
    double behind = state[at] - state[at + 1];
    return state[at]
        + ((ahead * ahead + SMOOTH) * behind + (behind * behind + SMOOTH) * ahead)
            / (ahead * ahead + behind * behind + 2 * SMOOTH)
            / 2;
  }
}
