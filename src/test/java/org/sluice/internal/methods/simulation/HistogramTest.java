package org.sluice.internal.methods.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both histograms against the sorted sample, which is split in two and merged. */
class HistogramTest {
  @ParameterizedTest
  @CsvSource({"1000,0", "5000000,0.2"})
  void shortLengthsAreExactAndLongOnesWithinABin(int bound, double percent) {
    int[] sample = new SplittableRandom(2).ints(2000, 0, bound).toArray();
    LengthHistogram[] halves = {new LengthHistogram(), new LengthHistogram()};
    IntStream.range(0, sample.length).forEach(k -> halves[k % 2].add(sample[k]));
    halves[0].addAll(halves[1]);
    Arrays.sort(sample);
    assertThat(halves[0].total()).isEqualTo(2000);
    for (int rank : new int[] {100, 1000, 1980}) {
      assertThat((double) halves[0].percentile(rank / 2000.0))
          .isCloseTo(sample[rank - 1], withinPercentage(percent));
    }
    assertThat(halves[0].expect(n -> n))
        .isCloseTo(IntStream.of(sample).average().orElseThrow(), withinPercentage(percent + 1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e9})
  void timesOnAnyScaleAreWithinABinAndZerosAreExact(double scale) {
    double[] sample =
        new SplittableRandom(3)
            .doubles(5000)
            .map(u -> Math.max(0, -scale * Math.log(u / 0.6)))
            .toArray();
    TimeHistogram[] halves = {new TimeHistogram(), new TimeHistogram()};
    IntStream.range(0, sample.length).forEach(k -> halves[k % 2].add(sample[k]));
    halves[0].merge(halves[1]);
    Arrays.sort(sample);
    assertThat(halves[0].percentile(0.3, 5000)).isZero();
    for (int rank : new int[] {2500, 4750, 4950}) {
      assertThat(halves[0].percentile(rank / 5000.0, 5000))
          .isCloseTo(sample[rank - 1], withinPercentage(3.2));
    }
    assertThat(halves[0].percentile(1, 5000)).isCloseTo(sample[4999], withinPercentage(1e-9));
  }
}
