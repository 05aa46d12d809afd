package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FluidTest {
  private static final Options FLUID = Fixtures.by(Method.FLUID);

  @Test
  void aTrajectoryEndsAtTheSteadyStateAndIsNeverNegative() {
    for (int seed = 0; seed < 30; seed++) {
      Network network = RandomNetworks.stable(seed, 2 + seed, true, true);
      Run run = network.run(FLUID.until(1e5));
      for (String queue : network.queues()) {
        assertThat(run.queue(queue).finalMean())
            .isCloseTo(
                run.steady().orElseThrow().mean(queue).orElseThrow(), withinPercentage(0.01));
        assertThat(DoubleStream.of(run.queue(queue).mean()).min().orElseThrow()).isNotNegative();
      }
    }
  }

  @Test
  void aCooperativeNetworkKeepsOrderedStartsOrdered() {
    for (int seed = 0; seed < 20; seed++) {
      Network network = RandomNetworks.stable(seed, 3 + seed % 6, false, false);
      assertThat(network.structure().cooperative()).contains(true);
      Run lower = network.run(FLUID);
      Run upper = network.with("extra", 2.5).run(FLUID);
      for (String queue : network.queues()) {
        double[] below = lower.queue(queue).mean();
        double[] above = upper.queue(queue).mean();
        assertThat(IntStream.range(0, below.length)).allMatch(t -> above[t] >= below[t] - 1e-4);
      }
    }
  }

  @Test
  void smoothingMovesTheFluidsOwnRestAndBothAreShown() {
    Run run =
        Network.parse("{until: 200, queues: {a: {arrivals: 1, service: 2, smoothing: 0.25}}}")
            .run(FLUID);
    assertThat(run.queue("a").finalMean()).isCloseTo(0.25, within(1e-5));
    assertThat(run.queue("a").steady().orElseThrow()).isCloseTo(0.25, within(1e-12));
    assertThat(run.steady().orElseThrow().mean("a").orElseThrow()).isCloseTo(1, within(1e-12));
  }

  @Test
  void withNoEndTimeItPicksOneLongEnoughToSettle() {
    Run run =
        Network.parse("queues: {a: {arrivals: 0.9, service: 1, next: b}, b: {service: 500}}")
            .run(FLUID);
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("picked"));
    assertThat(run.queue("a").settlingTime().orElseThrow())
        .isBetween(0.2 * run.times()[200], 0.8 * run.times()[200]);
  }

  @Test
  void aStiffNetworkWithAHubAndRandomEdgesTakesFewStepsToItsSteadyState() {
    int size = 800;
    SplittableRandom random = new SplittableRandom(1);
    double[] rates = random.doubles(size, -1, 5).map(power -> Math.pow(10, power)).toArray();
    NetworkBuilder builder =
        Network.builder()
            .queue(
                "hub",
                hub -> IntStream.range(0, size).forEach(i -> hub.service(1e5).next("q" + i, 1e-7)));
    IntStream.range(0, size)
        .forEach(
            i ->
                builder.queue(
                    "q" + i,
                    queue -> {
                      queue.arrivals(0.2 * rates[i]).service(rates[i]).next("hub", 0.005);
                      random
                          .ints(0, size)
                          .distinct()
                          .limit(3)
                          .forEach(
                              j -> queue.next("q" + j, 0.1 * Math.min(1, rates[j] / rates[i])));
                    }));
    Network network = builder.build();
    Run run = network.run(FLUID.until(1e5).points(2));
    Object facts = Fixtures.at(Fixtures.json(run.json()), "methods.fluid");
    assertThat((String) Fixtures.at(facts, "stepper")).contains("Rosenbrock");
    assertThat((Double) Fixtures.at(facts, "steps")).isLessThan(3000);
    SteadyState steady = network.steady(Options.defaults().solver("fourneau"));
    List<String> stable =
        network.queues().stream().filter(queue -> steady.mean(queue).isPresent()).toList();
    assertThat(stable).hasSizeGreaterThan(network.queues().size() / 2);
    for (String queue : stable) {
      assertThat(run.queue(queue).finalMean())
          .isCloseTo(steady.mean(queue).orElseThrow(), withinPercentage(0.01));
    }
  }

  @Test
  void aLargeNetworkOfCopiesGivesEachTheAnswerOfOneOnAnyThreadCount(@TempDir Path folder) {
    Fixtures.write(
        folder,
        "q.csv",
        IntStream.range(0, 10_000)
            .mapToObj(i -> "a" + i + ",3,4,9\nb" + i + ",0,5,0\n")
            .collect(Collectors.joining("", "name,arrivals,service,initial\n", "")));
    Fixtures.write(
        folder,
        "r.csv",
        IntStream.range(0, 10_000)
            .mapToObj(i -> "a" + i + ",b" + i + ",1,\nb" + i + ",a" + i + ",0.5,signal\n")
            .collect(Collectors.joining("", "from,to,p,kind\n", "")));
    Network many =
        Network.load(
            Fixtures.write(
                folder, "m.yaml", "{until: 10, tables: {queues: q.csv, routes: r.csv}}"));
    QueueRun one =
        Fixtures.queue(
            "{until: 10, queues: {a: {arrivals: 3, service: 4, initial: 9, next: b}, b: {service:"
                + " 5}}, signals: [{from: b, to: a, p: 0.5}]}",
            "b",
            FLUID);
    QueueRun shared = many.run(FLUID.threads(2)).queue("b9999");
    QueueRun alone = many.run(FLUID.threads(1).queues("b9999")).queue("b9999");
    assertThat(shared.mean())
        .containsExactly(one.mean(), within(2e-5))
        .containsExactly(alone.mean(), within(1e-13));
    assertThat(shared.peak()).isCloseTo(one.peak(), within(2e-5));
    assertThat(alone.total("throughput")).isCloseTo(one.total("throughput"), within(1e-4));
  }
}
