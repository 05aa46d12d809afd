package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.numerics.Newton;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The distribution with a given mean and variance among the tilts of a count's {@link Shape} q.
 *
 * <pre>ln p(n) = tau(b) ln q(n) + a z + b z^2 / (1 + sqrt(1 + t(b) z^2)) + constant
 *
 * z    the length in standard deviations from the mean
 * a, b found by Newton's method. At b = 0 this is the steady distribution at some load
 * t    small for b &lt; 0, which gives a nearly normal hump, and larger for b &gt; 0, which gives a
 *      spike with an exponential tail
 * tau  1 for b &le; 0, and then falling, so that many servers can be less even than Poisson</pre>
 *
 * <p>A variance that no such distribution has is matched as nearly as a penalty on b allows.
 */
final class Tilted {
  /** t is about CORE plus SPIKE times the part of b above 0. */
  private static final double SPIKE = 1.0;

  private static final double CORE = 0.04;

  /** How fast tau falls with b. */
  private static final double TEMPERING = 2.0;

  /** Beyond this size b is penalised. */
  private static final double FREE = 6;

  private static final double PENALTY = 0.05;

  /** After a smaller step, the first order of the change in the probabilities is good enough. */
  private static final double SMALL_STEP = 1e-5;

  private static final int QUICK_ITERATIONS = 8;
  private static final double MAX_STEP = 2;
  private static final double NANOSECONDS_A_POINT = 30;

  private final Count count;
  private @Nullable Quadrature rule;
  private @Nullable Shape shape;

  /** ln q at each point, less its tangent at the centre; and that tangent. */
  private double[] logs = {};

  private double origin;
  private double level;
  private double slope;
  private double[] probabilities = {};

  /** The derivative of ln p in b, at each point. */
  private double[] scores = {};

  private double mean;
  private double variance;
  private double width = 1;
  private double a;
  private double b = -1;
  private double tau;
  private double t;
  private double highest;

  /** The two residuals, and their derivatives in a and in b. */
  private double offMean;

  private double offVariance;
  private double meanByA;
  private double meanByB;
  private double varianceByA;
  private double varianceByB;
  private double meanScore;

  Tilted(Count count) {
    this.count = count;
  }

  /** The mean must lie strictly between 0 and the capacity. */
  void fit(double newMean, double newVariance) {
    mean = newMean;
    double fraction = mean % 1;
    variance = Math.max(newVariance, fraction * (1 - fraction) + 1e-12);
    width = Math.sqrt(variance + 0.1);
    if (rule == null || !rule.covers(count, mean, width)) {
      rule = new Quadrature(count, mean, width);
      origin = Math.min(Math.floor(mean), count.shape().capacity() - 1);
      probabilities = new double[rule.lengths.length];
      scores = new double[probabilities.length];
      shape = null;
    }
    if (!count.shape().equals(shape)) {
      reshape(rule.lengths);
    }
    double startA = a;
    double startB = b;
    if (!quickly()) {
      a = startA;
      b = startB;
      surely();
    }
  }

  private void reshape(double[] lengths) {
    Shape now = count.shape();
    shape = now;
    level = now.log(origin, 0);
    slope = now.log(origin + 1, 0) - level;
    logs = new double[lengths.length];
    for (int k = 0; k < lengths.length; k++) {
      logs[k] = baseLog(lengths[k]);
    }
    Work.spend(3 * NANOSECONDS_A_POINT * lengths.length);
  }

  private double baseLog(double length) {
    return count.shape().log(length, 0) - level - slope * (length - origin);
  }

