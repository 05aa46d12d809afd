package org.sluice.internal.methods.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.ClientRun;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.QueueRun;
import org.sluice.Run;

/**
 * The moment equations where customers wait for a pool's servers, a limit's places or room, and
 * clients in front of those.
 */
class MomentHoldingTest {
  private static final Options MOMENTS = Fixtures.by(Method.MOMENTS).points(21);

  /** The probability of waiting in M/M/3 at a load of 2, by Erlang's formula. */
  private static final double ERLANG_C = 4.0 / 9;

  private static double last(double[] values) {
    return values[values.length - 1];
  }

  private static double error(String yaml, Method reference, int runs) {
    Network network = Network.parse(yaml);
    Run run = network.run(Fixtures.by(Method.MOMENTS, reference).runs(runs).points(21));
    return MomentFeedbackTest.error(network, run, Method.MOMENTS, reference);
  }

  @Test
  void prioritiesGiveCobhamsWaits() {
    Run run =
        Network.parse(
                """
                until: 100
                queues: {a: {arrivals: 1, service: 1}, b: {arrivals: 1, service: 1}}
                groups: {g: {queues: [a, b], servers: 3, order: priority}}
                """)
            .run(MOMENTS);
    double residual = ERLANG_C / 3;
    assertThat(last(run.queue("a").series("delay")) - 1)
        .isCloseTo(residual / (2.0 / 3), withinPercentage(3));
    assertThat(last(run.queue("b").series("delay")) - 1)
        .isCloseTo(residual / (2.0 / 3 / 3), withinPercentage(3));
  }

  @Test
  void theLowestRankLosesItsServersFirst() {
    assertThat(
            error(
                """
                until: 10
                queues: {a: {arrivals: 50, service: 1}, b: {arrivals: 20, service: 0.5}}
                groups: {g: {queues: [a, b], servers: {steps: {0: 120, 5.2: 60}}, order: priority}}
                """,
                Method.SIMULATION,
                400))
        .isLessThan(0.04);
  }

  @ParameterizedTest
  @ValueSource(strings = {"order: preemptive", "weights: {a: 4}"})
  void aLargeGroupFollowsSimulationThroughAnOverload(String sharing) {
    assertThat(
            error(
                """
                until: 20
                queues: {a: {arrivals: '30 + 80 * pulse(5, 9)', service: 1}, b: {arrivals: 20, service: 0.5}}
                groups: {g: {queues: [a, b], servers: 100, %s}}
                """
                    .formatted(sharing),
                Method.SIMULATION,
                400))
        .isLessThan(0.04);
  }

  @Test
  void likeClassesInOrderOfArrivalAddUpToOneQueue() {
    Run classes =
        Network.parse(
                """
                until: 12
                queues: {a: {arrivals: '1 + 4 * pulse(3, 6)', service: 1}, b: {arrivals: 1, service: 1}}
                groups: {g: {queues: [a, b], servers: 4, order: fcfs}}
                """)
            .run(MOMENTS);
    QueueRun one =
        Fixtures.queue(
            "{until: 12, queues: {q: {arrivals: '2 + 4 * pulse(3, 6)', service: 1, servers: 4}}}",
            "q",
            Fixtures.by(Method.EXACT).points(21));
    double[] total = classes.queue("a").mean();
    Arrays.setAll(total, t -> total[t] + classes.queue("b").mean()[t]);
    assertThat(total).containsExactly(one.mean(), within(0.03 * one.peak()));
  }

  @Test
  void blockingFollowsTheExactChain() {
    assertThat(
            error(
                """
                until: 12
                queues:
                  a: {arrivals: '1 + 2 * pulse(3, 6)', service: 1, servers: 4, next: {b: 0.7}}
                  b: {service: 0.7, servers: 2, capacity: 3, when_full: block}
                """,
                Method.EXACT,
                1))
        .isLessThan(0.06);
  }

