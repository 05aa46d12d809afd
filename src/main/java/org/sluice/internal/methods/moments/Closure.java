package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.numerics.Normal;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * A count's distribution, from its mean m, its variance V and its load.
 *
 * <p>While a backlog drains, some runs have settled and the others still have a hump, and two
 * moments alone would smear the two into one fat tail. So the distribution is a mixture. A weight w
 * has the steady distribution at the present load, with mean x and variance X, and the rest is
 * {@link Tilted} to make up m and V. The weight is the mass that a normal distribution has below 0,
 * if its part above 0 has the mean {@code m - x} and the variance {@code V - X}. That is exact for
 * reflected Brownian motion with a strong drift. The weight is 0 in a steady state.
 */
final class Closure implements Circuit.Formula {
  /**
   * The weight fades out as the means, and the variances, come within these parts of the steady
   * ones.
   */
  private static final double APART = 0.8;

  private static final double OVER = 0.5;

  /** The rest may lie this part of the way to 0, or to the capacity. */
  private static final double ROOM = 0.7;

  /** Nearer than this to 0 or to the capacity, the mean alone decides. */
  private static final double EDGE = 1e-7;

  /** Beyond these a count is far from every bend, and lengths would overflow. */
  private static final double MAX_MEAN = 4e8;

  private static final double MAX_VARIANCE = 1e14;

  /** Each panel of a rule is shown as at most this many cells. */
  private static final int CELLS = 16;

  private final Count count;
  private final Tilted rest;
  private @Nullable Quadrature steadyRule;
  private @Nullable Shape steadyShape;

  /**
   * At each point of the steady rule, the logarithm of its weight at load 1, and the power of the
   * load.
   */
  private double[] steadyLogs = {};

  private double[] steadyPowers = {};

  private double[] steady = {};
  private double load = Double.NaN;
  private double steadyMean;
  private double steadyVariance;
  private double weight;

  /**
   * If the distribution has just two points: the lower, and the probability of the upper. Else -1.
   */
  private int lower;

  private double upper;

  Closure(Count count) {
    this.count = count;
    rest = new Tilted(count);
  }

  /** The inputs are the mean, the variance, the load over one more than itself, and the servers. */
  @Override
  public void apply(double[] in, double[] out) {
    count.staff(in[3]);
    double mean = Math.min(in[0], MAX_MEAN);
    fit(mean, in[1], in[2]);
    Arrays.fill(out, 0);
    if (lower >= 0) {
      for (int f = 0, at = 1; f < count.functions.size(); f++, at += Tabulation.SUMS) {
        double below = count.functions.get(f).at(lower, count);
        out[at + 1] =
            count.shape().capacity() == 0 ? 0 : count.functions.get(f).at(lower + 1, count) - below;
        out[at] = below + upper * out[at + 1];
      }
      return;
    }
    rest.rule().tabulation.add(1 - weight, rest.probabilities(), 0, mean, out);
    if (weight > 0) {
      requireNonNull(steadyRule).tabulation.add(weight, steady, 0, mean, out);
    }
    Tabulation.regress(out, 1e-12);
  }

  @Override
  public double scale(double[] in, int input) {
    double room = Math.min(Math.abs(in[0]), Math.abs(count.shape().capacity() - in[0]));
    double spread = Math.abs(in[1]) + Math.min(room, 0.1) + 1e-4;
    return switch (input) {
      case 0 -> Math.min(room, Math.sqrt(spread)) + 1e-4 + 1e-5 * Math.abs(in[0]);
      case 1 -> spread;
      default -> 0.1;
    };
  }

  void fit(double mean, double variance, double loadFraction) {
    int capacity = count.shape().capacity();
    weight = 0;
    if (!(mean > EDGE) || mean > capacity - EDGE || capacity <= 1) {
      lower = mean > EDGE ? Math.max(0, capacity - 1) : 0;
      upper = capacity == 0 ? 0 : mean - lower;
      return;
    }
    lower = -1;
    double spread = variance > 0 ? Math.min(variance, MAX_VARIANCE) : 0;
    if (settle(loadFraction, spread)) {
      weight = weight(mean - steadyMean, spread - steadyVariance, capacity);
    }
    if (weight == 0) {
      rest.fit(mean, spread);
      return;
    }
    double offset = (mean - steadyMean) / (1 - weight);
    rest.fit(
        steadyMean + offset,
        (spread - weight * steadyVariance) / (1 - weight) - weight * offset * offset);
  }

  /**
   * Takes up the steady distribution at a load, unless there is none or it is far wider than the
   * count's.
   */
  private boolean settle(double loadFraction, double variance) {
    Shape shape = count.shape();
    double newLoad = Math.max(1e-9, loadFraction) / Math.max(1e-9, 1 - loadFraction);
    if (!shape.bends() || loadFraction >= 1) {
      return false;
    }
    if (newLoad == load && shape.equals(steadyShape)) {
      return true;
    }
    double centre = shape.mode(newLoad);
    double width = centre < MAX_MEAN ? shape.width(newLoad) + 0.3 : Double.POSITIVE_INFINITY;
    if (!(width * width < 8 * variance + 1)) {
      return false;
    }
    load = newLoad;
    if (steadyRule == null || !steadyRule.covers(count, centre, width)) {
      steadyRule = new Quadrature(count, centre, width);
      steadyShape = null;
    }
    if (!shape.equals(steadyShape)) {
      reshape(steadyRule, shape);
    }
    weighSteady(steadyRule.lengths);
    return true;
  }

