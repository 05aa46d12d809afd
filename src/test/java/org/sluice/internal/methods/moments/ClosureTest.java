package org.sluice.internal.methods.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.Fixtures;
import org.sluice.internal.closure.LengthDistribution;

class ClosureTest {
  private static LengthDistribution fitted(
      int servers, int capacity, double abandon, double mean, double variance, double load) {
    String yaml =
        "queues: {a: {arrivals: 1, service: 1, servers: %d, abandon: %s%s}}"
            .formatted(servers, abandon, capacity == 0 ? "" : ", capacity: " + capacity);
    Count count = new MomentEquations(Fixtures.problem(yaml, 1, 0), null).count(0);
    count.setTime(0, 0);
    count.staff(servers);
    count.closure.fit(mean, variance, load / (1 + load));
    return count.closure.distribution();
  }

  /** What is shown is gathered into flat cells, which costs a little of the precision. */
  @ParameterizedTest
  @CsvSource({
    // Servers, capacity or 0, rate of abandoning, mean, variance, load.
    "1, 0, 0, 0.3, 0.3, 0.5",
    "1, 0, 0, 4, 6, 0.9",
    "1, 0, 0, 20, 30, 2",
    // A backlog that drains, with some runs settled.
    "1, 0, 0, 12, 150, 0.5",
    "1, 0, 0, 50000, 90000, 1.5",
    "3, 10, 0, 5, 4, 1",
    "3, 10, 0, 9, 1.5, 3",
    "50, 0, 0, 40, 35, 0.8",
    "50, 0, 0.5, 70, 200, 1.2",
    "2000, 0, 0, 2100, 9000, 0.97"
  })
  void theDistributionHasTheMeanAndTheVarianceThatItWasGiven(
      int servers, int capacity, double abandon, double mean, double variance, double load) {
    LengthDistribution found = fitted(servers, capacity, abandon, mean, variance, load);
    assertThat(found.expect(length -> 1)).isCloseTo(1, within(1e-9));
    assertThat(found.mean()).isCloseTo(mean, within(0.005 * Math.sqrt(variance)));
    assertThat(found.variance()).isCloseTo(variance, withinPercentage(1));
    assertThat(found.low()).isNotNegative();
    assertThat(found.high()).isLessThanOrEqualTo(capacity == 0 ? Integer.MAX_VALUE : capacity);
  }

  @ParameterizedTest
  @CsvSource({
    // M/M/1, M/M/c, M/M/c/K below and above its capacity, and Erlang A likewise.
    "1, 0, 0, 0.7",
    "4, 0, 0, 0.8",
    "3, 10, 0, 0.9",
    "3, 10, 0, 1.6",
    "10, 0, 0.5, 0.8",
    "10, 0, 0.5, 1.3"
  })
  void theMomentsOfASteadyQueueGiveItsBirthDeathDistribution(
      int servers, int capacity, double abandon, double load) {
    double[] weights = new double[(capacity == 0 ? 400 : capacity) + 1];
    weights[0] = 1;
    for (int n = 1; n < weights.length; n++) {
      double leaving = Math.min(n, servers) + abandon * Math.max(0, n - servers);
      weights[n] = weights[n - 1] * load * servers / leaving;
    }
    double total = DoubleStream.of(weights).sum();
    LengthDistribution truth =
        LengthDistribution.of(0, DoubleStream.of(weights).map(own -> own / total).toArray());

    LengthDistribution found =
        fitted(servers, capacity, abandon, truth.mean(), truth.variance(), load);
    assertThat(IntStream.range(0, 30).mapToDouble(found::at).toArray())
        .containsExactly(IntStream.range(0, 30).mapToDouble(truth::at).toArray(), within(1e-4));
  }

  /** An integrator's trial steps ask for these. */
  @ParameterizedTest
  @CsvSource({"-0.1, 1", "0, 0", "2.5, 0", "2.5, -1", "5, 1000", "10, 0", "10.2, 3"})
  void momentsThatNoDistributionHasStillGiveOneWithinTheCapacity(double mean, double variance) {
    LengthDistribution found = fitted(3, 10, 0, mean, variance, 0.9);
    assertThat(found.expect(length -> length >= 0 && length <= 10 ? 1 : 0))
        .isCloseTo(1, within(1e-9));
    assertThat(found.mean()).isCloseTo(Math.max(0, Math.min(10, mean)), within(0.01));
  }
}
