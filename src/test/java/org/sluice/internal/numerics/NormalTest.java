package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;

class NormalTest {
  private static final NormalDistribution TRUE = new NormalDistribution();

  @Test
  void theTableFollowsTheDistributionFunctionBetweenItsEntriesAndBeyondThem() {
    for (double z = -8; z < 8; z += 0.0137) {
      assertThat(Normal.below(z))
          .as("%s", z)
          .isCloseTo(TRUE.cumulativeProbability(z), within(3e-8));
    }
    assertThat(Normal.below(Double.NEGATIVE_INFINITY)).isZero();
    assertThat(Normal.below(Double.POSITIVE_INFINITY)).isOne();
  }

  @Test
  void theMassAtZeroOfACensoredNormalIsFoundFromItsMoments() {
    for (double mean = -3; mean < 4; mean += 0.1) {
      double above = TRUE.cumulativeProbability(mean);
      double first = mean * above + TRUE.density(mean);
      double second = (mean * mean + 1) * above + mean * TRUE.density(mean);
      assertThat(Normal.censored(first * first / (second - first * first)))
          .as("%s", mean)
          .isCloseTo(1 - above, within(0.02));
    }
  }
}
