package org.sluice.internal.model;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Erf;

/** The law of a service time or of the time between arrivals. */
public sealed interface Distribution {
  double mean();

  /** The squared coefficient of variation: the variance over the squared mean. */
  double variability();

  double sample(RandomDataGenerator random);

  record Uniform(double low, double high) implements Distribution {
    @Override
    public double mean() {
      return (low + high) / 2;
    }

    @Override
    public double variability() {
      return (high - low) * (high - low) / 12 / (mean() * mean());
    }

    @Override
    public double sample(RandomDataGenerator random) {
      return low + (high - low) * random.nextDouble();
    }
  }

  /** A normal law, redrawn if negative; its moments are those of the truncated normal. */
  record Normal(double centre, double spread) implements Distribution {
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
    public double sample(RandomDataGenerator random) {
      double value;
      do {
        value = centre + spread * random.nextGaussian();
      } while (value < 0);
      return value;
    }
  }

  record Gamma(double mean, double variability) implements Distribution {
    @Override
    public double sample(RandomDataGenerator random) {
      return random.nextGamma(1 / variability, mean * variability);
    }
  }

  record Lognormal(double mean, double variability) implements Distribution {
    @Override
    public double sample(RandomDataGenerator random) {
      double variance = Math.log1p(variability);
      return mean * Math.exp(Math.sqrt(variance) * random.nextGaussian() - variance / 2);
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

    private double expected(DoubleUnaryOperator function) {
      return IntStream.range(0, values.length)
          .mapToDouble(k -> probabilities[k] * function.applyAsDouble(values[k]))
          .sum();
    }

    @Override
    public double sample(RandomDataGenerator random) {
      double rest = random.nextDouble();
      int k = 0;
      while (k < values.length - 1 && (rest -= probabilities[k]) >= 0) {
        k++;
      }
      return values[k];
    }
  }
}