  /** Newton's method in both unknowns, from the last answer. */
  private boolean quickly() {
    for (int iteration = 0; iteration < QUICK_ITERATIONS; iteration++) {
      weigh();
      double determinant = meanByA * varianceByB - meanByB * varianceByA;
      double stepA = (meanByB * offVariance - varianceByB * offMean) / determinant;
      double stepB = (varianceByA * offMean - meanByA * offVariance) / determinant;
      double size = Math.max(Math.abs(stepA), Math.abs(stepB));
      if (!(determinant > 0 && size < Double.MAX_VALUE)) {
        return false;
      }
      a += stepA / Math.max(1, size / MAX_STEP);
      b += stepB / Math.max(1, size / MAX_STEP);
      if (size < SMALL_STEP) {
        double[] lengths = rule().lengths;
        for (int k = 0; k < lengths.length; k++) {
          probabilities[k] *=
              1 + stepA * ((lengths[k] - mean) / width - offMean) + stepB * (scores[k] - meanScore);
        }
        return true;
      }
    }
    return false;
  }

  /**
   * The mean rises with a, and along a fixed mean the variance rises with b: two bracketed
   * searches.
   */
  private void surely() {
    double room = Math.min(1, Math.min(mean, count.shape().capacity() - mean) / width);
    DoubleUnaryOperator ofMean =
        trial -> {
          a = trial;
          weigh();
          return offMean;
        };
    DoubleUnaryOperator ofVariance =
        trial -> {
          b = trial;
          Newton.solveRising(ofMean, () -> meanByA, a, 1e-10 * room);
          return offVariance;
        };
    Newton.solveRising(ofVariance, () -> varianceByB - varianceByA * meanByB / meanByA, b, 1e-9);
  }

  private void weigh() {
    Quadrature points = rule();
    double[] lengths = points.lengths;
    Work.spend(150 + NANOSECONDS_A_POINT * lengths.length);
    double above = Math.max(0, b);
    tau = Math.exp(-TEMPERING * above * above / (above + 0.3));
    double tauByB = -TEMPERING * tau * above * (above + 0.6) / ((above + 0.3) * (above + 0.3));
    double soft = Math.sqrt(b * b + 0.04);
    t = CORE + SPIKE * (b + soft) / 2;
    double tByB = SPIKE * (1 + b / soft) / 2;
    highest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < lengths.length; k++) {
      double z = (lengths[k] - mean) / width;
      double root = Math.sqrt(1 + t * z * z);
      double feature = z * z / (1 + root);
      probabilities[k] = points.logWeights[k] + tau * logs[k] + a * z + b * feature;
      scores[k] = tauByB * logs[k] + feature - b * tByB * feature * feature / (2 * root);
      highest = probabilities[k] > highest ? probabilities[k] : highest;
    }
    double total = 0;
    for (int k = 0; k < lengths.length; k++) {
      double log = probabilities[k] - highest;
      probabilities[k] = log < -45 ? 0 : Math.exp(log);
      total += probabilities[k];
    }
    measure(lengths, 1 / total);
  }

  private void measure(double[] lengths, double scale) {
    double first = 0;
    double second = 0;
    double third = 0;
    double score = 0;
    double firstScore = 0;
    double secondScore = 0;
    for (int k = 0; k < lengths.length; k++) {
      probabilities[k] *= scale;
      double z = (lengths[k] - mean) / width;
      double p = probabilities[k];
      first += p * z;
      second += p * z * z;
      third += p * z * z * z;
      score += p * scores[k];
      firstScore += p * z * scores[k];
      secondScore += p * z * z * scores[k];
    }
    second += Doubles.TINY;
    double excess = Math.max(0, Math.abs(b) - FREE);
    offMean = first;
    offVariance =
        Math.log(second * width * width / variance) + Math.copySign(PENALTY * excess * excess, b);
    meanScore = score;
    meanByA = second - first * first;
    meanByB = firstScore - first * score;
    varianceByA = third / second - first;
    varianceByB = secondScore / second - score + 2 * PENALTY * excess;
  }

  Quadrature rule() {
    return requireNonNull(rule);
  }

  double[] probabilities() {
    return probabilities;
  }

  /** The logarithm of a length's probability, up to a constant. */
  double log(double length) {
    double z = (length - mean) / width;
    return tau * baseLog(length) + a * z + b * z * z / (1 + Math.sqrt(1 + t * z * z));
  }
}
