package org.sluice.internal.methods.simulation;

import java.util.Arrays;

/** Holds the rate of each event, and picks one in proportion to it. */
interface EventSampler {
  /** Up to this many events, scanning them all beats any structure. */
  int MOST_SCANNED = 24;

  static EventSampler of(int events) {
    if (events <= Few.MOST) {
      return new Few();
    }
    return events <= MOST_SCANNED ? new Direct(events) : new CompositionRejection(events);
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

    /** 1 or 0, by the sign of the gap, since a branch on it could not be predicted. */
    static int below(double spot, double sum) {
      return (int) (Double.doubleToRawLongBits(spot - sum) >>> 63);
    }
  }

  /** {@link Direct} written out, since entering so short a loop costs more than its turns. */
  final class Few extends Scanned {
    static final int MOST = 8;

    private double s0;
    private double s1;
    private double s2;
    private double s3;
    private double s4;
    private double s5;
    private double s6;

    Few() {
      super(MOST);
    }

    @Override
    public double total() {
      double[] r = rates;
      s0 = r[0];
      s1 = s0 + r[1];
      s2 = s1 + r[2];
      s3 = s2 + r[3];
      s4 = s3 + r[4];
      s5 = s4 + r[5];
      s6 = s5 + r[6];
      return s6 + r[7];
    }

    @Override
    public int draw(double total, Randomness random) {
      double spot = total * random.nextDouble();
      return MOST
          - 1
          - ((below(spot, s0) + below(spot, s1))
              + (below(spot, s2) + below(spot, s3))
              + (below(spot, s4) + below(spot, s5) + below(spot, s6)));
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
