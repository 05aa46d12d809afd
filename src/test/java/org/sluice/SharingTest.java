package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shared servers and held resources, against closed forms, published values and each other. */
class SharingTest {
  private static final Options SIMULATED = Fixtures.by(Method.SIMULATION);

  private static double mean(SteadyState steady, String queue) {
    return steady.mean(queue).orElseThrow();
  }

  private static SteadyState exactly(String yaml) {
    SteadyState steady = Network.parse(yaml).steady();
    assertThat(steady.exact()).as(steady.summary()).isTrue();
    return steady;
  }

  private static String classes(String keys) {
    return "{queues: {a: {arrivals: 0.6, service: 1}, b: {arrivals: 0.3, service: 1}, c: {arrivals:"
        + " 0.2, service: 1}}, groups: {g: {servers: 2, "
        + keys
        + "}}}";
  }

  /**
   * The fluid's distributions are exact at rest for equal exponential services, so it must meet
   * Erlang's and Cobham's means.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "queues: [a, b, c], order: priority",
        "queues: [a, [b, c]], order: priority",
        "queues: [a, b, c], order: fcfs",
        "queues: [[a, b], c], order: preemptive"
      })
  void theFormulasTheFluidAndSimulationAgreeAtRest(String keys) {
    SteadyState steady = exactly(classes(keys));
    // Whatever the order, the total is that of an M/M/2 queue.
    assertThat(mean(steady, "a") + mean(steady, "b") + mean(steady, "c"))
        .isCloseTo(1.1 / (1 - 0.55 * 0.55), within(1e-12));
    Run run =
        Network.parse(classes(keys))
            .run(Fixtures.by(Method.FLUID, Method.SIMULATION).until(20_000).runs(16).waits());
    for (String name : List.of("a", "b", "c")) {
      QueueRun simulated = run.queue(name, Method.SIMULATION);
      assertThat(run.queue(name, Method.FLUID).finalMean())
          .isCloseTo(mean(steady, name), within(1e-5));
      assertThat(simulated.total("stay") * simulated.total("arrivals") / 20_000)
          .isCloseTo(mean(steady, name), withinPercentage(2.5));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"priority", "preemptive"})
  void theChainMeetsTheFormulasForUnequalServices(String order) {
    Network network =
        Network.parse(
            "{queues: {a: {arrivals: 0.3, service: 2}, b: {arrivals: 0.1, service: 0.5}}, groups:"
                + " {g: {queues: [a, b], servers: 1, order: "
                + order
                + "}}}");
    Run run = network.run(Fixtures.by(Method.EXACT).until(300));
    for (String name : network.queues()) {
      assertThat(run.queue(name).finalMean()).isCloseTo(mean(network.steady(), name), within(1e-4));
    }
  }

  @Test
  void theFluidMeetsPollaczekAndKhinchineForAMixOfServices() {
    Network network =
        Network.parse(
            "{queues: {a: {arrivals: 0.3, service: 1}, b: {arrivals: 0.1, service_time:"
                + " {deterministic: 4}}}, groups: {g: {queues: [a, b], servers: 1, order: fcfs}}}");
    double wait = (0.3 * 2 + 0.1 * 16) / 2 / (1 - 0.7);
    assertThat(mean(network.steady(), "b")).isCloseTo(0.1 * (wait + 4), within(1e-12));
    assertThat(network.run(Fixtures.by(Method.FLUID).until(5000)).queue("b").finalMean())
        .isCloseTo(0.1 * (wait + 4), within(1e-3));
  }

  /**
   * Fayolle, Mitrani and Iasnogorodski's (1980) mean for two classes under discriminatory sharing.
   */
  @Test
  void weightsGiveTheKnownMeans() {
    SteadyState steady =
        exactly(
            "{queues: {a: {arrivals: 0.3, service: 1}, b: {arrivals: 0.15, service: 0.5}}, groups:"
                + " {g: {queues: [a, b], servers: 1, weights: {a: 3}}}}");
    double mix = 1 * 3 * (1 - 0.3) + 0.5 * 1 * (1 - 0.3);
    assertThat(mean(steady, "a"))
        .isCloseTo(0.3 / 0.4 * (1 + 1 * 0.3 * (1 - 3) / mix), within(1e-5));
  }

