package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Picks a clock in proportion to its rate, in constant time: first a bin of rates within a factor
 * of two, then a clock in it by rejection (Slepoy, Thompson and Plimpton 2008).
 */
final class CompositionRejection {
  private static final class Bin {
    final int exponent;
    final double bound;
    int[] clocks = new int[4];
    double[] rates = new double[4];
    int size;
    double sum;

    Bin(int exponent) {
      this.exponent = exponent;
      bound = Math.scalb(2.0, exponent);
    }
  }

  /** For each clock, its bin plus one, or 0; then its place in that bin. */
  private final int[] where;

  private Bin[] bins = new Bin[0];

  CompositionRejection(int clocks) {
    where = new int[2 * clocks];
  }

  void clear() {
    Arrays.fill(where, 0);
    bins = new Bin[0];
  }

  void set(int clock, double rate) {
    if (where[2 * clock] > 0) {
      Bin bin = bins[where[2 * clock] - 1];
      int place = where[2 * clock + 1];
      bin.size--;
      bin.sum = bin.size == 0 ? 0 : bin.sum - bin.rates[place];
      bin.clocks[place] = bin.clocks[bin.size];
      bin.rates[place] = bin.rates[bin.size];
      where[2 * bin.clocks[place] + 1] = place;
      where[2 * clock] = 0;
    }
    if (rate > 1e-30) {
      int index = binOf(Math.getExponent(rate));
      Bin bin = bins[index];
      if (bin.size == bin.clocks.length) {
        bin.clocks = Arrays.copyOf(bin.clocks, 2 * bin.size);
        bin.rates = Arrays.copyOf(bin.rates, 2 * bin.size);
      }
      where[2 * clock] = index + 1;
      where[2 * clock + 1] = bin.size;
      bin.clocks[bin.size] = clock;
      bin.rates[bin.size++] = rate;
      bin.sum += rate;
    }
  }

  private int binOf(int exponent) {
    for (int k = 0; k < bins.length; k++) {
      if (bins[k].exponent == exponent) {
        return k;
      }
    }
    bins = Arrays.copyOf(bins, bins.length + 1);
    bins[bins.length - 1] = new Bin(exponent);
    return bins.length - 1;
  }

  double total() {
    double total = 0;
    for (Bin bin : bins) {
      total += bin.sum;
    }
    return total;
  }

  int draw(double total, SplittableRandom random) {
    double rest = total * random.nextDouble();
    Bin chosen = bins[0];
    for (int k = 0; k < bins.length && rest >= 0; k++) {
      chosen = bins[k].size > 0 ? bins[k] : chosen;
      rest -= bins[k].sum;
    }
    while (true) {
      double spot = random.nextDouble() * chosen.size;
      int place = (int) spot;
      if ((spot - place) * chosen.bound < chosen.rates[place]) {
        return chosen.clocks[place];
      }
    }
  }
}
