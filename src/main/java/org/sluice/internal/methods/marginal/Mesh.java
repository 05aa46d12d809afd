package org.sluice.internal.methods.marginal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * The lengths at which a queue's probability is kept: every one in a window or, where the
 * distribution is smooth, only some.
 *
 * <p>Probability that lands between two of them is shared among the six nearest by Lagrange's
 * weights. That keeps its first five moments, so a backlog of thousands needs only a hundred or two
 * states.
 */
final class Mesh {
  /** How many gaps there are in a standard deviation. */
  static final double PER_DEVIATION = 5;

  /** A gap is at most this part of the way to the nearest bend. */
  private static final double GRADING = 0.15;

  private static final int STENCIL = 6;

  final int[] lengths;

  /** The widest gap between two lengths. */
  final int coarsest;

  /** Takes the part of something that falls to one of the lengths. */
  interface Parts {
    void add(int place, double part);
  }

  /**
   * @param deviation of the distribution, which bounds the gaps; 0 keeps every length
   * @param bends near which the gaps close up
   * @param narrow below which the distribution, or a rate, may change within the square root of the
   *     length
   */
  Mesh(int low, int high, double deviation, int[] bends, double narrow) {
    Ints kept = new Ints();
    int widest = 1;
    for (int n = low; n < high; ) {
      kept.add(n);
      double gap = Math.min(deviation / PER_DEVIATION, n < narrow ? Math.sqrt(n) / 3 : GRADING * n);
      for (int k = 0; k < bends.length && gap >= 2; k++) {
        gap = Math.min(gap, GRADING * Math.abs((double) n - bends[k]));
      }
      int step = (int) Math.max(1, gap);
      widest = Math.max(widest, step);
      n += step;
      high = n > high ? n : high;
    }
    kept.add(high);
    lengths = kept.toArray();
    coarsest = widest;
  }

  /** How many whole lengths a place stands for. */
  private double size(int place) {
    return (edge(place + 1) - (place == 0 ? lengths[0] - 1 : lengths[place - 1])) / 2.0;
  }

  int low() {
    return lengths[0];
  }

  int high() {
    return lengths[lengths.length - 1];
  }

  /** Shares a length among the places around it. One outside the window counts as its edge. */
  void share(double length, Parts parts) {
    double inside = Math.max(low(), Math.min(high(), length));
    int found = coarsest == 1 ? (int) inside - low() : Arrays.binarySearch(lengths, (int) inside);
    if (found >= 0 && inside % 1 == 0) {
      parts.add(found, 1);
      return;
    }
    int[] stencil = around(Math.min(lengths.length - 2, found >= 0 ? found : -found - 2));
    for (int place : stencil) {
      double part = 1;
      for (int other : stencil) {
        part *= other == place ? 1 : (inside - lengths[other]) / (lengths[place] - lengths[other]);
      }
      parts.add(place, part);
    }
  }

  /**
   * The places for a gap. Crowded ones are passed over, since they would get large weights of both
   * signs.
   */
  private int[] around(int gap) {
    Ints places = new Ints();
    double least = 0.6 * (lengths[gap + 1] - lengths[gap]);
    for (int side = -1; side <= 1; side += 2) {
      int last = side < 0 ? gap : gap + 1;
      places.add(last);
      for (int next = last + side, taken = 1;
          taken < STENCIL / 2 && next >= 0 && next < lengths.length;
          next += side) {
        if (Math.abs(lengths[next] - lengths[last]) >= least) {
          places.add(next);
          last = next;
          taken++;
        }
      }
    }
    return places.toArray();
  }

  /**
   * The probabilities here of a distribution with this density, by Gauss's rule of two points in
   * each gap.
   */
  double[] deposit(DoubleUnaryOperator density) {
    double[] masses = new double[lengths.length];
    for (int k = 0; k < lengths.length; k++) {
      double size = edge(k + 1) - lengths[k];
      for (int side = -1; side <= 1; side += 2) {
        double length = lengths[k] + (size - 1) / 2 + side * Math.sqrt((size * size - 1) / 12);
        double mass = size / 2 * density.applyAsDouble(length);
        share(length, (place, part) -> masses[place] += part * mass);
      }
    }
    return masses;
  }

  private int edge(int place) {
    return place < lengths.length ? lengths[place] : high() + 1;
  }

  /** The probability of one length, from the probabilities here, which begin at {@code offset}. */
  double density(double length, double[] state, int offset) {
    double[] sum = {0};
    if (length > low() - 0.5 && length < high() + 0.5) {
      share(length, (place, part) -> sum[0] += part * state[offset + place] / size(place));
    }
    return sum[0];
  }

  LengthDistribution distribution(double[] state, int offset) {
    double[] masses = Arrays.copyOfRange(state, offset, offset + lengths.length);
    if (coarsest == 1) {
      return LengthDistribution.of(low(), masses);
    }
    // By the trapezium rule for sums over each gap.
    for (int k = 0; k + 1 < masses.length; k++) {
      double size = lengths[k + 1] - lengths[k];
      masses[k] =
          (size + 1) / 2 * masses[k] / size(k)
              + (size - 1) / 2 * state[offset + k + 1] / size(k + 1);
    }
    masses[masses.length - 1] /= size(masses.length - 1);
    double total = Doubles.sum(masses);
    Arrays.setAll(masses, k -> masses[k] / total);
    return LengthDistribution.inCells(
        IntStream.rangeClosed(0, masses.length).map(this::edge).toArray(), masses);
  }
}
