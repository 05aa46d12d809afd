package org.sluice.internal.methods.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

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
import org.sluice.error.InputException;

/** The moment equations with rules, variables and clients. */
class MomentFeedbackTest {
  private static final Options MOMENTS = Fixtures.by(Method.MOMENTS).points(21);

  private static double last(double[] values) {
    return values[values.length - 1];
  }

  /** Holds the means within this error of a reference's, and twice as near as the fluid's. */
  private static void assertBeatsTheFluid(String yaml, Method reference, double error) {
    Network network = Network.parse(yaml);
    Run run =
        network.run(Fixtures.by(Method.FLUID, Method.MOMENTS, reference).runs(3000).points(21));
    assertThat(error(network, run, Method.MOMENTS, reference))
        .isLessThan(error)
        .isLessThan(error(network, run, Method.FLUID, reference) / 2);
  }

  static double error(Network network, Run run, Method method, Method reference) {
    return Fixtures.error(
        network, name -> run.queue(name, method).mean(), name -> run.queue(name, reference).mean());
  }

  @Test
  void aThresholdOnTwoQueuesIsAveragedOverTheirSpread() {
    assertBeatsTheFluid(
        """
        until: 20
        queues:
          a: {arrivals: '(2 + 3 * pulse(4, 12)) * (length(a) + length(b) < 12)', service: 4, next: b}
          b: {service: 3}
        """,
        Method.EXACT,
        0.06);
  }

  @Test
  void serversThatFollowTheLengthGiveABirthAndDeathChain() {
    double weight = 1;
    double total = 1;
    double mean = 0;
    for (int n = 1; n < 200; n++) {
      weight *= 3.0 / Math.min(n, Math.min(6, 2 + n / 3));
      total += weight;
      mean += n * weight;
    }
    QueueRun queue =
        Fixtures.queue(
            "{until: 100, queues: {q: {arrivals: 3, service: 1, servers: 'min(6, 2 +"
                + " floor(length(q) / 3))'}}}",
            "q",
            MOMENTS);
    assertThat(queue.finalMean()).isCloseTo(mean / total, withinPercentage(2));
    assertThat(last(queue.series("delay"))).isCloseTo(mean / total / 3, withinPercentage(10));
  }

  /** The filter v' = n - v of an M/M/infinity queue has the variance 5, half that of the queue. */
  @Test
  void aContinuousVariableHasAMeanAndAVariance() {
    Run run =
        Network.parse(
                """
                until: 20
                queues: {q: {arrivals: 10, service: 1, servers: infinite}}
                variables:
                  v: {initial: 0, rate: length(q) - v}
                  square: {initial: 0, every: 1, set: v * v}
                """)
            .run(MOMENTS);
    assertThat(run.variable("v")[2]).isCloseTo(10 * (1 - 3 * Math.exp(-2)), within(0.005));
    assertThat(last(run.variable("square"))).isCloseTo(100 + 5, within(0.05));
  }

  /**
   * The length's covariance with itself at a lag s is {@code 10 exp(-s)}. The lag at t = 20 is the
   * delay.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 2})
  void aSampleKeepsItsCovarianceUntilItTakesEffect(double delay) {
    assertThat(meanProduct(0.25, delay)).isCloseTo(100 + 10 * Math.exp(-delay), within(0.05));
  }

  @Test
  void soDoesOneOfManyThatArePending() {
    assertThat(meanProduct(1.0 / 64, 1)).isCloseTo(100 + 10 * Math.exp(-1), within(0.2));
  }

  /** Of a length and an earlier sample of it, just after that has taken effect. */
  private static double meanProduct(double every, double delay) {
    return last(
        Network.parse(
                """
                until: 20.002
                queues: {q: {arrivals: 10, service: 1, servers: infinite}}
                variables:
                  v: {initial: 0, every: %s, delay: %s, set: length(q)}
                  product: {initial: 0, every: 20.001, set: v * length(q)}
                """
                    .formatted(every, delay))
            .run(MOMENTS)
            .variable("product"));
  }

  @Test
  void aVariableRestsAtItsBoundUntilItsRuleTurns() {
    double[] v =
        Network.parse(
                """
                until: 10
                queues: {q: {arrivals: v, service: 5}}
                variables: {v: {initial: 0, rate: 1 - 2 * step(5), min: 0, max: 2}}
                """)
            .run(MOMENTS)
            .variable("v");
    assertThat(new double[] {v[2], v[8], v[12], v[20]})
        .containsExactly(new double[] {1, 2, 1, 0}, within(0.005));
  }

