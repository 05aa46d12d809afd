package org.sluice.internal.model;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.sluice.internal.util.Doubles;

/**
 * A time made of exponential phases. It starts in phase k with probability {@code first[k]}, and
 * after it goes on to the next with probability {@code onward[k]}. That covers Coxian and
 * hyperexponential distributions.
 */
public record PhaseType(double[] means, double[] first, double[] onward) implements Distribution {
  public static final int MAX_PHASES = 10;

  private static final double ACCURACY = 1e-12;
  private static final int TERMS = 8;

  /** The first two moments, from the last phase back. */
  private double[] moments() {
    double[] all = new double[2];
    double mean = 0;
    double square = 0;
    for (int k = means.length - 1; k >= 0; k--) {
      square = 2 * means[k] * means[k] + onward[k] * (2 * means[k] * mean + square);
      mean = means[k] + onward[k] * mean;
      all[0] += first[k] * mean;
      all[1] += first[k] * square;
    }
    return all;
  }

  @Override
  public double mean() {
    return moments()[0];
  }

  @Override
  public double variability() {
    return moments()[1] / (mean() * mean()) - 1;
  }

  /** {@code first exp(T t) 1}, by scaling and squaring. */
  private double survival(double time) {
    int halvings =
        Math.max(0, Math.getExponent(time / DoubleStream.of(means).min().orElseThrow()) + 5);
    double step = Math.scalb(time, -halvings);
    RealMatrix moves = MatrixUtils.createRealMatrix(means.length, means.length);
    for (int k = 0; k < means.length; k++) {
      moves.setEntry(k, k, -step / means[k]);
      if (k + 1 < means.length) {
        moves.setEntry(k, k + 1, onward[k] * step / means[k]);
      }
    }
    RealMatrix one = MatrixUtils.createRealIdentityMatrix(means.length);
    RealMatrix power = one;
    for (int term = TERMS; term > 0; term--) {
      power = one.add(moves.multiply(power).scalarMultiply(1.0 / term));
    }
    for (int k = 0; k < halvings; k++) {
      power = power.multiply(power);
    }
    return Doubles.sum(power.preMultiply(first));
  }

  @Override
  public double quantile(double level) {
    double high = mean();
    while (survival(high) > 1 - level) {
      high *= 2;
    }
    return level == 0
        ? 0
        : new BrentSolver(ACCURACY, ACCURACY * mean(), 0)
            .solve(1000, time -> survival(time) - (1 - level), 0, high);
  }

  @Override
  public DoubleSupplier sampler(UniformRandomProvider random) {
    DiscreteSampler start = GuideTableDiscreteSampler.of(random, first);
    ZigguratSampler exponential = ZigguratSampler.Exponential.of(random);
    return () -> {
      int phase = start.sample();
      double time = means[phase] * exponential.sample();
      while (onward[phase] > 0 && random.nextDouble() < onward[phase]) {
        time += means[++phase] * exponential.sample();
      }
      return time;
    };
  }
}
