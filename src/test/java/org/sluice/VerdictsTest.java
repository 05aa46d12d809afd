package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is said of the long run. */
class VerdictsTest {
  @Test
  void aSmallChainWithNoProductFormIsSolvedItself() {
    // By balance, the states 00, 10, 01 and 11 have the probabilities 2, 3, 2 and 1 in 8.
    SteadyState steady =
        Network.parse(
                "queues: {a: {arrivals: 1, service: 1, capacity: 1, next: b}, b: {service: 1,"
                    + " capacity: 1}}")
            .steady();
    assertThat(steady.exact()).isTrue();
    assertThat(steady.mean("a").orElseThrow()).isCloseTo(0.5, within(1e-8));
    assertThat(steady.mean("b").orElseThrow()).isCloseTo(0.375, within(1e-8));
  }

  @Test
  void repeatingRatesAreACycleWithItsAverages() {
    SteadyState steady =
        Network.parse("queues: {a: {arrivals: '5 + 4 * sin(t)', service: 0.5, servers: infinite}}")
            .steady();
    assertThat(steady.regime()).isEqualTo("periodic");
    assertThat(steady.cycleMean("a").orElseThrow()).isCloseTo(10, within(0.01));
  }

  @Test
  void aStockThatOnlyFillsIsNoInstabilityAndNoHeadline() {
    Network network =
        Network.parse(
            "{until: 50, queues: {a: {arrivals: '1 + 3 * pulse(5, 10)', service: 2, next: done},"
                + " done: {}}}");
    assertThat(network.steady().stable()).isTrue();
    assertThat(network.run(Fixtures.by(Method.FLUID)).summary())
        .contains("a peaks at")
        .doesNotContain("cannot keep up");
  }

  @Test
  void aClosureThatIsDoubtfulDoesNotDecideStability() {
    SteadyState steady =
        Network.parse(
"""
queues:
  waiting: {arrivals: 900}
  beds: {initial: 1000}
  ward: {service: 1, servers: infinite, next: beds}
  other: {arrivals: 900, service: 1000}
transitions:
  admit: {take: {waiting: 1, beds: 1}, rate: 901, outcomes: [{put: {ward: 1}}]}
""")
            .steady();
    assertThat(steady.regime()).isEqualTo("unknown");
    assertThat(steady.summary()).contains("not known");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 5, 16, 64})
  void aRingHasTheRootsOfUnityAsItsEigenvalues(int size) {
    String ring =
        IntStream.range(0, size)
            .mapToObj(
                i ->
                    "  q"
                        + i
                        + ": {arrivals: 0.25, service: 1, next: {q"
                        + (i + 1) % size
                        + ": 0.5}}\n")
            .collect(Collectors.joining("", "queues:\n", ""));
    // Each queue is busy half the time, so the Jacobian is (P / 2 - I) / 4.
    double angle = 2 * Math.PI / size;
    List<?> eigenvalues =
        (List<?>) Fixtures.at(Fixtures.json(Network.parse(ring).structure().json()), "eigenvalues");
    assertThat(eigenvalues)
        .anySatisfy(
            value ->
                assertThat(Fixtures.numbers(value))
                    .containsExactly(
                        new double[] {(Math.cos(angle) / 2 - 1) / 4, Math.sin(angle) / 8},
                        within(1e-8)));
  }
}
