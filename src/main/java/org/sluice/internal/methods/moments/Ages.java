package org.sluice.internal.methods.moments;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.PhaseType;
import org.sluice.internal.util.Doubles;

/**
 * A distribution of times as a chain of exponential phases, in units of its mean. The phases end at
 * points that are evenly spaced in {@code ln(t + median)}, and each quantile of the distribution is
 * shared between the two points around it, which keeps its mean.
 *
 * @param rates of each phase
 * @param exits the probability that the time ends with each phase, given that it gets there
 * @param lag a of the filter in {@link ServiceMemory}
 */
record Ages(double[] rates, double[] exits, double lag) {
  private static final int ROUNDS = 4;

  /** Where the Laplace transform is matched, and the least lag. */
  private static final double PROBE = 0.5;

  private static final double MIN_LAG = 0.25;

  static Ages of(Distribution distribution, int phases) {
    Doubles times = new Doubles();
    Doubles masses = new Doubles();
    if (distribution instanceof Distribution.Discrete discrete) {
      DoubleStream.of(discrete.values()).forEach(times::add);
      DoubleStream.of(discrete.probabilities()).forEach(masses::add);
    } else {
      for (double rest = 1; rest > 2e-4; rest -= masses.last()) {
        masses.add(Math.min(0.08, 0.45 * rest));
        times.add(distribution.quantile(1 - rest + masses.last() / 2));
      }
    }
    double[] atoms = times.toArray();
    double[] weights = masses.toArray();
    double total = Doubles.sum(weights);
    Arrays.setAll(weights, k -> weights[k] / total);
    double median = distribution.quantile(0.5);
    double mean = Doubles.dot(atoms, weights);
    double lag =
        lag(
            distribution.variability(),
            DoubleStream.of(atoms).map(time -> time / mean).toArray(),
            weights);
    // The quantiles miss some of the variance and the phases add some, which a power makes good.
    double power = 1;
    for (int round = 0; ; round++) {
      double exponent = power;
      Ages ages =
          through(
              DoubleStream.of(atoms).map(time -> Math.pow(time, exponent)).toArray(),
              weights,
              Math.pow(median, power),
              phases,
              lag);
      if (round == ROUNDS) {
        return ages;
      }
      double wanted = Math.log1p(distribution.variability()) / Math.log1p(ages.variability());
      power = Math.max(0.5, Math.min(1.3, power * Math.sqrt(wanted)));
    }
  }

  private static Ages through(
      double[] atoms, double[] weights, double median, int phases, double lag) {
    double scale = Math.max(0.05 * Doubles.dot(atoms, weights), median);
    double growth = Math.log1p(DoubleStream.of(atoms).max().orElseThrow() / scale) / phases;
    double[] ends = new double[phases];
    Arrays.setAll(ends, k -> scale * Math.expm1(growth * (k + 1)));
    double[] ending = new double[phases];
    for (int k = 0; k < atoms.length; k++) {
      int below = Math.max(0, Math.min(phases - 2, Doubles.floorIndex(ends, atoms[k])));
      double along = Math.max(0, Math.min(1, Doubles.along(ends, below, atoms[k])));
      ending[below] += weights[k] * (1 - along);
      ending[below + 1] += weights[k] * along;
    }
    double mean = Doubles.dot(ending, ends);
    double[] rates = new double[phases];
    double[] exits = new double[phases];
    double left = 0;
    for (int k = phases - 1; k >= 0; k--) {
      left += ending[k];
      exits[k] = left > 0 ? ending[k] / left : 1;
      rates[k] = mean / (ends[k] - (k == 0 ? 0 : ends[k - 1]));
    }
    return new Ages(rates, exits, lag);
  }

  /** The squared coefficient of variation of the chain. */
  double variability() {
    double[] means = DoubleStream.of(rates).map(rate -> 1 / rate).toArray();
    double[] first = new double[rates.length];
    first[0] = 1;
    return new PhaseType(means, first, DoubleStream.of(exits).map(exit -> 1 - exit).toArray())
        .variability();
  }

  /** The lag at which the filter has the distribution's Laplace transform at one point. */
  private static double lag(double variability, double[] atoms, double[] weights) {
    double s = PROBE / Math.max(1, (1 + variability) / 2);
    double transform = 0;
    double second = 0;
    for (int k = 0; k < atoms.length; k++) {
      transform += weights[k] * Math.exp(-s * atoms[k]);
      second += weights[k] * atoms[k] * atoms[k];
    }
    double e = 1 - second / 2;
    double lag = e + (transform * (1 + s + e * s * s) - 1) / (s * (1 - transform * (1 + s)));
    double least = Math.max(MIN_LAG, Math.abs(1 - variability) / 4);
    return Math.abs(e) < 0.05 || !(lag > least) ? least : Math.min(lag, 2 * (1 + variability));
  }
}
