package org.sluice.internal.model;

import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.LogNormalSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.special.Erf;

/** The distribution of a service time or of the time between arrivals. */
public interface Distribution {
  double mean();

  /** The squared coefficient of variation: the variance over the squared mean. */
  double variability();

  /** The least value with at least this probability at or below it. */
  double quantile(double level);

  /** Draws from it. The sampler keeps no state but that of the generator. */
  DoubleSupplier sampler(UniformRandomProvider random);

  record Uniform(double low, double high) implements Distribution {
    @Override
    public double quantile(double level) {
      return low + (high - low) * level;
    }

    @Override
    public double mean() {
      return (low + high) / 2;
    }

    @Override
    public double variability() {
      return (high - low) * (high - low) / 12 / (mean() * mean());
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      return () -> low + (high - low) * random.nextDouble();
    }
  }

  /** A normal distribution, redrawn if negative; its moments are those of the truncated normal. */
  record Normal(double centre, double spread) implements Distribution {
    @Override
    public double quantile(double level) {
      double negative = Erf.erfc(centre / spread / Math.sqrt(2)) / 2;
      double score = -Math.sqrt(2) * Erf.erfcInv(2 * (negative + level * (1 - negative)));
      return level == 0 ? 0 : Math.max(0, centre + spread * score);
    }

    private double hazard() {
      double a = centre / spread;
      return Math.exp(-a * a / 2) * Math.sqrt(2 / Math.PI) / Erf.erfc(-a / Math.sqrt(2));
    }

    @Override
    public double mean() {
      return centre + spread * hazard();
    }

    @Override
    public double variability() {
      return spread * (spread - hazard() * mean()) / (mean() * mean());
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      ZigguratSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
      return () -> {
        double value;
        do {
          value = centre + spread * gaussian.sample();
        } while (value < 0);
        return value;
      };
    }
  }

  record Gamma(double mean, double variability) implements Distribution {
    @Override
    public double quantile(double level) {
      return variability == 1
          ? -mean * Math.log1p(-level)
          : mean
              * new org.hipparchus.distribution.continuous.GammaDistribution(
                      1 / variability, variability)
                  .inverseCumulativeProbability(level);
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      return AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / variability, mean * variability)
          ::sample;
    }
  }

  record Lognormal(double mean, double variability) implements Distribution {
    @Override
    public double quantile(double level) {
      double variance = Math.log1p(variability);
      return level == 0
          ? 0
          : mean * Math.exp(-variance / 2 - Math.sqrt(2 * variance) * Erf.erfcInv(2 * level));
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      double variance = Math.log1p(variability);
      return LogNormalSampler.of(
              ZigguratSampler.NormalizedGaussian.of(random),
              Math.log(mean) - variance / 2,
              Math.sqrt(variance))
          ::sample;
    }
  }

  record Discrete(double[] values, double[] probabilities) implements Distribution {
    public static Discrete always(double value) {
      return new Discrete(new double[] {value}, new double[] {1});
    }

    @Override
    public double mean() {
      return expected(value -> value);
    }

    @Override
    public double variability() {
      double mean = mean();
      return expected(value -> (value / mean - 1) * (value / mean - 1));
    }

    @Override
    public double quantile(double level) {
      return DoubleStream.of(values)
          .sorted()
          .filter(value -> expected(other -> other <= value ? 1 : 0) >= level)
          .findFirst()
          .orElse(DoubleStream.of(values).max().orElseThrow());
    }

    private double expected(DoubleUnaryOperator function) {
      return IntStream.range(0, values.length)
          .mapToDouble(k -> probabilities[k] * function.applyAsDouble(values[k]))
          .sum();
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      if (values.length == 1) {
        return () -> values[0];
      }
      DiscreteSampler index = GuideTableDiscreteSampler.of(random, probabilities);
      return () -> values[index.sample()];
    }
  }
}
