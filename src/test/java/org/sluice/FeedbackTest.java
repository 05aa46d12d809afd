package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sluice.error.InputException;

/** Clients, variables and rules, against closed forms. */
class FeedbackTest {
  private static final Options BOTH =
      Fixtures.by(Method.FLUID, Method.SIMULATION).runs(200).points(11);
  private static final Options FLUID = Fixtures.by(Method.FLUID).points(11);

  private static double last(double[] values) {
    return values[values.length - 1];
  }

  private static double success(ClientRun client) {
    return client.total("goodput") / (client.total("goodput") + client.total("failures"));
  }

  @Test
  void aShareOfAShortQueueIsLate() {
    Run run =
        Network.parse(
                "{until: 100, start: steady, queues: {q: {service: 10}}, clients: {c: {arrivals: 7,"
                    + " to: q, timeout: 0.5}}}")
            .run(BOTH);
    double inTime = 1 - Math.exp(-3 * 0.5);
    assertThat(last(run.client("c", Method.FLUID).series("goodput")) / 7)
        .isCloseTo(inTime, within(0.002));
    assertThat(success(run.client("c", Method.SIMULATION))).isCloseTo(inTime, within(0.012));
  }

  @Test
  void withNoWaitingAttemptsAndLatenciesAreGeometric() {
    Run run =
        Network.parse(
                "{until: 60, start: steady, queues: {q: {service: 1, servers: infinite}}, clients:"
                    + " {c: {arrivals: 10, to: q, timeout: 1, attempts: 3, backoff: [0.5,"
                    + " {exponential: 1}]}}}")
            .run(BOTH);
    double late = Math.exp(-1);
    double answered = 1 - late / (1 - late);
    double latency = answered + (1.5 * late + 3.5 * late * late) / (1 + late + late * late);
    for (Method method : run.methods()) {
      ClientRun client = run.client("c", method);
      assertThat(client.total("attempts") / client.total("requests"))
          .as("%s", method)
          .isCloseTo(1 + late + late * late, within(0.01));
      assertThat(success(client)).as("%s", method).isCloseTo(1 - Math.pow(late, 3), within(0.003));
      assertThat(client.latency().orElseThrow().total("latency"))
          .as("%s", method)
          .isCloseTo(latency, within(0.015));
    }
  }

  /** Barrer, "Queuing with impatient customers and ordered service" (1957). */
  @Test
  @Tag("slow")
  void cancellingAtOneServerLosesWhatBarrerGives() {
    Run run =
        Network.parse(
                "{until: 200, queues: {q: {service: 10}}, clients: {c: {arrivals: 12, to: q,"
                    + " timeout: 0.5, cancel: true}}}")
            .run(BOTH.methods(Method.SIMULATION));
    double lost = (1 - 1.2) * Math.exp(1) / (1 - 1.2 * Math.exp(1));
    assertThat(1 - success(run.client("c", Method.SIMULATION))).isCloseTo(lost, within(0.004));
    // With a hundred times the rates, the formula gives just the excess of the load.
    Run large =
        Network.parse(
                "{until: 20, start: steady, queues: {q: {service: 1000}}, clients: {c: {arrivals:"
                    + " 1200, to: q, timeout: 0.5, cancel: true}}}")
            .run(FLUID);
    assertThat(last(large.client("c").series("failures"))).isCloseTo(200, within(5.0));
  }

  @Test
  void cancellingTakesAwayEveryTaskOfAFork() {
    Run run =
        Network.parse(
                "{until: 9, queues: {a: {service: 1, servers: infinite}}, forks: {f: {branches: [a,"
                    + " a]}}, clients: {c: {arrivals: 20, to: f, timeout: 1, cancel: true}}}")
            .run(Fixtures.by(Method.SIMULATION).runs(1600));
    double done = 1 - Math.exp(-1);
    assertThat(run.queue("a").finalMean()).isCloseTo(40 * done, within(0.6));
    assertThat(last(run.client("c").series("goodput"))).isCloseTo(20 * done * done, within(1.5));
  }

