package org.sluice.internal.methods.marginal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.numerics.Normal;

class MeshTest {
  private static final int BEND = 1000;
  private static final double MEAN = 3000;
  private static final double DEVIATION = 200;
  private static final Mesh THIN = new Mesh(0, 6000, DEVIATION, new int[] {BEND}, 0);

  private static double moment(double[] masses, double about, int power) {
    return IntStream.range(0, masses.length)
        .mapToDouble(k -> masses[k] * Math.pow(THIN.lengths[k] - about, power))
        .sum();
  }

  private static double[] shared(double length) {
    double[] masses = new double[THIN.lengths.length];
    THIN.share(length, (place, part) -> masses[place] += part);
    return masses;
  }

  private static double hump(double length) {
    return Normal.density((length - MEAN) / DEVIATION) / DEVIATION;
  }

  @Test
  void aMeshWithoutADeviationKeepsEveryLength() {
    Mesh mesh = new Mesh(3, 500, 0, new int[] {}, 0);
    assertThat(mesh.lengths).isEqualTo(IntStream.rangeClosed(3, 500).toArray());
    assertThat(mesh.coarsest).isOne();
  }

  @Test
  void aWideMeshIsThinExceptNearZeroAndItsBends() {
    assertThat(THIN.lengths)
        .hasSizeLessThan(300)
        .isSorted()
        .doesNotHaveDuplicates()
        .startsWith(0, 1, 2, 3, 4, 5)
        .containsSequence(BEND - 2, BEND - 1, BEND, BEND + 1, BEND + 2);
    assertThat(THIN.high()).isGreaterThanOrEqualTo(6000);
  }

  @Test
  void sharingALengthKeepsItsMassAndFiveMoments() {
    for (int length : new SplittableRandom(1).ints(300, 5, 5800).toArray()) {
      double[] masses = shared(length);
      assertThat(moment(masses, length, 0)).isCloseTo(1, within(1e-12));
      for (int power = 1; power <= 5; power++) {
        assertThat(moment(masses, length, power))
            .as("moment %d about %d", power, length)
            .isCloseTo(0, within(1e-11 * Math.pow(THIN.coarsest, power)));
      }
    }
  }

  @Test
  void aLengthOutsideTheWindowCountsAsItsEdge() {
    assertThat(shared(-4)).startsWith(1).containsOnly(0, 1);
    assertThat(shared(1e7)).endsWith(1).containsOnly(0, 1);
  }

  @Test
  void aDepositedDensityKeepsItsMassMeanAndVarianceAndIsReadBack() {
    double[] masses = THIN.deposit(MeshTest::hump);
    assertThat(moment(masses, MEAN, 0)).isCloseTo(1, within(1e-9));
    assertThat(moment(masses, MEAN, 1)).isCloseTo(0, within(1e-6));
    assertThat(moment(masses, MEAN, 2)).isCloseTo(DEVIATION * DEVIATION, withinPercentage(1e-6));
    for (int length = 2400; length < 3600; length += 37) {
      assertThat(THIN.density(length, masses, 0)).isCloseTo(hump(length), withinPercentage(0.1));
    }
  }

  /** Cells are flat, which adds about a third of the squared gap to the variance. */
  @Test
  void theDistributionThatIsShownHasTheMomentsAndPercentilesOfTheDensity() {
    LengthDistribution shown = THIN.distribution(THIN.deposit(MeshTest::hump), 0);
    assertThat(shown.expect(length -> 1)).isCloseTo(1, within(1e-12));
    assertThat(shown.mean()).isCloseTo(MEAN, within(0.01));
    assertThat(Math.sqrt(shown.variance())).isCloseTo(DEVIATION, withinPercentage(1));
    assertThat((double) shown.quantile(0.95)).isCloseTo(MEAN + 1.645 * DEVIATION, within(4.0));
  }
}
