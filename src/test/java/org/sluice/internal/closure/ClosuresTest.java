package org.sluice.internal.closure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.RandomNetworks;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

class ClosuresTest {
  private static Drift closed(String yaml, double... means) {
    Drift drift = new Drift(Fixtures.compile(yaml).fluidTerms());
    drift.close(means, ParallelLoop.ALONE);
    return drift;
  }

  private static double[] normalised(int last, IntToDoubleFunction weight) {
    double[] weights = IntStream.rangeClosed(0, last).mapToDouble(weight).toArray();
    double sum = Doubles.sum(weights);
    return DoubleStream.of(weights).map(value -> value / sum).toArray();
  }

  private static double mean(double[] distribution) {
    return IntStream.range(0, distribution.length).mapToDouble(n -> n * distribution[n]).sum();
  }

  private static double factorial(int n) {
    return Gamma.gamma(n + 1.0);
  }

  static Stream<Arguments> birthDeathDistributions() {
    return Stream.of(
        Arguments.of("servers: infinite", normalised(60, n -> Math.pow(4.5, n) / factorial(n))),
        Arguments.of("capacity: 7", normalised(7, n -> Math.pow(1.3, n))),
        Arguments.of("servers: 5, capacity: 5", normalised(5, n -> Math.pow(4, n) / factorial(n))),
        Arguments.of(
            "servers: 3",
            normalised(
                300,
                n ->
                    n <= 3
                        ? Math.pow(2.4, n) / factorial(n)
                        : Math.pow(2.4, 3) / 6 * Math.pow(0.8, n - 3.0))),
        // Giving up as fast as one is served is the same as having a server each.
        Arguments.of("servers: 2, abandon: 1", normalised(60, n -> Math.pow(3, n) / factorial(n))),
        Arguments.of("speed: n", normalised(60, n -> Math.pow(2, n) / factorial(n))));
  }

  @ParameterizedTest
  @MethodSource("birthDeathDistributions")
  void theMeanOfAClassicalDistributionGivesThatDistributionBack(String keys, double[] expected) {
    LengthDistribution distribution =
        closed("queues: {a: {arrivals: 1, service: 1, " + keys + "}}", mean(expected))
            .distribution(0);
    for (int n = 0; n <= 3; n++) {
      assertThat(distribution.at(n)).isCloseTo(expected[n], within(1e-11));
    }
    assertThat(distribution.mean()).isCloseTo(mean(expected), within(1e-10));
  }

  @Test
  void aGeneralServiceTimeInvertsThePollaczekKhinchineMean() {
    double busy = 0.7;
    assertThat(
            closed(
                    "queues: {a: {arrivals: 1, service_time: {deterministic: 1}}}",
                    busy + busy * busy / 2 / (1 - busy))
                .busy(0))
        .isCloseTo(busy, within(1e-14));
  }

  /** With one server shared, the total is geometric and each class has its share of the service. */
  @Test
  void aSharedStationServesEachClassByItsShare() {
    Drift drift =
        closed(
            "{queues: {a: {service: 2}, b: {service: 5}}, groups: {g: {queues: [a, b], servers:"
                + " 1}}}",
            1,
            3);
    assertThat(drift.of(0)).isCloseTo(-2 * 0.8 * 0.25, within(1e-12));
    assertThat(drift.of(1)).isCloseTo(-5 * 0.8 * 0.75, within(1e-12));
  }

  /**
   * The second group never binds, and sends the same distribution through the listing of states.
   */
  @ParameterizedTest
  @ValueSource(strings = {"", ", h: {queues: [a], capacity: 9}"})
  void aJointCapacityTruncatesTheProductForm(String second) {
    double[] sums = new double[4];
    for (int a = 0; a <= 4; a++) {
      for (int b = 0; a + b <= 4; b++) {
        Doubles.addMultiple(
            sums, Math.pow(0.9, a) * Math.pow(1.4, b), new double[] {1, a, b, a + b == 4 ? 1 : 0});
      }
    }
    Drift drift =
        closed(
            "{queues: {a: {arrivals: 0.9, service: 1}, b: {arrivals: 1.4, service: 1}}, groups: {g:"
                + " {queues: [a, b], capacity: 4}"
                + second
                + "}}",
            sums[1] / sums[0],
            sums[2] / sums[0]);
    assertThat(drift.full(0)).isCloseTo(sums[3] / sums[0], within(1e-10));
    assertThat(new double[] {drift.of(0), drift.of(1)})
        .containsExactly(new double[2], within(1e-10));
  }

  @Test
  void thePlainEquationIsThePapers() {
    Drift drift =
        closed(
            "{queues: {a: {arrivals: 3, service: 4, next: {b: 0.5}}, b: {service: 2}}, signals:"
                + " [{from: b, to: a, p: 0.25}]}",
            1,
            3);
    assertThat(drift.of(0)).isCloseTo(3 - 4 * 0.5 - 2 * 0.75 * 0.25 * 0.5, within(1e-15));
    assertThat(drift.of(1)).isCloseTo(4 * 0.5 * 0.5 - 2 * 0.75, within(1e-15));
  }

  private static String ring(int size) {
    return IntStream.range(0, size)
        .mapToObj(
            i ->
                "q"
                    + i
                    + ": {arrivals: 1, service: "
                    + (2 + i % 7)
                    + ", next: {q"
                    + (i + 60) % size
                    + ": 0.5}}")
        .collect(
            Collectors.joining(
                ",\n", "{queues: {", "}, signals: [{from: q1, to: q" + (size - 1) + ", p: 0.2}]}"));
  }

  @Test
  void theFlatLoopsEqualTheEquationAsWritten() {
    Stream.concat(
            IntStream.range(0, 60).mapToObj(RandomNetworks::mixed),
            Stream.of(
                RandomNetworks.stable(1, 6, true, true).yaml(), ring(ParallelLoop.BLOCK + 50)))
        .map(Fixtures::compile)
        .filter(compiled -> Closures.SUPPORT.refusal(compiled.features()).isEmpty())
        .forEach(
            compiled -> {
              double[] means =
                  new SplittableRandom(2).doubles(compiled.model().size(), 0.1, 1).toArray();
              Drift drift = new Drift(compiled.table());
              double[] flat = new double[means.length];
              drift.evaluate(means, flat, ParallelLoop.ALONE);
              assertThat(flat)
                  .containsExactly(
                      IntStream.range(0, means.length).mapToDouble(drift::of).toArray(),
                      within(1e-12));
            });
  }
}
