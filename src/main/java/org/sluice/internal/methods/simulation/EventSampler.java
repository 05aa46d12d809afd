package org.sluice.internal.methods.simulation;

import java.util.Arrays;

/** Holds the rate of each event, and picks one in proportion to it. */
interface EventSampler {
  /** Up to this many events, scanning them all beats any structure. */
  int MAX_SCANNED = 24;

  static EventSampler of(int events) {
    if (events <= Few.MAXIMUM) {
      return new Few();
    }
    return events <= MAX_SCANNED ? new Direct(events) : new CompositionRejection(events);
  }

  void clear();

  void set(int event, double rate);

  double total();

  /** Picks an event, given the {@link #total} last asked for, which is above 0. */
  int draw(double total, Randomness random);

  /** Keeps the rates in a row, and picks by counting the running sums that lie above a spot. */
  abstract class Scanned implements EventSampler {
    final double[] rates;

    Scanned(int events) {
      rates = new double[events];
    }

    @Override
    public final void clear() {
      Arrays.fill(rates, 0);
    }

    @Override
    public final void set(int event, double rate) {
      rates[event] = rate;
    }

    /** 1 or 0, by the sign of the difference, since a branch on it could not be predicted. */
    static int below(double spot, double sum) {
      return (int) (Double.doubleToRawLongBits(spot - sum) >>> 63);
    }
  }

  /**
   * {@link Direct} written out, since entering so short a loop costs more than its turns. The sums
   * form a tree, so that few wait for others.
   */
  final class Few extends Scanned {
    static final int MAXIMUM = 8;

    Few() {
      super(MAXIMUM);
    }

    @Override
    public double total() {
      return four(0) + four(4);
    }

    private double four(int from) {
      return (rates[from] + rates[from + 1]) + (rates[from + 2] + rates[from + 3]);
    }

    @Override
    public int draw(double total, Randomness random) {
      double spot = total * random.nextDouble();
      double half = four(0);
      return MAXIMUM - 1 - (above(spot, 0, 0) + below(spot, half) + above(spot, 4, half));
    }

    /** How many of the first three running sums from this event lie above the spot. */
    private int above(double spot, int from, double before) {
      double two = rates[from] + rates[from + 1];
      return below(spot, before + rates[from])
          + below(spot, before + two)
          + below(spot, before + (two + rates[from + 2]));
    }
  }

  /** Gillespie's direct method. */
  final class Direct extends Scanned {
    private final double[] sums;

    Direct(int events) {
      super(events);
      sums = new double[events];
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
        above += below(spot, sum);
      }
      return sums.length - above;
    }
  }
}
