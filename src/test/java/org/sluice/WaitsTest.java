package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.internal.observe.waits.Discipline;

/**
 * Waits, stays and journeys against closed forms, and the ODEs against customers who were followed.
 */
class WaitsTest {
  private static Run run(String yaml, Method... methods) {
    return Network.parse(yaml).run(Fixtures.by(methods).points(5).waits());
  }

  @ParameterizedTest
  @EnumSource(names = {"FLUID", "MARGINAL", "PAIR", "EXACT"})
  void anMm1QueueAtRestHasItsExponentialDistributions(Method method) {
    QueueRun queue =
        run(
                "{start: steady, until: 10, queues: {a: {arrivals: 3, service: 4, target: {stay:"
                    + " 2}}}}",
                method)
            .queue("a");
    assertThat(queue.total("wait")).isCloseTo(0.75, within(1e-4));
    assertThat(queue.total("service_level")).isCloseTo(1 - Math.exp(-2), within(1e-4));
    assertThat(queue.series("stay_p99")[2]).isCloseTo(Math.log(100), within(0.005));
    assertThat(queue.series("wait_p95")[2]).isCloseTo(Math.log(15), within(0.005));
    assertThat(queue.series("waiting")[2]).isCloseTo(2.25, within(1e-3));
    assertThat(queue.series("occupancy")[2]).isCloseTo(0.75, within(1e-4));
  }

  /**
   * The first behind a backlog of n waits for a sum of exponentials, which has its moments in
   * closed form.
   */
  @ParameterizedTest
  @CsvSource({"100,0", "3000,0", "200,0.004", "3000,0.0003"})
  void theWaitBehindABacklogIsASumOfStages(int backlog, double abandon) {
    QueueRun queue =
        run(
                "{until: 0.01, queues: {a: {arrivals: 0.001, servers: 2, service: 1, initial: "
                    + backlog
                    + ", abandon: "
                    + abandon
                    + "}}}",
                Method.MARGINAL)
            .queue("a");
    // Among those who stay, each stage is faster by their own rate of giving up.
    double[] rates =
        IntStream.range(0, backlog - 1)
            .mapToDouble(waiting -> 2 + abandon * (waiting + 1))
            .toArray();
    double mean = DoubleStream.of(rates).map(rate -> 1 / rate).sum();
    double variance = DoubleStream.of(rates).map(rate -> 1 / rate / rate).sum();
    double p95 =
        new org.hipparchus.distribution.continuous.GammaDistribution(
                mean * mean / variance, variance / mean)
            .inverseCumulativeProbability(0.95);
    assertThat(queue.series("wait")[0]).isCloseTo(mean, withinPercentage(0.1));
    assertThat(queue.series("wait_p95")[0]).isCloseTo(p95, withinPercentage(0.2));
    assertThat(queue.series("stay")[0]).isCloseTo(mean + 1, withinPercentage(0.1));
  }

  @Test
  void thoseWhoArriveLateMeetTheScheduleAfterTheEnd() {
    Run run =
        Network.parse(
                "{until: 4, queues: {a: {arrivals: 2, service: 5, servers: {steps: {0: 0, 10:"
                    + " 1000}}, target: {wait: 7}}}}")
            .run(Fixtures.by(Method.FLUID, Method.MARGINAL, Method.SIMULATION).runs(4000).waits());
    for (Method method : run.methods()) {
      QueueRun queue = run.queue("a", method);
      assertThat(queue.total("wait")).as("%s", method).isCloseTo(8, within(0.02));
      assertThat(queue.total("service_level")).as("%s", method).isCloseTo(0.25, within(0.01));
      assertThat(queue.series("delay")[100]).as("%s", method).isCloseTo(8.2, within(0.05));
    }
  }

