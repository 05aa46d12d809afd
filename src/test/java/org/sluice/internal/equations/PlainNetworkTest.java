package org.sluice.internal.equations;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.RandomNetworks;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.steady.PlainRest;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadySolver;

class PlainNetworkTest {
  static Stream<String> plain() {
    return Stream.concat(
        Fixtures.seeds(0, 40)
            .mapToObj(seed -> RandomNetworks.stable(seed, 2 + seed % 9, true, false).yaml()),
        Stream.of(
            "queues: {a: {arrivals: 3, service: 2, next: b, initial: 4}, b: {service: 5}}",
            """
            queues:
              a: {arrivals: 1, service: 4, next: {b: 0.3333334, c: 0.3333334}}
              b: {service: 3, next: a}
              c: {service_time: {exponential: 0.5}}
            signals: [{from: a, to: c, p: 0.3333334}, {to: b, rate: 0.5}, {from: c, to: a, p: 0}]
            dispatchers: {d: {arrivals: 1, random: {a: 0.3, c: 0.7}}}
            """));
  }

  @ParameterizedTest
  @MethodSource("plain")
  void itsRatesAreThoseOfTheDrift(String yaml) {
    Compiled compiled = Fixtures.compile(yaml);
    PlainNetwork network = requireNonNull(PlainNetwork.of(compiled.model()));
    Drift drift = new Drift(compiled.fluidTerms());
    double[] busy = new SplittableRandom(1).doubles(network.size()).toArray();
    IntStream.range(0, busy.length).forEach(i -> drift.setBusy(i, busy[i]));
    for (int i = 0; i < busy.length; i++) {
      assertThat(network.rate(PlainNetwork.joining(i), busy))
          .isCloseTo(drift.joining(i), within(1e-12));
      assertThat(network.rate(PlainNetwork.leaving(i), busy))
          .isCloseTo(drift.leaving(i), within(1e-12));
    }
    assertThat(network.initial()).isEqualTo(compiled.model().initial());
  }

  @ParameterizedTest
  @MethodSource("plain")
  void itsRestIsTheSteadyState(String yaml) {
    Compiled compiled = Fixtures.compile(yaml);
    PlainRest rest =
        requireNonNull(PlainRest.of(requireNonNull(PlainNetwork.of(compiled.model()))));
    Steady.Columns steady = SteadySolver.solve(compiled, "auto").queues();
    assertThat(rest.means()).containsExactly(steady.mean(), within(1e-10));
    assertThat(rest.growth()).containsExactly(steady.growth(), within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a: {initial: 3, service: 1, next: b}, b: {service: 1, next: a}",
        "a: {arrivals: 1, service: 2, next: b}, b: {}",
        "a: {arrivals: 1, service: 1}"
      })
  void aClosedNetworkAStockAndAQueueAtItsLimitAreLeftToTheSolver(String queues) {
    PlainNetwork network = PlainNetwork.of(Fixtures.compile("queues: {" + queues + "}").model());
    assertThat(PlainRest.of(requireNonNull(network))).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "servers: 2",
        "capacity: 3",
        "abandon: 1",
        "balk: 0.5",
        "speed: 1 / (1 + n)",
        "floor: -1",
        "deadline: 2",
        "smoothing: 0.5",
        "signal_effect: speed",
        "arrivals: 1 + sin(t)",
        "arrivals: 1 / (1 + n)",
        "next: {a: 0.5}",
        "next: {b: 1 / (1 + length(b))}",
        "interarrival_time: {deterministic: 1}",
        "patience: {deterministic: 1}"
      })
  void aQueueWithAnyOtherFeatureIsRefused(String key) {
    String yaml = "queues: {a: {service: 2, " + key + "}, b: {service: 1}}";
    assertThat(PlainNetwork.of(Fixtures.compile(yaml).model())).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "signals: [{from: a, to: a, p: 0.5}]",
        "signals: [{to: a, rate: 1, batch: 2}]",
        "signals: [{to: a, rate: 1, move: b}]",
        "signals: [{to: a, rate: 1 + sin(t)}]",
        "dispatchers: {d: {arrivals: 1, shortest: [a, b]}}",
        "start: steady"
      })
  void soIsAnyOtherPart(String part) {
    String yaml = "queues: {a: {service: 2}, b: {service: 1}}\n" + part;
    assertThat(PlainNetwork.of(Fixtures.compile(yaml).model())).isNull();
  }
}
