package org.sluice.internal.observe.waits;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.util.Doubles;

/**
 * The distribution of a time that may never come, as cells in rising order. Each has a probability,
 * a mean and two ends, which are equal for an atom.
 */
public final class TimeDistribution {
  public static final TimeDistribution NEVER = new Builder().build();
  public static final TimeDistribution AT_ONCE = new Builder().add(0, 0, 1, 0).build();

  /** A distribution with less probability than this has no mean or percentile worth giving. */
  private static final double NONE = 1e-9;

  /** A time this near a limit, relatively, is within it. */
  private static final double SLACK = 1e-9;

  final double[] low;
  final double[] high;
  final double[] mass;
  final double[] centre;

  private TimeDistribution(double[] low, double[] high, double[] mass, double[] centre) {
    this.low = low;
    this.high = high;
    this.mass = mass;
    this.centre = centre;
  }

  /** Takes cells in rising order. */
  public static final class Builder {
    private final Doubles low = new Doubles();
    private final Doubles high = new Doubles();
    private final Doubles mass = new Doubles();
    private final Doubles centre = new Doubles();

    /** {@code moment} is the cell's probability times its mean. */
    public Builder add(double from, double to, double probability, double moment) {
      if (probability > 0) {
        low.add(from);
        high.add(to);
        mass.add(probability);
        centre.add(Math.max(from, Math.min(to, moment / probability)));
      }
      return this;
    }

    public TimeDistribution build() {
      return new TimeDistribution(low.toArray(), high.toArray(), mass.toArray(), centre.toArray());
    }
  }

  /** A distribution, cut at its quantiles. */
  static TimeDistribution of(Distribution distribution) {
    return distribution instanceof Distribution.Discrete
        ? cut(distribution::quantile, /* atom= */ true)
        : of(distribution::quantile, distribution.mean());
  }

  /** A distribution with the shape of these quantiles, and this mean. */
  static TimeDistribution of(DoubleUnaryOperator quantile, double mean) {
    TimeDistribution cut = cut(quantile, /* atom= */ false);
    return cut.scaled(mean / cut.mean(), 1 / cut.total());
  }

  private static TimeDistribution cut(DoubleUnaryOperator quantile, boolean atom) {
    Builder cells = new Builder();
    double from = quantile.applyAsDouble(0);
    for (double rest = 1; rest > 1e-7; ) {
      double probability = Math.min(0.005, 0.1 * rest);
      double to = quantile.applyAsDouble(1 - rest + probability);
      double middle = quantile.applyAsDouble(1 - rest + probability / 2);

      cells.add(atom ? middle : from, atom ? middle : to, probability, probability * middle);
      from = to;
      rest -= probability;
    }
    return cells.build();
  }

  /** The distribution of the greater of two independent times, which comes only if both do. */
  TimeDistribution later(TimeDistribution other) {
    Builder cells = new Builder();
    double[] ends =
        DoubleStream.concat(DoubleStream.of(high), DoubleStream.of(other.high))
            .sorted()
            .distinct()
            .toArray();
    double from = mass.length == 0 || other.mass.length == 0 ? 0 : Math.max(low[0], other.low[0]);
    double before = 0;
    for (double to : ends) {
      double both = within(to) * other.within(to);
      if (both > before) {
        cells.add(
            Math.min(from, to), to, both - before, (both - before) * (Math.min(from, to) + to) / 2);
        before = both;
      }
      from = Math.max(from, to);
    }
    return cells.build();
  }

  /** The distribution of the time if it comes within a limit. */
  TimeDistribution upTo(double limit) {
    Builder cells = new Builder();
    for (int k = 0; k < mass.length && low[k] <= limit * (1 + SLACK); k++) {
      boolean whole = high[k] <= limit * (1 + SLACK);
      double mean = whole ? centre[k] : (low[k] + limit) / 2;
      cells.add(low[k], whole ? high[k] : limit, massUpTo(k, limit), massUpTo(k, limit) * mean);
    }
    return cells.build();
  }

  /** The probability in a cell that starts within a limit, up to that limit. */
  private double massUpTo(int k, double limit) {
    return high[k] <= limit * (1 + SLACK)
        ? mass[k]
        : mass[k] * Math.max(0, limit - low[k]) / (high[k] - low[k]);
  }

  boolean atom(int cell) {
    return low[cell] == high[cell];
  }

  public double total() {
    return Doubles.sum(mass);
  }

  /** The probability times the mean. */
  public double moment() {
    return Doubles.dot(mass, centre);
  }

  /** Given that the time comes; NaN if it does not. */
  public double mean() {
    return total() < NONE ? Double.NaN : moment() / total();
  }

  double greatest() {
    return high.length == 0 ? 0 : high[high.length - 1];
  }

  /** The probability that the time comes and is at most this. */
  public double within(double limit) {
    double sum = 0;
    for (int k = 0; k < mass.length && low[k] <= limit * (1 + SLACK); k++) {
      sum += massUpTo(k, limit);
    }
    return sum;
  }

  /** Given that the time comes. Within a cell the tail is taken to fall exponentially. */
  public double quantile(double level) {
    double above = total();
    double wanted = (1 - level) * above;
    for (int k = 0; k < mass.length && wanted > NONE * (1 - level); k++) {
      double after = above - mass[k];
      if (after <= wanted) {
        double along =
            after > wanted / 4
                ? Math.log(above / wanted) / Math.log(above / after)
                : (above - wanted) / mass[k];
        return low[k] + along * (high[k] - low[k]);
      }
      above = after;
    }
    return Double.NaN;
  }

  /** With every time and every probability multiplied. */
  TimeDistribution scaled(double times, double probabilities) {
    return times == 1 && probabilities == 1
        ? this
        : new TimeDistribution(
            by(low, times), by(high, times), by(mass, probabilities), by(centre, times));
  }

  private static double[] by(double[] values, double factor) {
    double[] scaled = new double[values.length];
    Doubles.addMultiple(scaled, factor, values);
    return scaled;
  }
}
