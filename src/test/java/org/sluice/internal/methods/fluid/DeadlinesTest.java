package org.sluice.internal.methods.fluid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.QueueRun;
import org.sluice.Run;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.util.ParallelLoop;

class DeadlinesTest {
  private static final Options FLUID = Fixtures.by(Method.FLUID);

  private static String siphon(double load, double rate, double patience) {
    return "queues: {a: {arrivals: "
        + load
        + ", service: "
        + rate
        + ", smoothing: 0, deadline: "
        + patience
        + ", next: a}}";
  }

  private static double period(double load, double rate, double patience) {
    return patience * (2 + load / (rate - load) + (rate - load) / load);
  }

  @Test
  void theIntegratedCycleIsThePapersForRandomRatesAndPatience() {
    SplittableRandom random = new SplittableRandom(11);
    for (int k = 0; k < 40; k++) {
      double rate = Math.exp(random.nextDouble(-3, 5));
      double load = rate * random.nextDouble(0.05, 0.95);
      double patience = Math.exp(random.nextDouble(-2, 7));
      QueueRun queue = Fixtures.queue(siphon(load, rate, patience), "a", FLUID);
      assertThat(queue.amplitude().orElseThrow()).isCloseTo(patience * rate, withinPercentage(0.1));
      assertThat(queue.period().orElseThrow())
          .isCloseTo(period(load, rate, patience), withinPercentage(0.1));
    }
  }

  @Test
  void simulatedPathsApproachTheCycleAsPatienceGrows() {
    double[] errors =
        DoubleStream.of(100, 10_000)
            .map(
                patience -> {
                  QueueRun queue =
                      Fixtures.queue(
                          siphon(0.6, 1, patience),
                          "a",
                          Fixtures.by(Method.SIMULATION).runs(8).until(50 * patience));
                  return Math.abs(queue.amplitude().orElseThrow() / patience - 1)
                      + Math.abs(queue.period().orElseThrow() / period(0.6, 1, patience) - 1);
                })
            .toArray();
    assertThat(errors[1]).isLessThan(0.02).isLessThan(errors[0] / 2);
  }

  private static int history(int cycles) {
    Compiled compiled = Fixtures.compile(siphon(0.6, 1, 300));
    Problem problem =
        Problem.bare(
            compiled, new double[] {0, cycles * 1250.0}, Settings.rough(Tolerance.DEFAULT));
    FluidSystem system = new FluidSystem(problem, ParallelLoop.ALONE);
    assertThat(FluidSolver.integrate(system, Map.of()).measures().cycles()[0].period())
        .isCloseTo(1250, within(1e-3));
    return ((Lateness) system.components.get(1)).longestHistory;
  }

  @Test
  void aThousandCyclesKeepNoMoreHistoryThanTen() {
    assertThat(history(1000)).isLessThanOrEqualTo(history(10));
  }

  @Test
  void steadyCallsEachOutcomeByItsName() {
    Map.of(
            "siphon",
            "cycle",
            "noise-stabilised",
            "frozen",
            "retry-storm",
            "coexisting",
            "load-shedding",
            "equilibrium")
        .forEach(
            (name, regime) ->
                assertThat(Network.example(name).steady().regime()).isEqualTo(regime));
    assertThat(Network.example("siphon").steady().mean("shop")).isEmpty();
    assertThat(Network.example("retry-storm").with("retry", 0.3).steady().stable()).isTrue();
    assertThat(Network.example("load-shedding").run(FLUID).queue("api").total("loss"))
        .as("the spike's excess, less the buffer")
        .isCloseTo(200 - 70, within(1e-4));
  }

  @Test
  void onlyTheShortestQueueRuleSynchronises() {
    Map.of("shortest-queue", List.of("down"), "random-dispatch", List.of())
        .forEach(
            (name, others) ->
                assertThat(
                        Fixtures.at(
                            Fixtures.json(Network.example(name).run(FLUID).json()),
                            "methods.fluid.queues.up.oscillation.synchronised_with"))
                    .isEqualTo(others));
  }

  @Test
  void shortestFillsThreeQueuesToALevelAndSlidesAlongIt() {
    Run run =
        Network.parse(
                """
                until: 30
                queues: {a: {service: 1, smoothing: 0}, b: {service: 2, smoothing: 0, initial: 10}, c: {service: 3, smoothing: 0, initial: 40}}
                dispatchers: {door: {arrivals: 9, shortest: [a, b, c]}}
                """)
            .run(FLUID.points(31));
    assertThat(run.queue("b").mean()[1]).isCloseTo(8, within(1e-6));
    for (String queue : List.of("a", "b", "c")) {
      assertThat(run.queue(queue).finalMean()).isCloseTo((50 + 3 * 30) / 3.0, within(1e-6));
    }
    assertThat((Double) Fixtures.at(Fixtures.json(run.json()), "methods.fluid.steps"))
        .isLessThan(100);
  }

  @Test
  void aThresholdHoldsItsQueueAndSendsTheRestOn() {
    Run run =
        Network.parse(
                "{until: 50, queues: {a: {service: 1}, b: {}}, dispatchers: {door: {arrivals: 2,"
                    + " threshold: {first: a, below: 4, else: b}}}}")
            .run(FLUID);
    assertThat(run.queue("a").finalMean()).isCloseTo(4, within(1e-6));
    assertThat(run.queue("b").series("arrivals")[200]).isCloseTo(2 - 0.8, within(1e-6));
  }

  @Test
  void twoDeadlinesWithSeveralServersAndAScheduleAreTheLimitOfLargerSimulations() {
    Network network =
        Network.parse(
            """
            until: 40
            parameters: {k: 1}
            queues:
              a: {arrivals: {steps: {0: 50 * k, 5: 150 * k, 9: 50 * k}}, service: 20 * k, servers: 4, smoothing: 0, deadline: 2, next: {b: 0.8}, late: {a: 0.2}, initial: 30 * k}
              b: {service: 50 * k, smoothing: 0, deadline: 0.5, next: {a: 0.1}, late: {b: 0.15}}
            """);
    Options both = Fixtures.by(Method.FLUID, Method.SIMULATION).runs(20);
    double small = network.with("k", 2).run(both).distance(Method.FLUID);
    // Noise falls as the square root of the scale, here fivefold.
    assertThat(network.with("k", 50).run(both).distance(Method.FLUID)).isLessThan(small / 2);
  }

  @Test
  void aDeadlineWithAbandonmentIsRefusedByTheFluidAndSimulated() {
    Network network =
        Network.parse(
            "{until: 5, queues: {a: {arrivals: 1, service: 2, abandon: 1, deadline: 1}}}");
    assertThatThrownBy(() -> network.run(FLUID))
        .hasMessageContainingAll("a deadline together with abandon", "simulation");
    assertThat(network.run().methods()).contains(Method.SIMULATION).doesNotContain(Method.FLUID);
  }

  /** The stay in M/M/1 is exponential with rate mu - lambda. */
  @Test
  void theSimulatedShareOfLateCustomersIsItsClosedForm() {
    Run run =
        Network.parse(
                "{until: 5000, queues: {a: {arrivals: 1, service: 2, deadline: 1.5, late: b}, b:"
                    + " {}}}")
            .run(Fixtures.by(Method.SIMULATION).runs(100));
    assertThat(run.queue("b").finalMean() / 5000).isCloseTo(Math.exp(-1.5), within(0.006));
  }
}