  @Test
  void thoseWhoPassALimitMayStillBeDropped() {
    assertThat(
            error(
                """
                until: 4
                queues:
                  a: {arrivals: '0.5 + pulse(1, 2)', service: 3, capacity: 1, on_drop: {b: 0.7}, next: {b: 0.6}}
                  b: {arrivals: 0.3, service: '4 * (1 - 0.8 * pulse(2, 2.5))', servers: 2}
                groups: {gate: {queues: [a, b], limit: 2}}
                """,
                Method.SIMULATION,
                20_000))
        .isLessThan(0.05);
  }

  @Test
  void aLimitThatIsSeldomReachedAddsNoWait() {
    Run run =
        Network.parse(
                """
                until: 20
                queues: {q: {arrivals: 100, service: 1, servers: infinite}}
                groups: {gate: {queues: [q], limit: 150}}
                """)
            .run(MOMENTS.waits());
    assertThat(run.queue("gate").total("wait")).isLessThan(1e-5);
  }

  /**
   * Each is M/M/3, whose wait and service both end at rate 1: more than t is needed with
   * probability {@code (1 + C t) exp(-t)}.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "queues: {q: {service: 1, servers: infinite}}, groups: {g: {queues: [q], limit: 3}}",
        "queues: {q: {service: 1}, r: {service: 1}}, groups: {g: {queues: [q, r], servers: 3,"
            + " order: fcfs}}"
      })
  void attemptsWaitForAPoolAsErlangSays(String pool) {
    ClientRun client =
        Network.parse(
                "{until: 100, %s, clients: {c: {arrivals: 2, to: q, timeout: 2}}}".formatted(pool))
            .run(MOMENTS)
            .client("c");
    assertThat(last(client.series("failures")) / 2)
        .isCloseTo((1 + 2 * ERLANG_C) * Math.exp(-2), within(0.005));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cancel: false", "cancel: true", "budget: {ratio: 0.1, burst: 10}"})
  void aThreadPoolCollapsesOrRecoversAsInSimulation(String cure) {
    Run run =
        Network.parse(
                """
                until: 16
                queues:
                  page: {service: 25, servers: infinite, next: db}
                  db: {service: '100 * (1 - 0.75 * pulse(2, 7))', servers: 6}
                  health: {arrivals: 10, service: 500, servers: infinite}
                groups: {threads: {queues: [page, db, health], limit: 50}}
                clients: {app: {arrivals: 300, to: page, timeout: 1, attempts: 3, backoff: 0.1, %s}}
                """
                    .formatted(cure))
            .run(Fixtures.by(Method.MOMENTS, Method.SIMULATION).runs(40).points(21));
    ClientRun found = run.client("app", Method.MOMENTS);
    ClientRun truth = run.client("app", Method.SIMULATION);
    for (String count : new String[] {"attempts", "goodput"}) {
      assertThat(found.total(count)).as(count).isCloseTo(truth.total(count), withinPercentage(4));
    }
    assertThat(found.latency().orElseThrow().total("latency"))
        .isCloseTo(truth.latency().orElseThrow().total("latency"), withinPercentage(10));
    assertThat(run.queue("threads", Method.MOMENTS).peak())
        .isCloseTo(
            run.queue("threads", Method.SIMULATION).peak(),
            withinPercentage(cure.endsWith("true") ? 16 : 3));
  }

  @Test
  void attemptsAreFollowedThroughBlocking() {
    Run run =
        Network.parse(
                """
                until: 20
                queues:
                  a: {service: 2, servers: 125, next: b}
                  b: {service: '2 * (1 - 0.7 * pulse(4, 9))', servers: 75, capacity: 100, when_full: block}
                clients: {app: {arrivals: 75, to: a, timeout: 3, attempts: 2, backoff: 1}}
                """)
            .run(Fixtures.by(Method.MOMENTS, Method.SIMULATION).runs(100).points(21));
    ClientRun found = run.client("app", Method.MOMENTS);
    ClientRun truth = run.client("app", Method.SIMULATION);
    assertThat(found.total("attempts") - found.total("requests"))
        .isCloseTo(truth.total("attempts") - truth.total("requests"), withinPercentage(20));
  }
}
