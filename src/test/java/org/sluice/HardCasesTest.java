package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models on which a plausible shortcut gives a wrong answer. */
class HardCasesTest {
  private static final Options FLUID = Fixtures.by(Method.FLUID);

  @Test
  void aSimulationSeesABurstBetweenItsOutputs() {
    Run run =
        Network.parse(
                "{until: 1000, queues: {q: {arrivals: '1 + 500 * pulse(501, 501.2)', service:"
                    + " 100}}}")
            .run(Fixtures.by(Method.FLUID, Method.SIMULATION).runs(200));
    for (Method method : run.methods()) {
      assertThat(run.queue("q", method).peak()).isCloseTo((501 - 100) * 0.2, within(1.5));
    }
  }

  @Test
  void aSimulationReportsNoAliasedPeriod() {
    Run run =
        Network.parse(
                "{until: 2000, queues: {q: {arrivals: 5 + 4 * sin(2 * pi * t / 9), service: 10}}}")
            .run(Fixtures.by(Method.SIMULATION).runs(200));
    assertThat(Fixtures.at(Fixtures.json(run.json()), "methods.simulation.queues.q.oscillation"))
        .isNull();
  }

  @Test
  void aFullQueueTakesTheSurplusOfATie() {
    Run run =
        Network.parse(
                """
                until: 20
                queues: {a: {service: 1, smoothing: 0}, b: {service: 1, smoothing: 0, capacity: 5}}
                dispatchers: {d: {arrivals: 4, shortest: [a, b]}}
                """)
            .run(FLUID);
    assertThat(run.queue("a").finalMean()).isCloseTo(5, within(1e-6));
    assertThat(run.queue("b").series("loss")[150]).isCloseTo(2, within(1e-6));
  }

  @Test
  void aThresholdAtTheCapacityOverflowsAndLosesNobody() {
    Run run =
        Network.parse(
                """
                until: 200
                queues: {a: {service: 1, capacity: 5}, b: {service: 10}}
                dispatchers: {d: {arrivals: 8, threshold: {first: a, below: 5, else: b}}}
                """)
            .run(FLUID);
    assertThat(run.queue("a").series("loss")[150]).isCloseTo(0, within(1e-9));
    assertThat(run.queue("b").series("throughput")[150]).isCloseTo(7, within(1e-3));
  }

  @Test
  void aSteadyStartAveragesPollingAndStaysOutOfAStorm() {
    Options simulated = Fixtures.by(Method.SIMULATION).runs(4000);
    assertThat(
            Fixtures.queue(
                    """
                    start: steady
                    until: 1
                    queues: {a: {service: 1}, b: {service: 1}}
                    dispatchers: {d: {arrivals: 1.5, polling: {a: 1, b: 1}}}
                    """,
                    "a",
                    simulated)
                .mean()[0])
        .isCloseTo(3, within(0.2));
    assertThat(
            Fixtures.queue(
                    "{start: steady, until: 1, queues: {q: {arrivals: 7, service: 10, deadline: 2,"
                        + " late: q}}}",
                    "q",
                    simulated)
                .mean()[0])
        .isCloseTo(7.0 / 3, within(0.2));
  }

  /** The mean load is 14 / 3, though the last rate is 1. */
  @Test
  void aSweepDoesNotPassADayThatIsOverloadedOnAverage() {
    List<String> statuses = new ArrayList<>();
    Network.parse(
            "{parameters: {mu: 3}, until: 240, queues: {a: {arrivals: {steps: {0: 1, 8: 12, 16: 1},"
                + " repeat: 24}, service: mu}}}")
        .sweep(FLUID, "mu=3,6")
        .run(row -> statuses.add(row.status()));
    assertThat(statuses).containsExactly("saturated", "oscillating");
  }

  @Test
  void aCounterOfLateCustomersIsNoSecondOutcome() {
    SteadyState steady =
        Network.parse(
                "queues: {a: {arrivals: 0.5, service: 1, deadline: 3, late: l, next: o}, l: {}, o:"
                    + " {}}")
            .steady();
    assertThat(steady.regime()).isNotEqualTo("coexisting");
    // A stay in M/M/1 is exponential, with the rate 1 - 0.5.
    assertThat(steady.growth("l")).isCloseTo(0.5 * Math.exp(-1.5), Offset.offset(0.01));
  }