  /** A customer goes round a geometric number of times, so the mean follows from Little's law. */
  @Test
  void aJourneyWithALoopAndLossesAgreesWithLittlesLaw() {
    Run run =
        Network.parse(
                """
                start: steady
                until: 200
                queues:
                  a: {arrivals: 1, service: 2.5, next: b}
                  b: {service: 5, next: {a: 0.2}}
                  c: {arrivals: 1, service: 1, capacity: 2, abandon: 1}
                journeys: {round: {from: a}, lossy: {from: c}}
                """)
            .run(Fixtures.by(Method.MARGINAL, Method.SIMULATION).runs(1500));
    for (Method method : run.methods()) {
      double slack = method == Method.SIMULATION ? 0.02 : 0.001;
      assertThat(run.journey("round", method).total("latency"))
          .isCloseTo(1 + 1 / 3.0, within(slack));
      assertThat(run.journey("round", method).total("completed")).isCloseTo(1, within(0.001));
      // With one server and one seat, and every rate 1, the lengths have the weights 1, 1 and 1/2.
      assertThat(run.journey("lossy", method).total("completed")).isCloseTo(0.6, within(slack / 3));
    }
  }

  @Test
  void aServerWhoFinishesKeepsOthersWaitingAndOneWhoIsInterruptedDoesNot() {
    String desk =
        "{until: 3, queues: {a: {interarrival_time: {deterministic: 1}, service_time:"
            + " {deterministic: 4}, servers: {steps: {0: 2, 2.5: 1}}, shift_end: END}}}";
    // The first two start at once. They leave at 5 and 6 if both finish, and else at 5 and 8.5.
    assertThat(
            Network.parse(desk.replace("END", "finish"))
                .run(Fixtures.by(Method.SIMULATION).runs(3).waits())
                .queue("a")
                .total("wait"))
        .isCloseTo(3 / 3.0, within(1e-9));
    assertThat(
            Network.parse(desk.replace("END", "interrupt"))
                .run(Fixtures.by(Method.SIMULATION).runs(3).waits())
                .queue("a")
                .total("wait"))
        .isCloseTo(5.5 / 3, within(1e-9));
    assertThatThrownBy(() -> run(desk.replace("END", "finish"), Method.FLUID))
        .hasMessageContaining("shift_end: finish");
  }

