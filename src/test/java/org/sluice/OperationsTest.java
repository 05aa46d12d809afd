package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OperationsTest {
  private static final Options EVERY =
      Fixtures.by(Method.FLUID, Method.MARGINAL, Method.PAIR, Method.EXACT, Method.SIMULATION)
          .runs(10_000);

  private static void forEach(String yaml, Options options, BiConsumer<QueueRun, Double> check) {
    Run run = Network.parse(yaml).run(options);
    run.methods()
        .forEach(
            method -> check.accept(run.queue("a", method), method == Method.SIMULATION ? 2 : 0.01));
  }

  @Test
  void aLowRateThatChangesOftenDeliversAllItsArrivals() {
    forEach(
        "{until: 100, queues: {a: {arrivals: {steps: {0: 0.05, 5: 0.3}, repeat: 10}}}}",
        EVERY,
        (queue, percent) ->
            assertThat(queue.finalMean()).isCloseTo(17.5, withinPercentage(percent)));
  }

  @Test
  void threeServersServeOneCustomerAtTheRateOfOne() {
    Run run =
        Network.parse("{until: 1, queues: {a: {service: 1, servers: 3, capacity: 10, initial: 1}}}")
            .run(EVERY);
    Map.of(
            Method.MARGINAL,
            1e-5,
            Method.PAIR,
            1e-5,
            Method.EXACT,
            1e-5,
            Method.SIMULATION,
            0.02,
            Method.FLUID,
            0.02)
        .forEach(
            (method, error) ->
                assertThat(run.queue("a", method).finalMean())
                    .isCloseTo(Math.exp(-1), within(error)));
  }

  @Test
  void overloadGivesAGrowingQueueAndAPositiveDelay() {
    forEach(
        "{until: 40, queues: {a: {arrivals: 9, service: 2, servers: 3}}}",
        EVERY.runs(500).points(21),
        (queue, percent) -> {
          assertThat(queue.mean()).isSorted();
          assertThat(queue.series("delay")[0]).isEqualTo(0.5);
          assertThat(queue.series("delay")[20])
              .isCloseTo((queue.finalMean() + 1) / 6, withinPercentage(Math.max(0.1, percent)));
        });
  }

  @Test
  void outsideSignalsDrainAQueueFaster() {
    Network plain = Network.example("mm1-drain");
    Run without = plain.run(EVERY.points(11));
    Run with =
        Network.parse(plain.yaml() + "signals: [{to: server, rate: 50}]").run(EVERY.points(11));
    for (Method method : with.methods()) {
      assertThat(IntStream.range(1, 11))
          .allMatch(
              t ->
                  with.queue("server", method).mean()[t]
                      < without.queue("server", method).mean()[t]);
      assertThat(with.queue("server", method).finalMean()).isCloseTo(20.0 / 130, within(0.02));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1e4 / sqrt(pi) * exp(-((t - 377.7) / 0.001)^2)",
        "1e7 * pulse(600, 600.000001)",
        "max(0, 1000 - 1e5 * abs(t - 123.4))"
      })
  void noBurstIsSteppedOver(String burst) {
    forEach(
        "{until: 1000, queues: {a: {arrivals: '" + burst + "'}}}",
        EVERY.points(2),
        (queue, percent) -> assertThat(queue.finalMean()).isCloseTo(10, withinPercentage(percent)));
  }

  @Test
  void aPoolUnderAWaveFollowsItsClosedFormWhateverThePoints() {
    String yaml =
        "{until: 60, queues: {a: {arrivals: 5 + 3 * sin(t), service: 1, servers: infinite}}}";
    forEach(
        yaml,
        EVERY.points(7),
        (queue, percent) ->
            assertThat(queue.finalMean())
                .isCloseTo(5 + 1.5 * (Math.sin(60) - Math.cos(60)), withinPercentage(percent)));
    for (int points : new int[] {2, 500}) {
      QueueRun queue = Fixtures.queue(yaml, "a", Fixtures.by(Method.FLUID).points(points));
      assertThat(queue.amplitude().orElseThrow()).isCloseTo(3 * Math.sqrt(2), within(1e-4));
      assertThat(queue.period().orElseThrow()).isCloseTo(2 * Math.PI, within(1e-3));
    }
  }

  @Test
  void theDelayInAnOutageLooksAheadToItsEnd() {
    forEach(
        "{until: 20, queues: {a: {arrivals: 0, service: 2 * step(10)}}}",
        EVERY.points(5),
        (queue, percent) ->
            assertThat(queue.series("delay"))
                .containsExactly(new double[] {10.5, 5.5, 0.5, 0.5, 0.5}, within(1e-9)));
  }

  @Test
  void anInterruptedServiceKeepsItsWork() {
    QueueRun queue =
        Fixtures.queue(
            "{until: 10, queues: {a: {service_time: {deterministic: 4}, servers: {steps: {0: 2, 1:"
                + " 1}}, initial: 2}}}",
            "a",
            Fixtures.by(Method.SIMULATION).runs(1).points(6));
    assertThat(queue.mean()).containsExactly(2, 2, 1, 1, 0, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{gamma: {mean: 1, cv: 0.5}}",
        "{gamma: {mean: 1, cv: 0.5}}, servers: 2, arrivals: 1.5",
        "{lognormal: {mean: 1, cv: 1.3}}",
        "{normal: {mean: 0.5, sd: 0.6}}",
        "{uniform: [0, 2]}"
      })
  void phasesFollowASimulatedServiceTime(String keys) {
    Run run =
        Network.parse(
                "{until: 60, queues: {a: {service_time: "
                    + keys
                    + (keys.contains("arrivals") ? "" : ", arrivals: 0.6")
                    + "}}}")
            .run(
                Fixtures.by(Method.MARGINAL, Method.SIMULATION, Method.FLUID)
                    .runs(30_000)
                    .points(4));
    assertThat(run.queue("a", Method.MARGINAL).mean())
        .containsExactly(run.queue("a", Method.SIMULATION).mean(), within(0.08));
    assertThat(run.queue("a", Method.FLUID).finalMean())
        .isCloseTo(run.queue("a", Method.SIMULATION).finalMean(), withinPercentage(8));
  }

  /**
   * D/M/1 at load 1/2 has the mean rho / (1 - s), where s = exp(-2 (1 - s)); the second queue only
   * shifts the clock.
   */
  @Test
  void evenlySpacedArrivalsGiveTheirClosedForm() {
    double[] mean =
        Fixtures.queue(
                "{until: 41, queues: {a: {interarrival_time: {deterministic: 1}, service: 2}}}",
                "a",
                Fixtures.by(Method.SIMULATION).runs(3000).points(4001))
            .mean();
    assertThat(Arrays.stream(mean, 2000, 4000).average().orElseThrow())
        .isCloseTo(0.5 / (1 - 0.2031879), withinPercentage(2));
  }
}
