package org.sluice.internal.methods.moments;

import java.util.Arrays;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * A few dozen lengths, with weights, whose sum stands for the sum over all the lengths around a
 * distribution. That is why a closure costs the same for ten customers as for a million.
 *
 * <p>The range is cut into panels that widen away from the centre, and at every bend. A panel of
 * more than four lengths gets Gauss's rule of four points for sums (Gautschi, "Orthogonal
 * Polynomials", 2004, section 1.5.2, the discrete Chebyshev polynomials).
 */
final class Quadrature {
  /** The edges of the panels, in standard deviations from the centre. */
  private static final double[] EDGES = {0.7, 2.2, 4, 6.5, 10, 16, 28};

  /**
   * Below the servers the weights fall like a normal density of variance c: further edges, in its
   * units.
   */
  private static final double[] IDLE_EDGES = {1.2, 2.7, 5};

  /**
   * The rule is kept until the width has changed by this factor, or the centre moved by the width.
   */
  private static final double KEPT = 1.5;

  final double[] lengths;

  /** The logarithm of how many whole lengths each stands for. */
  final double[] logWeights;

  /** The first length of each panel, and then the first after them all. */
  final int[] edges;

  final Tabulation tabulation;
  private final double centre;
  private final double width;
  private final int[] bends;

  Quadrature(Count count, double centre, double width) {
    this.centre = centre;
    this.width = width;
    bends = count.bends();
    Shape shape = count.shape();
    double reach = EDGES[EDGES.length - 1] * width;
    int low = (int) Math.max(0, centre - reach);
    int end = (int) Math.min(shape.capacity(), centre + reach + 1) + 1;
    Doubles cuts = new Doubles();
    for (double edge : EDGES) {
      cuts.add(Math.rint(centre - edge * width));
      cuts.add(Math.rint(centre + edge * width));
    }
    for (double edge : IDLE_EDGES) {
      cuts.add(Math.rint(shape.reference() - edge * Math.sqrt(shape.reference())));
    }
    for (int bend : bends) {
      cuts.add(bend);
    }
    Ints inside = new Ints();
    inside.add(low);
    for (double cut : cuts.sortedDistinct()) {
      if (cut > low && cut < end) {
        inside.add((int) cut);
      }
    }
    inside.add(end);
    edges = inside.toArray();
    Doubles points = new Doubles();
    Doubles logs = new Doubles();
    for (int panel = 1; panel < edges.length; panel++) {
      addPanel(edges[panel - 1], edges[panel] - edges[panel - 1], points, logs);
    }
    lengths = points.toArray();
    logWeights = logs.toArray();
    tabulation = new Tabulation(count, lengths);
  }

  private static void addPanel(int first, double size, Doubles points, Doubles logs) {
    if (size <= 4) {
      for (int k = 0; k < size; k++) {
        points.add(first + k);
        logs.add(0);
      }
      return;
    }
    // With the recurrence's b_k = k^2 (N^2 - k^2) / (4 (4 k^2 - 1)), the points solve
    // x^4 - (b_1 + b_2 + b_3) x^2 + b_1 b_3 = 0.
    double b1 = (size * size - 1) / 12;
    double b3 = 9 * (size * size - 9) / 140;
    double half = (b1 + (size * size - 4) / 15 + b3) / 2;
    double outer = half + Math.sqrt(half * half - b1 * b3);
    double inner = b1 * b3 / outer;
    double share = (b1 - inner) / (outer - inner);
    double middle = first + (size - 1) / 2;
    for (int k = 0; k < 4; k++) {
      boolean far = k == 0 || k == 3;
      points.add(middle + (k < 2 ? -1 : 1) * Math.sqrt(far ? outer : inner));
      logs.add(Math.log(size / 2 * (far ? share : 1 - share)));
    }
  }

  boolean covers(Count count, double newCentre, double newWidth) {
    return Math.abs(newCentre - centre) <= width
        && newWidth < KEPT * width
        && width < KEPT * newWidth
        && Arrays.equals(bends, count.bends());
  }
}