  @Test
  void aNoisyControllerSticksToItsBoundsInSomeRuns() {
    assertBeatsTheFluid(
        """
        until: 30
        queues: {a: {arrivals: '2 + 4 * pulse(10, 20)', service: v}}
        variables: {v: {initial: 3, rate: 0.2 * (length(a) - 3), min: 2.5, max: 6}}
        """,
        Method.SIMULATION,
        0.06);
  }

  @Test
  void anAutoscalerFollowsSimulation() {
    assertBeatsTheFluid(
        """
        until: 40
        queues: {a: {arrivals: '2 + 4 * pulse(10, 25)', service: 1, servers: v}}
        variables: {v: {initial: 3, every: 1, delay: 3, set: ceil(length(a) / 2), min: 3, max: 9}}
        """,
        Method.SIMULATION,
        0.05);
  }

  @Test
  void aRuleOutOfRangeIsALocatedError() {
    Network network =
        Network.parse(
            """
            until: 10
            queues: {q: {arrivals: 1, service: 3 - v}}
            variables: {v: {initial: 0, every: 1, set: v + 2}}
            """);
    for (Method method : new Method[] {Method.FLUID, Method.MOMENTS}) {
      assertThatThrownBy(() -> network.run(Fixtures.by(method)))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(":2:", "service is -1 at t = 2, when v = 4");
    }
  }

  @Test
  void aShareOfAShortQueueIsLateFromASteadyStart() {
    double[] goodput =
        Network.parse(
                """
                until: 20
                start: steady
                queues: {q: {service: 10}}
                clients: {c: {arrivals: 7, to: q, timeout: 0.5}}
                """)
            .run(MOMENTS)
            .client("c")
            .series("goodput");
    assertThat(goodput[0] / 7).isCloseTo(1 - Math.exp(-3 * 0.5), within(0.003));
    assertThat(last(goodput) / 7).isCloseTo(1 - Math.exp(-3 * 0.5), within(0.003));
  }

  /**
   * With no waiting, each attempt is late with probability 1/e, and is there for {@code 1 - 1/e} on
   * average.
   */
  @Test
  void retriesJoinTheQueueAndCancelledAttemptsLeaveIt() {
    Run run =
        Network.parse(
                """
                until: 30
                queues: {q: {service: 1, servers: infinite}}
                clients: {c: {arrivals: 10, to: q, timeout: 1, attempts: 3, backoff: 0.5, cancel: true}}
                """)
            .run(MOMENTS);
    double late = Math.exp(-1);
    double attempts = 10 * (1 + late + late * late);
    assertThat(last(run.client("c").series("attempts"))).isCloseTo(attempts, withinPercentage(0.5));
    assertThat(run.queue("q").finalMean()).isCloseTo(attempts * (1 - late), withinPercentage(1));
    assertThat(last(run.queue("q").series("removal")))
        .isCloseTo(attempts * late, withinPercentage(1));
    assertThat(last(run.queue("q").series("sd")))
        .isCloseTo(Math.sqrt(attempts * (1 - late)), withinPercentage(1));
  }

  @Test
  void aBudgetCapsTheRetries() {
    ClientRun client =
        Network.parse(
                """
                until: 30
                queues: {q: {service: 1, servers: infinite}}
                clients: {c: {arrivals: 100, to: q, timeout: 0.1, attempts: 3, budget: {ratio: 0.2, burst: 5}}}
                """)
            .run(MOMENTS)
            .client("c");
    assertThat(last(client.series("attempts"))).isCloseTo(120, withinPercentage(0.5));
  }

  @Test
  void requestsThatReadTheStateAreCountedAtTheirMean() {
    Run run =
        Network.parse(
                """
                until: 50
                queues: {q: {service: 1}}
                clients: {c: {arrivals: 'length(q) < 3', to: q, timeout: 20}}
                """)
            .run(MOMENTS);
    assertThat(last(run.client("c").series("requests"))).isCloseTo(0.75, withinPercentage(6));
    assertThat(last(run.client("c").series("requests")))
        .isCloseTo(last(run.queue("q").series("arrivals")), withinPercentage(0.5));
  }
}