  @Test
  void anApproximateAnswerSaysSo() {
    Run run =
        run(
            "{until: 9, queues: {a: {arrivals: 1, service: 1, patience: {deterministic: 1}}}}",
            Method.MARGINAL);
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("as exponential"));
    assertThat(run.waitAccuracy().basis()).isEqualTo("unchecked");
    Run struck =
        run(
            "{until: 9, queues: {a: {arrivals: 1, service: 2}}, signals: [{to: a, rate: 1}]}",
            Method.EXACT);
    assertThat(struck.summary().replaceAll("\\s+", " ")).contains("The waits are approximate");
  }

  @ParameterizedTest
  @MethodSource("seedsWithoutAdders")
  void littlesLawHoldsInSteadyState(int seed) {
    String yaml = "start: steady\n" + RandomNetworks.constant(seed);
    Network network = Network.parse(yaml);
    Method[] odes =
        Stream.of(Fixtures.supporting(network))
            .filter(method -> method != Method.SIMULATION && method != Method.CORRECTED)
            .toArray(Method[]::new);
    Run run = network.run(Fixtures.by(odes).points(3).waits());
    assertThat(run.methods()).contains(Method.FLUID, Method.EXACT);
    for (Method method : run.methods()) {
      for (String name : network.queues()) {
        QueueRun queue = run.queue(name, method);
        double admitted = queue.series("arrivals")[1] - queue.series("loss")[1];
        double floor =
            yaml.lines().anyMatch(line -> line.contains(name + ": {") && line.contains("floor: -2"))
                ? -2
                : 0;
        boolean inOrder =
            Stream.of("to: " + name, "transitions", "speed").noneMatch(yaml::contains);
        assertThat(admitted * queue.series("delay")[1])
            .as(name + " by " + method + " in " + yaml)
            .isCloseTo(
                queue.mean()[1] - floor,
                withinPercentage(inOrder && method == Method.EXACT ? 0.1 : 8));
      }
    }
  }

  /** An adder makes customers who never arrived, so Little's law does not count them. */
  static IntStream seedsWithoutAdders() {
    return seeds().filter(seed -> !RandomNetworks.constant(seed).contains("adder"));
  }

  static IntStream seeds() {
    return Fixtures.seeds(0, 30);
  }

  /** Simulation times every customer, and knows nothing of first passages. */
  @ParameterizedTest
  @MethodSource("seeds")
  void theOdesAgreeWithMeasuredCustomers(int seed) {
    String yaml =
        RandomNetworks.mixed(seed)
                .replace("  q0: {", "  q0: {target: {wait: 0.1}, ")
                .replace("  q1: {", "  q1: {target: {stay: 0.3}, ")
            + "journeys: {trip: {from: q0, target: 0.4}}\n";
    Network network = Network.parse(yaml);
    Run run =
        network.run(
            Fixtures.by(Method.EXACT, Method.SIMULATION)
                .runs(12_000)
                .points(9)
                .every(2)
                .threads(1));
    for (int k = 0; k < network.queues().size(); k++) {
      String name = network.queues().get(k);
      QueueRun ode = run.queue(name, Method.EXACT);
      QueueRun measured = run.queue(name, Method.SIMULATION);
      boolean exact = Discipline.exact(Fixtures.compile(yaml), k);
      double noise = 4.5 / Math.sqrt(12_000 * ode.total("arrivals"));
      String where = name + " in " + yaml;
      if (exact) {
        assertThat(ode.total("stay"))
            .as(where)
            .isCloseTo(measured.total("stay"), withinPercentage(200 * noise));
        assertThat(ode.total("wait"))
            .as(where)
            .isCloseTo(measured.total("wait"), within(1.5 * noise * ode.total("stay")));
        assertThat(ode.intervals("occupancy")[1])
            .as(where)
            .isCloseTo(measured.intervals("occupancy")[1], within(0.015));
      }
      if (k < 2) {
        assertThat(ode.total("service_level"))
            .as(where)
            .isCloseTo(measured.total("service_level"), within(exact ? 0.7 * noise : 0.15));
      }
    }
    if (!yaml.contains("transitions") && !yaml.contains("move")) {
      assertThat(run.journey("trip", Method.EXACT).total("service_level"))
          .as(yaml)
          .isCloseTo(run.journey("trip", Method.SIMULATION).total("service_level"), within(0.1));
    }
  }

  @Test
  void aSeedGivesTheSameWaitsOnAnyNumberOfThreads() {
    Network network = Network.example("brown-out");
    Options options = Fixtures.by(Method.SIMULATION).runs(6).until(30);
    assertThat(network.run(options.threads(1)).journey("page").series("latency_p99"))
        .isEqualTo(network.run(options.threads(3)).journey("page").series("latency_p99"));
  }

  @Test
  @Tag("slow")
  void studiesTakeTheNewMeasures() {
    Network desk =
        Network.parse(
            "{start: steady, until: 5, parameters: {load: 1, staff: 1}, queues: {a: {arrivals:"
                + " load, service: 4, servers: staff, target: {stay: 1}}}, journeys: {trip: {from:"
                + " a}}}");
    Options marginal = Fixtures.by(Method.MARGINAL);
    // The stay is exponential with the rate 4 - load.
    assertThat(
            desk.threshold(marginal, "load", 0.5, 3.5, "a.service_level >= 80%")
                .value()
                .orElseThrow())
        .isCloseTo(4 - Math.log(5), within(0.005));
    assertThat(
            desk.threshold(marginal, "load", 0.5, 3.5, "trip.peak_latency_p99 > 3")
                .value()
                .orElseThrow())
        .isCloseTo(4 - Math.log(100) / 3, within(0.02));
    assertThat(
            desk.sensitivity(marginal.measures("stay"))
                .elasticity("load", "a", "stay")
                .orElseThrow())
        .isCloseTo(1 / 3.0, within(0.005));
    List<Double> levels = new ArrayList<>();
    desk.sweep(marginal, "load=1,2")
        .run(row -> levels.add(row.measure("service_level").orElseThrow()));
    assertThat(levels.stream().mapToDouble(level -> level).toArray())
        .containsExactly(new double[] {1 - Math.exp(-3), 1 - Math.exp(-2)}, within(1e-3));
    assertThat(
            Network.example("call-centre")
                .sweep(Fixtures.by(Method.FLUID), "staff=20,30")
                .run(row -> {})
                .summary())
        .contains("abandonment", "wait");
  }
}
