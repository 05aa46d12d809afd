package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.internal.meanfield.Branch;
import org.sluice.internal.meanfield.Branches;
import org.sluice.internal.meanfield.Reading;
import org.sluice.internal.model.Feature;

/** The methods against each other, on seeded random models that mix every feature. */
class CrossCheckTest {
  private static final int MARKOV = 70;
  private static final int GENERAL = 40;
  private static final int RUNS = 4000;
  private static final List<String> FLOWS =
      List.of("arrivals", "throughput", "loss", "abandonment", "removal");

  static IntStream markov() {
    return IntStream.range(0, MARKOV);
  }

  static IntStream general() {
    return IntStream.range(0, GENERAL);
  }

  private static Run byEveryMethod(Network network) {
    return network.run(Fixtures.by(Fixtures.supporting(network)).runs(RUNS).points(5).threads(1));
  }

  /** A new feature fails here until the generator writes it. */
  @Test
  void theModelsHoldEveryFeature() {
    assertThat(
            Stream.concat(
                    markov().mapToObj(RandomNetworks::mixed),
                    general().mapToObj(RandomNetworks::general))
                .flatMap(yaml -> Fixtures.compile(yaml).features().all().stream())
                .distinct())
        .containsExactlyInAnyOrder(Feature.values());
  }

  @ParameterizedTest
  @MethodSource("markov")
  void simulationAndPairAgreeWithTheChain(int seed) {
    Network network = Network.parse(RandomNetworks.mixed(seed));
    Run run = byEveryMethod(network);
    assertConserves(network, run);
    for (String name : network.queues()) {
      QueueRun exact = run.queue(name, Method.EXACT);
      QueueRun simulated = run.queue(name, Method.SIMULATION);
      for (int t = 0; t < 5; t++) {
        assertThat(simulated.mean()[t])
            .as(network.yaml())
            .isCloseTo(
                exact.mean()[t], within(1e-5 + 4.5 * exact.series("sd")[t] / Math.sqrt(RUNS)));
      }
      for (String flow : FLOWS) {
        assertThat(simulated.total(flow))
            .as(flow + " in " + network.yaml())
            .isCloseTo(exact.total(flow), within(0.15));
      }
      if (network.queues().size() == 2 && run.methods().contains(Method.PAIR)) {
        assertThat(run.queue(name, Method.PAIR).mean())
            .as(network.yaml())
            .containsExactly(exact.mean(), within(1e-4));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("general")
  void beyondTheChainEveryMethodConservesCustomersAndMarginalStaysNearSimulation(int seed) {
    Network network = Network.parse(RandomNetworks.general(seed));
    Run run = byEveryMethod(network);
    assertConserves(network, run);
    // Marginal starts an interrupted service afresh, so it is not meant to follow those.
    boolean interrupted =
        network
            .yaml()
            .lines()
            .anyMatch(line -> line.contains("service_time") && line.contains("servers: {steps"));
    if (run.methods().contains(Method.MARGINAL) && !interrupted) {
      assertThat(
              Fixtures.error(
                  network,
                  name -> run.queue(name, Method.MARGINAL).mean(),
                  name -> run.queue(name, Method.SIMULATION).mean()))
          .as(network.yaml())
          .isLessThan(0.12);
    }
  }

  private static void assertConserves(Network network, Run run) {
    for (String name : network.queues()) {
      for (Method method : run.methods()) {
        QueueRun queue = run.queue(name, method);
        double growth =
            2 * queue.total("arrivals") - FLOWS.stream().mapToDouble(queue::total).sum();
        // Where an event touches three queues, pair's flows are part of its approximation.
        boolean closes = method != Method.PAIR || !touchesThreeQueues(network);
        assertThat(growth)
            .as(method + " in " + network.yaml())
            .isCloseTo(queue.finalMean() - queue.mean()[0], within(closes ? 1e-4 : 0.02));
      }
    }
  }

  private static boolean touchesThreeQueues(Network network) {
    List<Branch> branches = new ArrayList<>();
    Branches.forEach(Fixtures.compile(network.yaml()).process(), Reading.RANDOM, branches::add);
    return branches.stream().anyMatch(branch -> branch.queues().length > 2);
  }
}
