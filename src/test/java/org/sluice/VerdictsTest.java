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

  private static final Options RUNS = Fixtures.by(Method.SIMULATION).runs(200);

  /** The first queue is M/M/1/5, which turns away 31.1% at this load, and 33.4% at 3. */
  @Test
  void aSimulationOverrulesTheFluidOnWhichQueuesGrow() {
    Network overflow =
        Network.parse(
            "{until: 100, parameters: {load: 2.7}, queues: {a: {service: 2}, b: {service_time:"
                + " {deterministic: 1}}}, dispatchers: {d: {arrivals: load, threshold: {first: a,"
                + " below: 5, else: b}}}}");
    assertThat(
            Fixtures.at(
                Fixtures.json(overflow.run(RUNS).json()), "methods.simulation.queues.b.growth"))
        .isEqualTo(0.0);
    assertThat(overflow.run(RUNS).steady().orElseThrow().stable()).isTrue();
    double full = 0.5 * Math.pow(1.5, 5) / (Math.pow(1.5, 6) - 1);
    assertThat(
            (Double)
                Fixtures.at(
                    Fixtures.json(overflow.with("load", 3).run(RUNS).json()),
                    "methods.simulation.queues.b.growth"))
        .isCloseTo(3 * full - 1, within(0.02));
  }

  @Test
  void aDayThatIsBarelyOverloadedGrowsByItsAverageExcess() {
    Network day =
        Network.parse(
            "{until: 240, parameters: {base: 5}, queues: {a: {arrivals: {steps: {0: base, 8: 14,"
                + " 16: base}, repeat: 24}, service: 2, servers: {steps: {0: 3, 12: 5}, repeat:"
                + " 24}}}}");
    Options fluid = Fixtures.by(Method.FLUID);
    assertThat(
            (Double)
                Fixtures.at(
                    Fixtures.json(day.with("base", 5.03).run(fluid).json()),
                    "methods.fluid.queues.a.growth"))
        .isCloseTo(0.02, within(1e-9));
    assertThat(day.with("base", 4.97).run(fluid).steady().orElseThrow().stable()).isTrue();
  }

  /** The difference of the two stocks is a random walk. */
  @Test
  void theFluidsRestIsNotPassedOffAsTheSimulations() {
    QueueRun stock =
        Fixtures.queue(
            "{until: 100, queues: {p: {arrivals: 1}, q: {arrivals: 1}}, transitions: {join: {take:"
                + " {p: 1, q: 1}, rate: 5}}}",
            "p",
            RUNS);
    assertThat(stock.steady()).isEmpty();
    assertThat(stock.settlingTime()).isEmpty();
  }

  @Test
  void aQueueAtItsVeryLimitIsSaturatedAndDoesNotGrowByRounding() {
    Network shared =
        Network.parse(
            "{until: 20, parameters: {load: 1}, queues: {x: {arrivals: load, service: 2}, y:"
                + " {arrivals: 0.5, service: 1}}, groups: {cpu: {queues: [x, y], servers: 1}}}");
    assertThat(shared.steady().growth("y")).isZero();
    shared
        .sweep(Fixtures.by(Method.FLUID), "load=1,1.5")
        .run(row -> assertThat(row.status()).isEqualTo("saturated"));
  }
}