  private void reshape(Quadrature rule, Shape shape) {
    double[] lengths = rule.lengths;
    Work.spend(60.0 * lengths.length);
    steadyShape = shape;
    steady = new double[lengths.length];
    steadyLogs = new double[lengths.length];
    steadyPowers = new double[lengths.length];
    for (int k = 0; k < lengths.length; k++) {
      steadyLogs[k] = rule.logWeights[k] + shape.log(lengths[k], 0);
      steadyPowers[k] = shape.power(lengths[k]);
    }
  }

  private void weighSteady(double[] lengths) {
    Work.spend(30.0 * lengths.length);
    double logLoad = Math.log(load);
    for (int k = 0; k < lengths.length; k++) {
      steady[k] = steadyLogs[k] + steadyPowers[k] * logLoad;
    }
    normalise(steady);
    steadyMean = Doubles.dot(steady, lengths);
    steadyVariance = 0;
    for (int k = 0; k < lengths.length; k++) {
      steadyVariance += steady[k] * (lengths[k] - steadyMean) * (lengths[k] - steadyMean);
    }
  }

  /** Turns logarithms into probabilities. */
  private static void normalise(double[] logs) {
    double highest = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      highest = Math.max(highest, log);
    }
    for (int k = 0; k < logs.length; k++) {
      logs[k] = Math.exp(logs[k] - highest);
    }
    double scale = 1 / Doubles.sum(logs);
    for (int k = 0; k < logs.length; k++) {
      logs[k] *= scale;
    }
  }

  /** The settled weight, given by how much the mean and the variance exceed the steady ones. */
  private double weight(double offset, double excess, int capacity) {
    if (excess <= 0) {
      return 0;
    }
    double settled = Normal.censored(offset * offset / excess);
    // The two parts must be told apart, and the rest must have room on its side.
    double unit = steadyVariance + 0.1;
    settled *= -Math.expm1(-offset * offset / (APART * APART * unit));
    settled *= excess * excess / (excess * excess + OVER * OVER * unit * unit);
    double room = ROOM * (offset > 0 ? capacity - steadyMean : steadyMean) + Doubles.TINY;
    double least = Math.min(1, Math.abs(offset) / room);
    settled *= room * room / (room * room + excess) * (1 - least);
    return settled < 1e-9 ? 0 : Math.min(settled, 1 - 1e-9);
  }

  /** The distribution last fitted. */
  LengthDistribution distribution() {
    if (lower >= 0) {
      double above = Math.max(0, Math.min(1, upper));
      return LengthDistribution.of(
          lower, above == 0 ? new double[] {1} : new double[] {1 - above, above});
    }
    Doubles cuts = new Doubles();
    cut(rest.rule(), rest.probabilities(), cuts);
    if (weight > 0) {
      cut(requireNonNull(steadyRule), steady, cuts);
    }
    int[] edges = DoubleStream.of(cuts.sortedDistinct()).mapToInt(cut -> (int) cut).toArray();
    double[] masses = new double[edges.length - 1];
    Doubles.addMultiple(masses, 1 - weight, masses(edges, rest.rule(), rest::log));
    if (weight > 0) {
      double logLoad = Math.log(load);
      Doubles.addMultiple(
          masses,
          weight,
          masses(edges, requireNonNull(steadyRule), n -> count.shape().log(n, logLoad)));
    }
    Work.spend(100.0 * masses.length);
    return LengthDistribution.inCells(edges, masses);
  }

  /** Divides the panels that hold any probability worth showing. */
  private static void cut(Quadrature rule, double[] probabilities, Doubles cuts) {
    for (int panel = 1, k = 0; panel < rule.edges.length; panel++) {
      double mass = 0;
      for (; k < probabilities.length && rule.lengths[k] < rule.edges[panel] - 0.5; k++) {
        mass += probabilities[k];
      }
      long size = (long) rule.edges[panel] - rule.edges[panel - 1];
      long cells = mass < 1e-10 ? 0 : Math.min(size, mass < 1e-4 ? CELLS / 4 : CELLS);
      for (int cell = 0; cells > 0 && cell <= cells; cell++) {
        cuts.add((double) (rule.edges[panel - 1] + size * cell / cells));
      }
    }
  }

  private static double[] masses(int[] edges, Quadrature rule, DoubleUnaryOperator log) {
    double[] masses = new double[edges.length - 1];
    for (int k = 0; k < masses.length; k++) {
      boolean inside =
          edges[k] >= rule.edges[0] && edges[k + 1] <= rule.edges[rule.edges.length - 1];
      int size = edges[k + 1] - edges[k];
      masses[k] =
          inside
              ? log.applyAsDouble(edges[k] + (size - 1) / 2.0) + (size == 1 ? 0 : Math.log(size))
              : Double.NEGATIVE_INFINITY;
    }
    normalise(masses);
    return masses;
  }
}
