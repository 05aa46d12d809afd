package org.sluice.internal.observe.waits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.hipparchus.distribution.continuous.GammaDistribution;
import org.junit.jupiter.api.Test;

class TimeDistributionTest {
  private static final TimeDistribution EXPONENTIAL = TimeDistribution.of(p -> -Math.log1p(-p), 1);

  @Test
  void aSumOfExponentialsIsErlang() {
    Mixture mixture = new Mixture();
    TimeDistribution sum = EXPONENTIAL;
    for (int k = 1; k < 3; k++) {
      mixture.begin(100).addSum(sum, time -> EXPONENTIAL);
      sum = mixture.take();
    }
    assertThat(sum.mean()).isCloseTo(3, within(1e-9));
    for (double level : new double[] {0.5, 0.95, 0.99}) {
      assertThat(sum.quantile(level))
          .isCloseTo(
              new GammaDistribution(3, 1).inverseCumulativeProbability(level), withinPercentage(1));
    }
  }

  @Test
  void theLaterOfTwoExponentialsHasTheHarmonicMean() {
    TimeDistribution later = EXPONENTIAL.later(EXPONENTIAL);
    assertThat(later.mean()).isCloseTo(1.5, within(2e-3));
    assertThat(later.within(1)).isCloseTo(Math.pow(1 - Math.exp(-1), 2), within(1e-4));
  }

  @Test
  void aLimitKeepsOnlyTheTimesWithinIt() {
    TimeDistribution cut = EXPONENTIAL.upTo(2);
    assertThat(cut.total()).isCloseTo(1 - Math.exp(-2), within(1e-4));
    assertThat(cut.moment()).isCloseTo(1 - 3 * Math.exp(-2), within(2e-4));
  }

  @Test
  void anAtomSurvivesMixing() {
    TimeDistribution mixed =
        new Mixture().of(TimeDistribution.AT_ONCE.scaled(1, 0.3), EXPONENTIAL.scaled(2, 0.5));
    assertThat(mixed.within(0)).isCloseTo(0.3, within(1e-12));
    assertThat(mixed.total()).isCloseTo(0.8, within(1e-12));
    assertThat(mixed.moment()).isCloseTo(1, within(1e-12));
  }
}
