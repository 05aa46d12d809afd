package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sluice.internal.report.text.BasisWording;
import org.sluice.internal.steady.Steady;

class BalkingTest {
  /** Joining with probability 1 / (n + 1) makes a single server's length Poisson. */
  @Test
  void discouragedArrivalsHaveTheirClosedFormInEveryMethod() {
    Network network =
        Network.parse("{until: 40, queues: {a: {arrivals: 3, service: 2, balk: n / (n + 1)}}}");
    double admitted = 2 * (1 - Math.exp(-1.5));
    assertThat(network.steady().exact()).isTrue();
    assertThat(network.steady().mean("a").orElseThrow()).isCloseTo(1.5, within(1e-9));
    Run run = network.run(Fixtures.by(Fixtures.supporting(network)).runs(20_000).points(3));
    assertThat(run.methods()).hasSize(6);
    for (Method method : run.methods()) {
      QueueRun queue = run.queue("a", method);
      boolean noisy = method == Method.SIMULATION;
      assertThat(queue.finalMean()).as("%s", method).isCloseTo(1.5, within(noisy ? 0.04 : 1e-4));
      assertThat(queue.series("loss")[2])
          .as("%s", method)
          .isCloseTo(3 - admitted, within(noisy ? 0.15 : 1e-4));
      assertThat(queue.series("delay")[2])
          .as("%s", method)
          .isCloseTo(1.5 / admitted, within(noisy ? 0.02 : 1e-4));
    }
  }

  /**
   * Two trunks that overflow to each other are Erlang's two servers, and lose a caller once each.
   */
  @ParameterizedTest
  @EnumSource(
      value = Method.class,
      names = {"EXACT", "PAIR", "SIMULATION"})
  void aCustomerWhoIsSentBackLeaves(Method method) {
    Run run =
        Network.parse(
                """
                until: 20
                queues:
                  a: {arrivals: 1, service: 1, capacity: 1, on_drop: b}
                  b: {arrivals: 1, service: 1, capacity: 1, on_drop: a}
                """)
            .run(Fixtures.by(method).runs(40_000).points(3));
    boolean noisy = method == Method.SIMULATION;
    assertThat(run.queue("a").finalMean()).isCloseTo(0.6, within(noisy ? 0.01 : 1e-5));
    assertThat(run.queue("a").series("loss")[1]).isCloseTo(0.6 + 0.4, within(noisy ? 0.06 : 1e-5));
  }

  @Test
  void aLargePoolThatStartsPastItsBalkingLimitDrainsAsTheChainDoes() {
    Network network =
        Network.parse(
            """
            until: 3
            queues: {a: {arrivals: 3000, service: 10, servers: 200, initial: 2000, balk: 'max(0, (n - 200) / 400)'}}
            """);
    Run run = network.run(Fixtures.by(Method.FLUID, Method.MARGINAL));
    assertThat(run.queue("a").finalMean()).isCloseTo(200 + 400 / 3.0, within(0.1));
    assertThat(run.distance(Method.FLUID)).isLessThan(0.01);
  }

  @Test
  void noTheoremClaimsAnOverflow() {
    Steady steady =
        Fixtures.byTheorem(
            "queues: {a: {arrivals: 1, service: 1, capacity: 1, on_drop: b}, b: {service: 1}}");
    assertThat(steady.exact()).isFalse();
    assertThat(BasisWording.of(steady.basis())).contains("on_drop (at 'a')");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{a: {service: 1, balk: n / 2.5}}|1:32: balk is 1.2 at n = 3",
        "{a: {service: 1, on_drop: b}, b: {}}|`on_drop` needs `balk` or a `capacity`",
        "{a: {service: 1, capacity: 1, when_full: skip, on_drop: b}, b: {}}|`on_drop` needs `balk`"
            + " or a `capacity`",
        "{a: {service: 1, capacity: 1, on_drop: a}}|`on_drop` names the queue itself",
        "{a: {balk: 0.5}}\\n"
            + "transitions: {t: {rate: 1, outcomes: [{put: a}]}}|conflicts with its `balk`"
      })
  void mistakesAreLocated(String queues, String message) {
    assertThatThrownBy(() -> Network.parse("queues: " + queues.replace("\\n", "\n")))
        .hasMessageContaining(message);
  }
}
