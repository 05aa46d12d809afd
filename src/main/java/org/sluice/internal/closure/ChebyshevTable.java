package org.sluice.internal.closure;

import org.jspecify.annotations.Nullable;

/**
 * Several expensive, smooth functions of one positive number, tabulated where they are often asked
 * for.
 *
 * <p>Each octave is a cell. One that has been asked for often enough to repay it is interpolated at
 * Chebyshev points, and is halved if its last coefficients are not negligible (Trefethen,
 * "Approximation Theory and Approximation Practice", 2013, chapters 4 and 8). Around a kink the
 * halving ends, and the functions are left to the caller.
 */
final class ChebyshevTable {
  private static final int TERMS = 12;
  private static final int ASKED_BEFORE_FIT = 2 * TERMS;
  private static final int MIN_EXPONENT = -29;
  private static final int OCTAVES = 50;
  private static final int DEEPEST = 16;

  /** A value may be off by as much as this relative error in the argument would make it. */
  private static final double BACKWARD_ERROR = 1e-12;

  private static final double ROUNDING = 1e-14;

  /** Distributions are cut off below this, so smaller values are not smooth. */
  private static final double NEGLIGIBLE = 1e-17;

  /** {@code T_k} at each point: cos(k pi (j + 1/2) / TERMS), by k and then j. */
  private static final double[][] BASIS = new double[TERMS][TERMS];

  static {
    for (int k = 0; k < TERMS; k++) {
      for (int j = 0; j < TERMS; j++) {
        BASIS[k][j] = StrictMath.cos(k * Math.PI * (j + 0.5) / TERMS);
      }
    }
  }

  interface Functions {
    void at(double x, double[] out);
  }

  private static final class Cell {
    final double middle;
    final double radius;
    int asked;
    @Nullable Cell lower;
    @Nullable Cell upper;

    /** For each function, its terms and then the sign that it keeps, or 0. */
    double @Nullable [] series;

    Cell(double middle, double radius) {
      this.middle = middle;
      this.radius = radius;
    }
  }

  private final Functions functions;
  private final @Nullable Cell[] octaves = new Cell[OCTAVES];

  ChebyshevTable(Functions functions) {
    this.functions = functions;
  }

  /** Writes the values, or returns false if the table has none here. */
  boolean read(double x, double[] out) {
    int exponent = Math.getExponent(x);
    if (!(x > 0) || exponent < MIN_EXPONENT || exponent >= MIN_EXPONENT + OCTAVES) {
      return false;
    }
    Cell cell = octaves[exponent - MIN_EXPONENT];
    if (cell == null) {
      cell = new Cell(Math.scalb(1.5, exponent), Math.scalb(0.5, exponent));
      octaves[exponent - MIN_EXPONENT] = cell;
    }
    int depth = 0;
    for (; cell.lower != null && cell.upper != null; depth++) {
      cell = x < cell.middle ? cell.lower : cell.upper;
    }
    if (cell.series == null && depth < DEEPEST && ++cell.asked > ASKED_BEFORE_FIT) {
      cell.series = fit(cell, out.length);
      if (cell.series == null) {
        cell.lower = new Cell(cell.middle - cell.radius / 2, cell.radius / 2);
        cell.upper = new Cell(cell.middle + cell.radius / 2, cell.radius / 2);
      }
    }
    if (cell.series == null) {
      return false;
    }
    sum(cell.series, (x - cell.middle) / cell.radius, out);
    return true;
  }

  /** The even and the odd polynomials each follow {@code T_(k+2) = 2 T_2 T_k - T_(k-2)}. */
  private static void sum(double[] series, double s, double[] out) {
    double twice = 4 * s * s - 2;
    for (int f = 0, at = 0; f < out.length; f++, at += TERMS + 1) {
      double even = 1;
      double odd = s;
      double lastEven = twice / 2;
      double lastOdd = s;
      double sum = 0;
      for (int k = 0; k < TERMS; k += 2) {
        sum += series[at + k] * even + series[at + k + 1] * odd;
        double nextEven = twice * even - lastEven;
        double nextOdd = twice * odd - lastOdd;
        lastEven = even;
        lastOdd = odd;
        even = nextEven;
        odd = nextOdd;
      }
      out[f] = sum * series[at + TERMS] < 0 ? 0 : sum;
    }
  }

  private double @Nullable [] fit(Cell cell, int count) {
    double[][] samples = new double[TERMS][count];
    for (int j = 0; j < TERMS; j++) {
      functions.at(cell.middle + cell.radius * BASIS[1][j], samples[j]);
    }
    // The points stop short of the ends, so a kink beyond the outermost shows only there.
    double[][] ends = new double[2][count];
    functions.at(cell.middle - cell.radius, ends[0]);
    functions.at(cell.middle + cell.radius, ends[1]);
    double[] series = new double[count * (TERMS + 1)];
    for (int f = 0, at = 0; f < count; f++, at += TERMS + 1) {
      double least = Math.min(ends[0][f], ends[1][f]);
      double most = Math.max(ends[0][f], ends[1][f]);
      // Measuring from one sample keeps a constant exact.
      double base = samples[0][f];
      for (int j = 0; j < TERMS; j++) {
        least = Math.min(least, samples[j][f]);
        most = Math.max(most, samples[j][f]);
        for (int k = 0; k < TERMS; k++) {
          series[at + k] += (k == 0 ? 1.0 : 2.0) / TERMS * BASIS[k][j] * (samples[j][f] - base);
        }
      }
      series[at] += base;
      series[at + TERMS] = least >= 0 ? 1 : most <= 0 ? -1 : 0;
      double missedBelow = ends[0][f];
      double missedAbove = ends[1][f];
      for (int k = 0; k < TERMS; k++) {
        missedBelow -= k % 2 == 0 ? series[at + k] : -series[at + k];
        missedAbove -= series[at + k];
      }
      double error =
          Math.max(
              Math.abs(series[at + TERMS - 1]) + Math.abs(series[at + TERMS - 2]),
              Math.max(Math.abs(missedBelow), Math.abs(missedAbove)));
      double allowed =
          BACKWARD_ERROR * (most - least) * cell.middle / (2 * cell.radius)
              + ROUNDING * Math.max(most, -least)
              + NEGLIGIBLE;
      if (!(error <= allowed)) {
        return null;
      }
    }
    return series;
  }
}