  @Test
  void aPreemptedCustomerResumesAndAFreedServerTakesOneWhoWaitsFirst() {
    // b starts at 0, gives way to a from 1 to 1.5, and has 1 left.
    Network resumed =
        Network.parse(
            "{until: 1.9, queues: {a: {interarrival_time: {deterministic: 1}, service_time:"
                + " {deterministic: 0.5}}, b: {initial: 1, service_time: {deterministic: 1.25}}},"
                + " groups: {g: {queues: [a, b], servers: 1, order: preemptive}}}");
    assertThat(resumed.run(SIMULATED.runs(1).until(1.7)).queue("b").total("throughput")).isZero();
    assertThat(resumed.run(SIMULATED.runs(1).until(1.8)).queue("b").total("throughput")).isOne();
    // The first of b becomes an a at 1, but the second of b has the server by then.
    Run routed =
        Network.parse(
                "{until: 2.5, queues: {a: {service_time: {deterministic: 1}}, b: {initial: 2,"
                    + " service_time: {deterministic: 1}, next: a}}, groups: {g: {queues: [a, b],"
                    + " servers: 1, order: priority}}}")
            .run(SIMULATED.runs(1));
    assertThat(routed.queue("b").total("throughput")).isEqualTo(2);
    assertThat(routed.queue("a").total("throughput")).isZero();
  }

  /**
   * Behind a server that is never idle, the blocked customer is one more place of an M/M/1/K queue.
   */
  @Test
  void blockingPassesOnWhatALongerBufferWould() {
    Run run =
        Network.parse(
                "{until: 100, queues: {a: {initial: 190, service: 2, next: b}, b: {service: 1.5,"
                    + " capacity: 2, when_full: block}}}")
            .run(Fixtures.by(Method.EXACT));
    double load = 2 / 1.5;
    assertThat(run.queue("b").series("throughput")[100])
        .isCloseTo(1.5 * (1 - (1 - load) / (1 - Math.pow(load, 4))), within(1e-4));
    assertThat(run.queue("b").total("loss")).isZero();
  }

  @Test
  void aStayEndsWithServiceAndTheDelayWithLeaving() {
    QueueRun first =
        Fixtures.queue(
            "{until: 50, queues: {a: {interarrival_time: {deterministic: 1}, servers: infinite,"
                + " service_time: {deterministic: 0.5}, next: b}, b: {service: step(200), servers:"
                + " 100, capacity: 1, initial: 1, when_full: block}}}",
            "a",
            SIMULATED.runs(40).waits());
    assertThat(first.total("stay")).isCloseTo(0.5, within(1e-9));
    assertThat(first.total("throughput")).isZero();
    assertThat(first.series("delay")[100]).isGreaterThan(175);
  }

  /** A limit on an infinite server makes it an M/M/c queue, whose line is the entrance. */
  @Test
  void aLimitIsErlangsDelayQueue() {
    Network network =
        Network.parse(
            "{queues: {work: {arrivals: 2, service: 1, servers: infinite}}, groups: {gate: {queues:"
                + " [work], limit: 3}}}");
    assertThat(mean(network.steady(), "gate")).isCloseTo(8.0 / 9, within(1e-6));
    for (Method method : List.of(Method.FLUID, Method.EXACT)) {
      QueueRun gate = network.run(Fixtures.by(method).until(300).waits()).queue("gate");
      assertThat(gate.finalMean()).isCloseTo(8.0 / 9, within(1e-4));
      assertThat(gate.series("wait")[190]).isCloseTo(4.0 / 9, withinPercentage(1));
      assertThat(gate.series("wait_p95")[190])
          .isCloseTo(Math.log(4.0 / 9 / 0.05), withinPercentage(2));
    }
  }

