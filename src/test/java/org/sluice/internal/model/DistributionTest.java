package org.sluice.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.internal.util.Doubles;

class DistributionTest {
  private static final int DRAWS = 40_000;

  static Stream<Distribution> distributions() {
    return Stream.of(
        new Distribution.Uniform(1, 4),
        new Distribution.Normal(1, 2),
        new Distribution.Gamma(2, 1),
        new Distribution.Gamma(2, 0.3),
        new Distribution.Lognormal(2, 0.5),
        new PhaseType(new double[] {1, 3}, new double[] {1, 0}, new double[] {0.4, 0}),
        new PhaseType(new double[] {1, 3}, new double[] {0.7, 0.3}, new double[2]));
  }

  /** The sampler shares no formula with the moments or the quantiles. */
  @ParameterizedTest
  @MethodSource("distributions")
  void momentsAndQuantilesAreThoseOfTheDraws(Distribution distribution) {
    DoubleSupplier sampler = distribution.sampler(new SplittableRandom(1)::nextLong);
    double[] draws = DoubleStream.generate(sampler).limit(DRAWS).toArray();
    double mean = distribution.mean();
    double variability = distribution.variability();
    assertThat(Doubles.sum(draws) / DRAWS)
        .isCloseTo(mean, within(4 * mean * Math.sqrt(variability / DRAWS)));
    assertThat(Doubles.dot(draws, draws) / DRAWS / mean / mean)
        .isCloseTo(1 + variability, withinPercentage(5));
    for (double level : new double[] {0.1, 0.5, 0.95}) {
      double quantile = distribution.quantile(level);
      assertThat(DoubleStream.of(draws).filter(draw -> draw <= quantile).count() / (double) DRAWS)
          .isCloseTo(level, within(4 * Math.sqrt(level * (1 - level) / DRAWS)));
    }
  }
}
