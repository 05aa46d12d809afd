package org.sluice.internal.methods.moments;

import org.sluice.internal.util.Work;

/** A count's functions at some lengths, and their expectations under probabilities on those. */
public final class Tabulation {
  /** How many sums there are for each function, and how many of its statistics. */
  static final int SUMS = 6;

  /**
   * A first function that leaves less than this part of its variance unexplained is as good as
   * straight.
   */
  private static final double STRAIGHT = 1e-3;

  private final Count count;
  private final double[] lengths;
  private double[][] tables = {};
  private int version = -1;

  public Tabulation(Count count, double[] lengths) {
    this.count = count;
    this.lengths = lengths;
  }

  /**
   * Adds a part of a distribution to the sums. With z the length less the mean, those are the mean
   * of z^2 and then, for each function, of f, f z, f^2, f z^2, f^2 z and f times the first
   * function. The probabilities begin at {@code offset}.
   */
  public void add(double weight, double[] probabilities, int offset, double centre, double[] sums) {
    if (version != count.version()) {
      tabulate();
    }
    double squares = 0;
    for (int k = 0; k < lengths.length; k++) {
      squares += probabilities[offset + k] * (lengths[k] - centre) * (lengths[k] - centre);
    }
    sums[0] += weight * squares;
    for (int f = 0; f < tables.length; f++) {
      double[] table = tables[f];
      double[] first = tables[0];
      double plain = 0;
      double byZ = 0;
      double squared = 0;
      double byZz = 0;
      double squaredByZ = 0;
      double byFirst = 0;
      for (int k = 0; k < lengths.length; k++) {
        double z = lengths[k] - centre;
        double term = weight * probabilities[offset + k] * table[k];
        plain += term;
        byZ += term * z;
        squared += term * table[k];
        byZz += term * z * z;
        squaredByZ += term * z * table[k];
        byFirst += term * first[k];
      }
      sums[SUMS * f + 1] += plain;
      sums[SUMS * f + 2] += byZ;
      sums[SUMS * f + 3] += squared;
      sums[SUMS * f + 4] += byZz;
      sums[SUMS * f + 5] += squaredByZ;
      sums[SUMS * f + 6] += byFirst;
    }
    Work.spend(3.0 * lengths.length * (1 + tables.length));
  }

  private void tabulate() {
    version = count.version();
    tables = new double[count.functions.size()][lengths.length];
    for (int f = 0; f < tables.length; f++) {
      LengthFunction function = count.functions.get(f);
      for (int k = 0; k < lengths.length; k++) {
        tables[f][k] = function.between(lengths[k], count);
      }
    }
    Work.spend(40.0 * tables.length * lengths.length);
  }

  /**
   * Turns each function's sums into a {@link Count.Expectation}. A probability below {@code noise}
   * may be the solver's error, and of either sign.
   */
  public static void regress(double[] sums, double noise) {
    for (int k = 1; k < sums.length; k += SUMS) {
      double mean = sums[k];
      double slope = sums[k + 1] * sums[0] / (sums[0] * sums[0] + noise * noise);
      double size = Math.abs(mean) + noise;
      double shift = sums[k + 1] / size;
      sums[k + 3] = sums[k + 3] / size - shift * shift;
      sums[k + 4] = (sums[k + 4] - shift * sums[k + 2]) / size;
      sums[k + 2] -= mean * mean + slope * sums[k + 1];
      sums[k + 1] = slope;
      // The first function's own statistics are ready by now.
      sums[k + 5] =
          (sums[k + 5] - mean * sums[1] - slope * sums[2] * sums[0])
              / (Math.abs(sums[3]) + STRAIGHT * (0.01 + sums[2] * sums[2] * Math.abs(sums[0])));
    }
  }
}