  @Test
  void thoseAtAnInnerEntranceKeepTheirOuterPlace() {
    Run run =
        Network.parse(
                "{until: 20, queues: {a: {arrivals: 30, service: 50, servers: infinite, next: b},"
                    + " b: {service: 0.01, servers: infinite}}, groups: {inner: {queues: [b],"
                    + " limit: 2}, outer: {queues: [a, b], limit: 5}}}")
            .run(Fixtures.by(Method.SIMULATION, Method.FLUID).runs(50));
    for (Method method : run.methods()) {
      assertThat(run.queue("b", method).finalMean()).isCloseTo(2, within(0.3));
      assertThat(run.queue("inner", method).finalMean() + run.queue("b", method).finalMean())
          .isCloseTo(5, within(0.05));
    }
  }

  /**
   * Nelson and Tantawi, "Approximate analysis of fork/join synchronization in parallel queues"
   * (1988), which is exact for two.
   */
  @Test
  void twoBranchesGiveTheKnownMean() {
    assertThat(
            mean(
                exactly(
                    "{queues: {a: {service: 1}, b: {service: 1}}, forks: {f: {arrivals: 0.3,"
                        + " branches: [a, b]}}}"),
                "f"))
        .isCloseTo((12 - 0.3) / 8 * 0.3 / 0.7, within(1e-5));
  }

  /**
   * The greatest of three exponential times has the mean 1 + 1/2 + 1/3, and a task is lost with
   * probability 0.1.
   */
  @Test
  void aJourneyWaitsForEveryTaskAndIsLostWithAny() {
    Run run =
        Network.parse(
                "{until: 60, queues: {a: {service: 1, servers: infinite, balk: 0.1}}, forks: {f:"
                    + " {arrivals: 20, branches: [a, a, a]}}, journeys: {j: {from: f}}}")
            .run(Fixtures.by(Method.FLUID, Method.SIMULATION).runs(100));
    for (Method method : run.methods()) {
      assertThat(run.journey("j", method).total("latency"))
          .isCloseTo(11.0 / 6, withinPercentage(1.5));
      assertThat(run.journey("j", method).total("completed")).isCloseTo(0.729, within(0.005));
      assertThat(run.queue("f", method).series("loss")[150])
          .isCloseTo(20 * 0.271, withinPercentage(12));
    }
  }

