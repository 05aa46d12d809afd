package org.sluice.internal.methods.simulation;

import java.util.Arrays;

/**
 * Picks an event in proportion to its rate, in constant time: first a bin of rates within a factor
 * of two, then an event in it by rejection (Slepoy, Thompson and Plimpton 2008).
 */
final class CompositionRejection implements EventSampler {
  private static final double NEVER = 1e-30;

  private static final class Bin {
    final int exponent;
    final double bound;
    int[] events = new int[4];
    double[] rates = new double[4];
    int size;
    double sum;

    Bin(int exponent) {
      this.exponent = exponent;
      bound = Math.scalb(2.0, exponent);
    }
  }

  /** For each event, its bin plus one, or 0; then its place in that bin. */
  private final int[] where;

  private Bin[] bins = new Bin[0];

  CompositionRejection(int events) {
    where = new int[2 * events];
  }

  @Override
  public void clear() {
    Arrays.fill(where, 0);
    bins = new Bin[0];
  }

  @Override
  public void set(int event, double rate) {
    if (where[2 * event] > 0) {
      Bin bin = bins[where[2 * event] - 1];
      int place = where[2 * event + 1];
      if (bin.rates[place] == rate) {
        return;
      }
      bin.size--;
      bin.sum = bin.size == 0 ? 0 : bin.sum - bin.rates[place];
      bin.events[place] = bin.events[bin.size];
      bin.rates[place] = bin.rates[bin.size];
      where[2 * bin.events[place] + 1] = place;
      where[2 * event] = 0;
    }
    if (rate > NEVER) {
      int index = binOf(Math.getExponent(rate));
      Bin bin = bins[index];
      if (bin.size == bin.events.length) {
        bin.events = Arrays.copyOf(bin.events, 2 * bin.size);
        bin.rates = Arrays.copyOf(bin.rates, 2 * bin.size);
      }
      where[2 * event] = index + 1;
      where[2 * event + 1] = bin.size;
      bin.events[bin.size] = event;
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

  @Override
  public double total() {
    double total = 0;
    for (Bin bin : bins) {
      total += bin.sum;
    }
    return total;
  }

  @Override
  public int draw(double total, Randomness random) {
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
        return chosen.events[place];
      }
    }
  }
}