  @Test
  void aBudgetHoldsRetriesToItsRatio() {
    Run run =
        Network.parse(
                "{until: 20, queues: {q: {service: 1}}, clients: {c: {arrivals: 100, to: q,"
                    + " timeout: 0.01, attempts: 9, budget: {ratio: 0.25, burst: 30}}}}")
            .run(BOTH.runs(20));
    for (Method method : run.methods()) {
      ClientRun client = run.client("c", method);
      assertThat(client.total("attempts"))
          .isCloseTo(1.25 * client.total("requests") + 30, within(2.0));
    }
  }

  @Test
  void aDroppedAttemptFailsAtOnce() {
    Run run =
        Network.parse(
                "{until: 5, queues: {q: {service: 1, capacity: 0}}, clients: {c: {arrivals: 40, to:"
                    + " q, timeout: 3, attempts: 2, backoff: 1}}}")
            .run(BOTH);
    for (Method method : run.methods()) {
      assertThat(run.client("c", method).open())
          .as("%s", method)
          .isCloseTo(40, within(method == Method.FLUID ? 0.01 : 1.5));
      assertThat(run.client("c", method).total("goodput")).isZero();
    }
  }

  @Test
  void aSampleTakesEffectAfterItsDelayAndWithinItsBounds() {
    Run run =
        Network.parse(
                "{until: 10, queues: {q: {service: 1}}, variables: {v: {initial: -1, every: 2,"
                    + " delay: 3, set: t, max: 5}, w: {initial: 0, every: 1, set: w + 1}}}")
            .run(BOTH.runs(2));
    for (Method method : run.methods()) {
      assertThat(run.variable("v", method))
          .as("%s", method)
          .containsExactly(-1, -1, -1, -1, -1, 2, 2, 4, 4, 5, 5);
      assertThat(run.variable("w", method))
          .as("%s", method)
          .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
    }
  }

  @Test
  @Tag("slow")
  void aContinuousVariableDrivesARateBetweenEvents() {
    Run run =
        Network.parse(
                "{until: 5, queues: {made: {arrivals: v}}, variables: {v: {initial: 8, rate: -v},"
                    + " w: {initial: 0, rate: cos(t), min: 0, max: 0.5}}}")
            .run(BOTH.runs(2000));
    for (Method method : run.methods()) {
      assertThat(run.variable("v", method)[2]).isCloseTo(8 / Math.E, within(1e-3));
      assertThat(run.variable("w", method)[4]).isCloseTo(Math.sin(2) - 0.5, within(1e-3));
      assertThat(last(run.variable("w", method))).isCloseTo(1 + Math.sin(5), within(1e-3));
      assertThat(run.queue("made", method).finalMean())
          .isCloseTo(8 * (1 - Math.exp(-5)), within(method == Method.FLUID ? 1e-4 : 0.2));
    }
  }