  @Test
  void aForkWithinAForkConservesAClosedPopulation() {
    Network network =
        Network.parse(
            "{until: 30, queues: {think: {initial: 3, service: 1, servers: infinite, next: outer},"
                + " a: {service: 3}, b: {service: 4}}, forks: {outer: {branches: [a, inner], next:"
                + " think}, inner: {branches: [a, b]}}}");
    Run run = network.run(Fixtures.by(Method.EXACT, Method.FLUID, Method.SIMULATION).runs(3000));
    for (Method method : List.of(Method.EXACT, Method.FLUID)) {
      assertThat(run.queue("think", method).finalMean() + run.queue("outer", method).finalMean())
          .isCloseTo(3, within(1e-4));
    }
    assertThat(run.queue("outer", Method.SIMULATION).finalMean())
        .isCloseTo(run.queue("outer", Method.EXACT).finalMean(), within(0.04));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{until: 6, queues: {a: {arrivals: 1, service: 2, capacity: 1, when_full: block, next: {b:"
            + " 0.8}}, b: {service: 2, capacity: 1, when_full: block, next: {a: 0.5}}}}",
        "{until: 6, queues: {a: {arrivals: 1, service: 2, capacity: 3, next: b}, b: {service: 2,"
            + " capacity: 1, when_full: block}}, groups: {g: {queues: [a, b], servers: 1, order:"
            + " fcfs}}}",
        "{until: 5, queues: {a: {service: 1}}, forks: {f: {arrivals: 0.5, branches: [a]}}, groups:"
            + " {g: {queues: [f, a], limit: 2}}}"
      })
  @Tag("slow")
  void aDeadlockIsFoundAndNamed(String yaml) {
    Network network = Network.parse(yaml);
    Run exact = network.run(Fixtures.by(Method.EXACT));
    assertThat(exact.deadlockShare().orElseThrow())
        .isBetween(0.05, 0.99)
        .isCloseTo(
            network.run(SIMULATED.runs(5000).waits()).deadlockShare().orElseThrow(), within(0.025));
    assertThat(exact.summary()).containsPattern("deadlock at (a, b|g) in");
    assertThat(network.steady().summary()).contains("can deadlock");
  }

  @Test
  void tooFewCustomersToFillACircleDoNotDeadlock() {
    Network network =
        Network.parse(
            "{until: 20, queues: {a: {initial: 2, service: 2, capacity: 2, when_full: block, next:"
                + " b}, b: {initial: 1, service: 1, capacity: 2, when_full: block, next: a}}}");
    assertThat(network.run(SIMULATED.runs(200)).deadlockShare()).isEmpty();
    assertThat(network.steady().summary()).contains("is stable");
  }

  @ParameterizedTest
  @CsvSource({
    "5, 0.78126, 0.29405, 0.58811, 0.19315",
    "10, 0.95527, 0.35824, 0.71649, 0.23879",
    "15, 0.99003, 0.37126, 0.74252, 0.24751",
    "20, 0.99768, 0.37413, 0.74826, 0.24942",
    "25, 0.99945, 0.37479, 0.74959, 0.24986"
  })
  void northcotesTableIsReproduced(int tokens, double t0, double t1, double t3, double t4) {
    SteadyState steady = Network.example("forced-firing-closed").with("K", tokens).steady();
    assertThat(Stream.of("environment", "p1", "p3", "p4").mapToDouble(steady::busy).toArray())
        .containsExactly(new double[] {t0, t1, t3, t4}, within(2e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"share | servers: 2", "speed | speed: 0.5 + 0.5 / n"})
  void signalsToOneClassKeepTheProductForm(String effect, String group) {
    Network network =
        Network.parse(
            "{queues: {a: {arrivals: 0.5, service: 2, signal_effect: "
                + effect
                + ", next: {b: 0.3}}, b: {arrivals: 0.2, service: 3}}, signals: [{to: a, rate: 1}],"
                + " groups: {g: {queues: [a, b], "
                + group
                + "}}}");
    assertThat(network.steady().summary()).contains("signalling network");
    Run chain = network.run(Fixtures.by(Method.EXACT).until(80));
    for (String name : network.queues()) {
      assertThat(mean(network.steady(), name))
          .isCloseTo(chain.queue(name).finalMean(), within(1e-5));
    }
  }

  @Test
  void aRoutingThroughARandomDispatcherIsAJacksonNetwork() {
    SteadyState steady =
        exactly(
            "{queues: {a: {arrivals: 1, service: 4, next: lb}, b: {service: 1}, c: {service: 1}},"
                + " dispatchers: {lb: {random: {b: 0.5, c: 0.25}}}}");
    assertThat(mean(steady, "c")).isCloseTo(1.0 / 3, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hyperexponential: [[0.2, 0.8], [1.7, 0.2]] | 1.22",
        "coxian: [[0.25, 0.5], [0.5, 0]] | 0.5"
      })
  void phasesHaveTheirMomentsAndTheirDistribution(String distribution, double square) {
    Network network =
        Network.parse(
            "{until: 400, queues: {a: {arrivals: 1, service_time: {"
                + distribution
                + "}}, b: {arrivals: 50, servers: infinite, service_time: {"
                + distribution
                + "}}}}");
    assertThat(mean(network.steady(), "a")).isCloseTo(0.5 + square, within(1e-9));
    Run run = network.run(Fixtures.by(Method.FLUID, Method.SIMULATION).runs(30).waits());
    assertThat(run.queue("b", Method.FLUID).series("stay_p95")[100])
        .isCloseTo(run.queue("b", Method.SIMULATION).series("stay_p95")[100], withinPercentage(8));
  }

  /** With 400 times the servers the fluid must be close, or its limit is the wrong one. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a: {arrivals: '400 * (1 + 3 * pulse(2, 5))', service: 1}, b: {arrivals: '400 * pulse(0,"
            + " 4)', service: 0.5}}, groups: {g: {queues: [a, b], servers: {steps: {0: 1200, 6:"
            + " 800}}, order: fcfs}}",
        "a: {arrivals: '400 * (1 + 3 * pulse(2, 5))', service: 1}, b: {arrivals: 400, service: 0.5,"
            + " abandon: 0.3}}, groups: {g: {queues: [a, b], servers: 1200, order: priority}}",
        "a: {arrivals: '1600 * pulse(0, 4)', service: 1, servers: 1600, next: {b: 0.7}}, b:"
            + " {service: 0.5, servers: 800, capacity: 1000, when_full: block}}",
        "a: {arrivals: '1600 * pulse(0, 4)', service: 1, servers: infinite, next: b}, b: {service:"
            + " 1, servers: 800}}, groups: {g: {queues: [a, b], limit: 2000}}",
        "a: {service: 1, servers: 1200}, b: {service: 0.5, servers: infinite}}, forks: {f:"
            + " {arrivals: '1600 * pulse(0, 5)', branches: [a, b]}}"
      })
  void theFluidIsTheLimitOfALargeSystem(String parts) {
    Network network = Network.parse("{until: 12, queues: {" + parts + "}");
    Run run = network.run(Fixtures.by(Method.FLUID, Method.SIMULATION).runs(24));
    assertThat(
            Fixtures.error(
                network,
                name -> run.queue(name, Method.FLUID).mean(),
                name -> run.queue(name, Method.SIMULATION).mean()))
        .isLessThan(0.04);
  }

  @Test
  @Tag("slow")
  void preemptionHasSignsAndBlockingHasNone() {
    assertThat(
            Network.parse(classes("queues: [a, b, c], order: preemptive"))
                .structure()
                .json()
                .replaceAll("\\s", ""))
        .contains("\"from\":\"a\",\"to\":\"b\",\"sign\":\"+\"")
        .doesNotContain("\"from\":\"b\",\"to\":\"a\"");
    assertThat(Network.example("beds").structure().json()).contains("unknown");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "groups: {g: {queues: [a, b], order: fcfs}} | needs the group's `servers`",
        "groups: {g: {queues: [a, c], servers: 2, order: fcfs}} | gives out its own servers",
        "groups: {g: {queues: [[a, b]], servers: 2}} | has a list within it",
        "groups: {g: {queues: [a, b], servers: 1, weights: {c: 2}}} | not in the group",
        "groups: {a: {queues: [b], limit: 2}} | also the name of a queue",
        "groups: {g: {queues: [a, b], limit: 2}, h: {queues: [b, c], limit: 2}} | one must hold the"
            + " other",
        "groups: {g: {queues: [a], limit: 2}}, signals: [{to: g, rate: 1}] | which is a group",
        "forks: {f: {branches: [a, f]}} | multiply without end",
        "forks: {f: {branches: []}} | from 1 to 1,000",
        "forks: {f: {branches: [a]}}, transitions: {t: {take: f, rate: 1}} | which is a fork",
        "dispatchers: {d: {shortest: [a, b]}} | or a routing that names it",
        "transitions: {t: {take: a, rate: 1, outcomes: [{else: b}]}} | needs a `force`"
      })
  void whatHasNoMeaningIsRefusedAtItsPlace(String part, String words) {
    assertThatThrownBy(
            () ->
                Network.parse(
                    "{queues: {a: {arrivals: 1, service: 2}, b: {service: 2}, c: {service: 2,"
                        + " servers: 2}}, "
                        + part
                        + "}"))
        .hasMessageContaining(words)
        .hasMessageMatching("(?s).*:1:\\d+: .*");
  }
}