  @Test
  void aQueueThatOnlyFillsHasNoOvershoot() {
    assertThat(
            Fixtures.queue(
                    "{until: 50, queues: {a: {arrivals: 2, service: 1, servers: 4, capacity: 6}}}",
                    "a",
                    Fixtures.by(Method.EXACT))
                .overshoot())
        .hasValue(0);
  }

  @Test
  @Tag("slow")
  void pairFollowsABacklogRoundATriangle() {
    Run run =
        Network.parse(
                """
                until: 40
                queues:
                  a: {arrivals: 0.2, service: 2, initial: 10, next: {b: 0.5, c: 0.4}}
                  b: {arrivals: 0.1, service: 1.2, next: {c: 0.5, a: 0.3}}
                  c: {service: 1.5, next: {a: 0.4, b: 0.3}}
                """)
            .run(Fixtures.by(Method.EXACT, Method.PAIR));
    assertThat(run.distance(Method.PAIR)).isLessThan(0.01);
  }

  @Test
  void anAdderRespectsACapacity() {
    assertThat(
            Network.parse(
                    "{until: 5, queues: {a: {arrivals: 3, service: 1, capacity: 2}}, signals: [{to:"
                        + " a, rate: 1, adder: {1: 0.6, 2: 0.3}}]}")
                .run(Fixtures.by(Method.FLUID, Method.EXACT))
                .distance(Method.FLUID))
        .isLessThan(0.1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          5 + 4 * sin(2 * pi * t / 86400)            | 86400
          1 + 50 * exp(-((t - 20000) / 100)^2)       | 20200
          min(9, t / 100)                            | 900
          1 + 5 * step(800) * exp(-(t - 800))        | 803
          abs(sin(t)) - sin(t)                       | 6
          """)
  @Tag("slow")
  void aPickedEndCoversWhatTheFormulaDoes(String arrivals, double least) {
    double[] times =
        Network.parse("queues: {q: {arrivals: '" + arrivals + "', service: 10}}")
            .run(FLUID)
            .times();
    assertThat(times[times.length - 1]).isGreaterThan(least);
  }

  /** One who is not served before the outage, with probability exp(-1.01), sits it out. */
  @Test
  void theDelayCountsAnOutageAfterTheEnd() {
    assertThat(
            Fixtures.queue(
                    "{until: 1, queues: {q: {service: 1, servers: {steps: {0: 1, 1.01: 0, 100:"
                        + " 1}}}}}",
                    "q",
                    Fixtures.by(Method.EXACT).rtol(1e-11))
                .series("delay")[0])
        .isCloseTo(1 + Math.exp(-1.01) * 98.99, within(1e-6));
  }

  @Test
  void aBurstThatComesOutOfAFixedDelayIsSeenBetweenTheOutputTimes() {
    String yaml =
        """
        until: 3600
        queues:
          a: {arrivals: '2 + 200 * pulse(300, 302)', service_time: {deterministic: 61}, servers: infinite, next: b}
          b: {service: 100}
        """;
    QueueRun b = Fixtures.queue(yaml, "b", Fixtures.by(Method.SIMULATION).runs(40));
    // For two units of time 202 come and 100 go.
    assertThat(b.peak()).isCloseTo(204, Offset.offset(12.0));
    assertThat(b.peakTime()).isCloseTo(363, Offset.offset(0.1));
  }

  @Test
  void nobodyFinishesAFixedServiceWhileTheServersAreAway() {
    String yaml =
        """
        until: 4
        queues:
          a: {arrivals: 80, service_time: {deterministic: 0.5}, servers: {steps: {0: 50, 2: 0, 3: 50}}}
        """;
    double[] served =
        Fixtures.queue(yaml, "a", Fixtures.by(Method.MOMENTS).points(41)).series("throughput");
    assertThat(served[19]).isGreaterThan(70);
    assertThat(Arrays.stream(served, 21, 30).max().orElseThrow()).isLessThan(0.1);
  }
}