  @Test
  void serversThatFollowTheLengthServeEveryone() {
    Run run =
        Network.parse(
                "{until: 12, queues: {q: {arrivals: 6, service: 2, servers: length(q), target:"
                    + " {wait: 0}}}}")
            .run(Fixtures.by(Method.SIMULATION).runs(500));
    assertThat(run.queue("q").finalMean()).isCloseTo(3, within(0.15));
    assertThat(run.queue("q").total("service_level")).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"FLUID", "EXACT", "SIMULATION"})
  void aRuleOutOfRangeIsToldWithTheTimeAndTheState(Method method) {
    assertThatThrownBy(
            () ->
                Network.parse(
                        "{until: 9, queues: {a: {arrivals: 3, service: 1}, b: {arrivals: 2.5 -"
                            + " length(a), service: 1}}}")
                    .run(Fixtures.by(method)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("arrivals is -", "at t = ", "length(a) = ");
    assertThatThrownBy(
            () ->
                Network.parse(
                        "{until: 9, queues: {a: {arrivals: 3, service: 1, next: {b: 0.5, c: 'min(1,"
                            + " length(a) / 5)'}}, b: {}, c: {}}}")
                    .run(Fixtures.by(method)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("sum to 1.", "at t = ", "length(a) = ");
  }

  @Test
  void aServiceThatReadsItsOwnLengthKeepsTheProductForm() {
    SteadyState steady =
        Network.parse(
                "{queues: {a: {arrivals: 900, service: 2 * length(a), next: b}, b: {service:"
                    + " 'min(length(b), 2) * 900', next: c}, c: {service: 1000}}}")
            .steady();
    assertThat(steady.exact()).isTrue();
    assertThat(steady.mean("a").orElseThrow()).isCloseTo(450, within(1e-6));
    assertThat(steady.mean("b").orElseThrow()).isCloseTo(4.0 / 3, within(1e-6));
    assertThat(steady.mean("c").orElseThrow()).isCloseTo(9, within(1e-6));
  }

  @Test
  void theVerdictFollowsTheLoadAndTheCure() {
    Network storm = Network.example("storm");
    assertThat(storm.with("load", 140).steady().verdict()).contains("safe");
    assertThat(storm.steady().verdict()).contains("vulnerable");
    assertThat(storm.with("load", 320).steady().verdict()).contains("overloaded");
    assertThat(storm.with("pause", 30).steady().verdict()).contains("vulnerable");
    Stream.of("storm-budget", "storm-shedding", "storm-cancel")
        .forEach(
            cure -> assertThat(Network.example(cure).steady().verdict()).as(cure).contains("safe"));
  }

  @Test
  void aServiceThatSlowsUnderLoadIsVulnerableAndNotCalledExact() {
    SteadyState steady =
        Network.parse(
                "{queues: {q: {arrivals: 5, service: 'if(length(q) + length(other) < 60, 10, 4)'},"
                    + " other: {service: 1}}}")
            .steady();
    assertThat(steady.verdict()).contains("vulnerable");
    assertThat(steady.exact()).isFalse();
  }

  @Test
  void simulationGivesTheVerdictWhereTheFluidCannot() {
    Network pool =
        Network.parse(
            "{parameters: {load: 1}, queues: {a: {service: 50, servers: 2}}, groups: {threads:"
                + " {queues: [a], limit: 4}}, clients: {c: {arrivals: load, to: a, timeout: 1,"
                + " attempts: 3}}}");
    assertThat(pool.with("load", 20).steady().verdict()).contains("safe");
    assertThat(pool.with("load", 50).steady().verdict()).contains("vulnerable");
  }

  @Test
  @Tag("slow")
  void aLagMakesAnAutoscalerOscillate() {
    assertThat(Network.example("autoscaler").run(FLUID).queue("api").amplitude().orElseThrow())
        .isGreaterThan(5000);
    assertThat(
            Network.example("autoscaler")
                .with("lag", 5)
                .run(FLUID)
                .queue("api")
                .amplitude()
                .orElse(0))
        .isLessThan(500);
  }

  @Test
  void variablesAndRulesHaveTheirSigns() {
    Structure structure =
        Network.parse(
                "{queues: {a: {arrivals: 5, service: 1, servers: v, next: {b: '1 / (1 +"
                    + " length(c))'}}, b: {service: 9}, c: {arrivals: 1, service: 2}}, variables:"
                    + " {v: {initial: 0, rate: length(a) + 1 - v, min: 0}}}")
            .structure();
    assertThat(
            Stream.of("a v", "v a", "v b", "c b", "c a", "b v")
                .map(edge -> structure.sign(edge.substring(0, 1), edge.substring(2))))
        .containsExactly("+", "-", "+", "-", "0", "0");
    assertThat(structure.eigenvalues()).hasSize(4);
  }

  @Test
  void aDailyLoadIsJudgedAtItsBusiest() {
    SteadyState steady =
        Network.parse(
                "{until: 400, queues: {q: {service: 100}}, clients: {c: {arrivals: 40 - 30 * cos(2"
                    + " * pi * t / 200), to: q, timeout: 1, attempts: 3}}}")
            .steady();
    assertThat(steady.verdict()).contains("vulnerable");
    assertThat(steady.stable()).isFalse();
  }

  /** An immediate retry finds the line just as full, so Erlang's B(10, 9) = 16.8% are lost. */
  @Test
  void lossesByProbabilityAreSimulatedAndAreNoCollapse() {
    Network loss =
        Network.parse(
            "{until: 60, queues: {q: {service: 10, servers: 10, capacity: 10}}, clients: {c:"
                + " {arrivals: 90, to: q, timeout: 0.9, attempts: 3}}}");
    assertThat(loss.steady().verdict()).contains("overloaded");
    Run run = loss.run(Fixtures.by(Method.SIMULATION).runs(100));
    assertThat(success(run.client("c"))).isCloseTo(0.832, within(0.004));
    assertThat(run.collapsed()).isEmpty();
    assertThat(run.summary()).doesNotContain("safe");
  }
}
