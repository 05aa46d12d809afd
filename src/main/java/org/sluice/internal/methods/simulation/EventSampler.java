package org.sluice.internal.methods.simulation;

import java.util.Arrays;

/** Holds the rate of each event, and picks one in proportion to it. */
interface EventSampler {
  /** Up to this many events, scanning them all beats any structure. */
  int MOST_SCANNED = 24;

  static EventSampler of(int events) {
    return events <= MOST_SCANNED ? new Direct(events) : new CompositionRejection(events);
  }

  void clear();

  void set(int event, double rate);

  double total();

  /** Picks an event, given the {@link #total} last asked for, which is above 0. */
  int draw(double total, Randomness random);

  /** Gillespie's direct method. */
  final class Direct implements EventSampler {
    private final double[] rates;
    private final double[] sums;

    Direct(int events) {
      rates = new double[events];
      sums = new double[events];
    }

    @Override
    public void clear() {
      Arrays.fill(rates, 0);
    }

    @Override
    public void set(int event, double rate) {
      rates[event] = rate;
    }

    @Override
    public double total() {
      double sum = 0;
      for (int k = 0; k < rates.length; k++) {
        sum += rates[k];
        sums[k] = sum;
      }
      return sum;
    }

    @Override
    public int draw(double total, Randomness random) {
      double spot = total * random.nextDouble();
      int above = 0;
      for (double sum : sums) {
        above += (int) (Double.doubleToRawLongBits(spot - sum) >>> 63);
      }
      return sums.length - above;
    }
  }
}
