package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.internal.report.text.BasisWording;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

class SteadyStateTest {
  private static final String BY_CHAIN = "the Markov chain itself";
  private static final List<String> SOLVERS = List.of("newton", "fixed-point", "fourneau");

  private static double mean(SteadyState steady, String queue) {
    return steady.mean(queue).orElseThrow();
  }

  private static SteadyState exact(Network network) {
    SteadyState steady = network.steady();
    assertThat(steady.exact()).as(steady.basis()).isTrue();
    assertThat(steady.basis()).doesNotContain(BY_CHAIN);
    return steady;
  }

  private static void solversAgree(Network network) {
    SteadyState auto = exact(network);
    for (String solver : SOLVERS) {
      SteadyState other = network.steady(Options.defaults().solver(solver));
      network
          .queues()
          .forEach(
              queue ->
                  assertThat(other.busy(queue))
                      .as(solver)
                      .isCloseTo(auto.busy(queue), within(1e-11)));
    }
  }

  private interface Share {
    double of(int from, int to);
  }

  /**
   * A random stochastic matrix of Nesti's chapter 5, split into customers and signals; the diagonal
   * leaves.
   */
  private static Network nesti(
      double diagonal,
      Share customers,
      double service,
      IntToDoubleFunction arrivals,
      IntToDoubleFunction signals) {
    SplittableRandom random = new SplittableRandom(5);
    NetworkBuilder builder = Network.builder();
    IntStream.range(0, 10)
        .forEach(
            i ->
                builder
                    .signal(
                        signal -> signal.set("to", "q" + i).set("rate", signals.applyAsDouble(i)))
                    .queue(
                        "q" + i,
                        queue -> {
                          double[] row = random.doubles(10).toArray();
                          row[i] *= diagonal;
                          queue.arrivals(arrivals.applyAsDouble(i)).service(service);
                          IntStream.range(0, 10)
                              .filter(j -> j != i)
                              .forEach(
                                  j -> {
                                    double p = row[j] / Doubles.sum(row);
                                    queue.next("q" + j, p * customers.of(i, j));
                                    builder.signal(
                                        signal ->
                                            signal
                                                .set("from", "q" + i)
                                                .set("to", "q" + j)
                                                .set("p", p * (1 - customers.of(i, j))));
                                  });
                        }));
    return builder.build();
  }

  @Test
  void newtonNeedsAtMostSixIterationsOnTheSettingsOfNestisTable() {
    int stable = 0;
    for (double x : new double[] {0.05, 0.5, 0.95}) {
      for (double h : new double[] {1, 100}) {
        for (double k : new double[] {0.01, 1, 100}) {
          Network network = nesti(1, (i, j) -> x, h, i -> 1, i -> k);
          if (network.steady().stable()) {
            stable++;
            solversAgree(network);
            assertThat(network.steady(Options.defaults().solver("newton")).convergence().length)
                .isLessThanOrEqualTo(6);
          }
        }
      }
    }
    assertThat(stable).isGreaterThanOrEqualTo(15);
  }

  @Test
  void theSolversAgreeOnNestisAlmostTriangularAndTridiagonalFamilies() {
    for (double k : new double[] {1, 100}) {
      solversAgree(
          nesti(
              1,
              (i, j) -> (j < i) != (Math.abs(i - j) == 9) ? 1 : 0,
              1,
              i -> (i + 1) / 10.0,
              i -> k * (10 - i) / 10));
    }
    for (double y : new double[] {1000, 1, 0.001}) {
      solversAgree(nesti(y, (i, j) -> Math.abs(i - j) == 1 ? 0 : 1, 100, i -> 1, i -> 1));
    }
  }

  @Test
  void theSolversAgreeOnRandomNetworks() {
    IntStream.range(0, 30)
        .forEach(seed -> solversAgree(RandomNetworks.stable(seed, 2 + 3 * seed, true, false)));
  }

  @Test
  void saturationLeavesTheRestSolvedEvenWhenItIsNotConnected() {
    SteadyState steady =
        exact(
            Network.parse(
                """
                queues: {a: {arrivals: 3, service: 2, next: {b: 0.5}}, b: {service: 1, servers: 2}, c: {arrivals: 1, service: 1}, d: {}, e: {arrivals: 1, service: 1}, f: {service: 4}}
                signals: [{to: e, rate: 1, move: f}]
                """));
    assertThat(steady.growth("a")).isCloseTo(1, within(1e-9));
    assertThat(steady.saturated("c")).as("a load of exactly 1").isTrue();
    assertThat(
            List.of("b", "d", "e", "f").stream()
                .mapToDouble(queue -> mean(steady, queue))
                .toArray())
        .containsExactly(new double[] {4.0 / 3, 0, 1, 1.0 / 7}, within(1e-9));
  }

  @Test
  void tenThousandServersGiveErlangsFormula() {
    double blocked = 1;
    for (int n = 1; n <= 10_000; n++) {
      blocked = 9950 * blocked / (n + 9950 * blocked);
    }
    double waits = blocked / (1 - 0.995 * (1 - blocked));
    assertThat(
            mean(
                exact(Network.parse("queues: {a: {arrivals: 9950, service: 1, servers: 10000}}")),
                "a"))
        .isCloseTo(9950 + waits * 199, within(1e-6));
    assertThat(
            exact(
                    Network.parse(
                        "queues: {a: {arrivals: 9950, service_time: {deterministic: 1}, servers:"
                            + " 10000, capacity: 10000}}"))
                .blocking("a"))
        .isCloseTo(blocked, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{deterministic: 1} | 0",
        "{uniform: [0, 2]} | 0.333333333333",
        "{gamma: {mean: 1, cv: 2}} | 4",
        "{discrete: [[0.5, 0.8], [3, 0.2]]} | 1"
      })
  void aSingleServerGivesThePollaczekKhinchineMean(String distribution, double variability) {
    assertThat(
            mean(
                exact(
                    Network.parse(
                        "queues: {a: {arrivals: 0.8, service_time: " + distribution + "}}")),
                "a"))
        .isCloseTo(0.8 + 0.64 * (1 + variability) / 0.4, within(1e-9));
  }

  @Test
  void aClosedNetworkOfAThousandCustomersMatchesMeanValueAnalysis() {
    double[] rates = new SplittableRandom(3).doubles(20, 1, 1.2).toArray();
    rates[0] = 0.002;
    NetworkBuilder builder = Network.builder();
    IntStream.range(0, 20)
        .forEach(
            i ->
                builder.queue(
                    "q" + i,
                    queue ->
                        queue
                            .service(rates[i])
                            .initial(i == 3 ? 1000 : 0)
                            .set("servers", i == 0 ? "infinite" : "1")
                            .next("q" + (i + 1) % 20, 1)));
    double[] lengths = new double[20];
    double throughput = 0;
    for (int population = 1; population <= 1000; population++) {
      double[] stays =
          IntStream.range(0, 20)
              .mapToDouble(i -> (i == 0 ? 1 : 1 + lengths[i]) / rates[i])
              .toArray();
      throughput = population / Doubles.sum(stays);
      for (int i = 0; i < 20; i++) {
        lengths[i] = throughput * stays[i];
      }
    }
    SteadyState steady = exact(builder.build());
    assertThat(IntStream.range(0, 20).mapToDouble(i -> mean(steady, "q" + i)).toArray())
        .containsExactly(lengths, within(1e-6));
    assertThat(steady.throughput("q7")).isCloseTo(throughput, within(1e-9));
  }

  @Test
  void aLossNetworkBlocksAsItsListedStatesSay() {
    double all = 0;
    double voice = 0;
    double video = 0;
    for (int calls = 0; calls <= 8; calls++) {
      for (int streams = 0; streams <= 3 && calls + 2 * streams <= 8; streams++) {
        double weight =
            Math.pow(3, calls)
                * Math.pow(2, streams)
                / Math.exp(
                    org.hipparchus.special.Gamma.logGamma(calls + 1)
                        + org.hipparchus.special.Gamma.logGamma(streams + 1));
        all += weight;
        voice += calls + 2 * streams == 8 ? weight : 0;
        video += calls + 2 * streams > 6 || streams == 3 ? weight : 0;
      }
    }
    SteadyState steady = exact(Network.example("loss-network"));
    assertThat(steady.transitionBlocking("connect_voice")).isCloseTo(voice / all, within(1e-10));
    assertThat(steady.transitionBlocking("connect_video")).isCloseTo(video / all, within(1e-10));
  }

  /** An open class at a shared station sees the closed ones as extra customers (BCMP). */
  @Test
  @Tag("slow")
  void openAndClosedClassesShareAStation() {
    String yaml =
        """
        queues: {a: {arrivals: 0.6, service: 1}, d: {arrivals: 0.6, service: 2}, b: {initial: 100, service: 1, next: c}, c: {service: 1, next: b}}
        groups: {g: {queues: [a, b, d], servers: 1}}
        """;
    SteadyState steady = exact(Network.parse(yaml));
    assertThat(mean(steady, "a")).isCloseTo(0.6 / 0.1 * (1 + mean(steady, "b")), within(1e-6));
    assertThat(steady.throughput("d")).isCloseTo(0.6, within(1e-9));
    SteadyState overloaded =
        Network.parse(yaml.replace("0.6, service: 1", "2, service: 1"))
            .steady(Fixtures.by(Method.FLUID));
    assertThat(overloaded.saturated("a")).isTrue();
    assertThat(mean(overloaded, "b")).isCloseTo(100, within(1e-4));
  }

  @Test
  void aStationAtExactlyItsCapacitySaturates() {
    SteadyState steady =
        Network.parse(
                "{queues: {a: {arrivals: 0.3, service: 1}, b: {arrivals: 1.4, service: 2}}, groups:"
                    + " {g: {queues: [a, b], servers: 1}}}")
            .steady();
    assertThat(steady.regime()).isEqualTo("saturated");
    assertThat(steady.throughput("a")).isCloseTo(0.3, within(1e-5));
  }

  @Test
  void classesThatShareCircuitsBlockAsErlangSays() {
    double blocked = 1;
    for (int n = 1; n <= 200; n++) {
      blocked = 180 * blocked / (n + 180 * blocked);
    }
    NetworkBuilder builder =
        Network.builder()
            .group(
                "g",
                group ->
                    group.set("queues", List.of("q80", "q60", "q40", "q0")).set("capacity", 200));
    IntStream.of(80, 60, 40, 0)
        .forEach(
            load ->
                builder.queue(
                    "q" + load,
                    queue -> queue.arrivals(load).service(1).set("servers", "infinite")));
    SteadyState steady = exact(builder.build());
    assertThat(steady.blocking("q40")).isCloseTo(blocked, within(1e-9));
    assertThat(mean(steady, "q80")).isCloseTo(80 * (1 - blocked), within(1e-7));
  }

  @Test
  void overlappingGroupsGiveTheTruncatedProduct() {
    SteadyState steady =
        exact(
            Network.parse(
                """
                queues: {a: {arrivals: 1, service: 1}, b: {arrivals: 2, service: 1}, c: {arrivals: 3, service: 1}}
                groups: {left: {queues: [a, b], capacity: 1}, right: {queues: [b, c], capacity: 1}}
                """));
    assertThat(Stream.of("a", "b", "c").mapToDouble(queue -> mean(steady, queue)).toArray())
        .containsExactly(new double[] {0.4, 0.2, 0.6}, within(1e-8));
  }

  @Test
  void aCapacityThatAClosedNetworkCannotPassChangesNothing() {
    assertThat(
            mean(
                exact(
                    Network.parse(
                        "queues: {a: {initial: 10, service: 1, next: b, capacity: 10}, b: {service:"
                            + " 1, next: a}}")),
                "a"))
        .isCloseTo(5, within(1e-9));
    assertThat(
            Fixtures.byTheorem("queues: {a: {initial: 5, service: 1, next: b}, b: {capacity: 3}}")
                .exact())
        .isFalse();
  }

  @Test
  @Tag("slow")
  void northcotesClosedFormsHold() {
    SteadyState supply =
        exact(
            Network.parse(
                "{queues: {s: {arrivals: 2 * 0.3, floor: -3}, d: {arrivals: 2 * 0.7, service: 5}},"
                    + " signals: [{from: d, to: s, p: 1}]}"));
    assertThat(new double[] {supply.busy("s"), supply.busy("d"), mean(supply, "s")})
        .as("3.4")
        .containsExactly(new double[] {0.3 / 0.7, 2 * 0.7 / 5, 0.3 / 0.4 - 3}, within(1e-10));
    // With speed n / (n + 1) the weights are (n + 1) x^n, whose mean is 2 x / (1 - x).
    SteadyState prey = exact(Network.example("predator-prey").with("diet", 0.3));
    Map.of("fox", 1.0 / 6, "hare", 0.2 / 0.3, "vole", 0.2 / 0.7)
        .forEach(
            (queue, x) ->
                assertThat(mean(prey, queue)).as("3.5").isCloseTo(2 * x / (1 - x), within(1e-9)));
    assertThat(Network.example("predator-prey").with("diet", 0.15).steady().saturated("hare"))
        .isTrue();
    SteadyState net = exact(Network.example("forced-firing").with("alpha", 0.8).with("beta", 0.1));
    assertThat(Stream.of("p1", "p2", "p3", "p4").mapToDouble(net::busy).toArray())
        .as("5.18")
        .containsExactly(new double[] {0.8 / 2, 0.2 / (0.8 * 0.9), 0.08 / 0.2, 0.2}, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          queues: {a: {arrivals: 1, service: 2, capacity: 3, next: b}, b: {service: 2}} | 'a' has a capacity
          {queues: {a: {arrivals: 1, service: 2, servers: 2}}, signals: [{to: a, rate: 1}]} | signals reach 'a'
          queues: {a: {arrivals: 1, service: 2, abandon: 1, next: b}, b: {service: 2}} | routes those who abandon
          queues: {a: {arrivals: 1, servers: 2, service_time: {deterministic: 1}}} | not exponential
          {queues: {a: {arrivals: 1}}, transitions: {t: {take: {a: 2}, rate: 3}}} | release-deposit condition
          {queues: {a: {arrivals: 1, service: 4}}, transitions: {t: {take: {a: 2}, rate: 3}, u: {rate: 1, outcomes: [{put: {a: 2}}]}}} | rank condition
          {queues: {a: {}}, transitions: {t: {take: {a: 2}, rate: 3}, u: {rate: 1, outcomes: [{put: {a: 2}}]}}} | can reach
          """)
  void whatBreaksTheProductFormIsNamed(String yaml, String reason) {
    Steady steady = Fixtures.byTheorem(yaml);
    assertThat(steady.exact()).isFalse();
    assertThat(BasisWording.of(steady.basis())).contains(reason);
  }

  @Test
  @Tag("slow")
  void wheneverItSaysExactItIsTheChainsStationaryMean() {
    int exact = 0;
    int chains = 0;
    for (int seed = 0; seed < 240; seed++) {
      Network network = Network.parse(RandomNetworks.constant(seed));
      SteadyState steady = network.steady();
      boolean byTheorem = !steady.basis().contains(BY_CHAIN);
      if (steady.exact()) {
        exact += byTheorem ? 1 : 0;
        chains += byTheorem ? 0 : 1;
        Run run =
            network.run(Fixtures.by(Method.EXACT, Method.FLUID).until(25).points(2).threads(1));
        for (String name : network.queues()) {
          QueueRun chain = run.queue(name, Method.EXACT);
          assertThat(chain.finalMean())
              .as(network.yaml())
              .isCloseTo(mean(steady, name), within(2e-5));
          assertThat(chain.series("throughput")[1])
              .as(network.yaml())
              .isCloseTo(steady.throughput(name), within(2e-5));
          if (byTheorem) {
            assertThat(run.queue(name, Method.FLUID).finalMean())
                .as(network.yaml())
                .isCloseTo(mean(steady, name), within(2e-5));
          }
        }
      }
    }
    assertThat(exact).isBetween(30, 100);
    assertThat(chains).isGreaterThan(50);
  }

  /**
   * Lu and Kumar (1991): each station has a load of 0.7, yet the two slow classes, which are never
   * served together, need 1.2.
   */
  @ParameterizedTest
  @ValueSource(strings = {"preemptive", "priority"})
  void prioritiesThatStarveEachOtherAreUnstableFromAnEmptyStart(String order) {
    String yaml =
        """
        until: 20
        queues:
          a: {arrivals: 1, service: 10, next: b}
          b: {service: 1 / 0.6, next: c}
          c: {service: 10, next: d}
          d: {service: 1 / 0.6}
        groups:
          first: {queues: [d, a], servers: 1, order: %s}
          second: {queues: [b, c], servers: 1, order: %s}
        """
            .formatted(order, order);
    SteadyState steady =
        Network.parse(yaml).run(Fixtures.by(Method.SIMULATION).runs(4)).steady().orElseThrow();
    assertThat(steady.regime()).isEqualTo("saturated");
  }

  /** Pollaczek and Khinchine give 2.4 for the first queue. Nobody waits at the second. */
  @Test
  void aSteadyStartBehindFixedServicesHasTheirSteadyMeans() {
    Run run =
        Network.parse(
                "{until: 5, start: steady, queues: {a: {arrivals: 0.8, service_time:"
                    + " {deterministic: 1}, next: b}, b: {service_time: {deterministic: 1}}}}")
            .run(Fixtures.by(Method.SIMULATION).runs(8000));
    assertThat(run.queue("a").mean()[0]).isCloseTo(2.4, within(0.09));
    assertThat(run.queue("b").mean()[0]).isCloseTo(0.8, within(0.04));
  }

  /**
   * The second queue all but never blocks, so the first is M/D/1, whose mean is 0.75 at this load.
   */
  @Test
  void whereNoTheoremHoldsTheMeansAreMeasuredWithinTheirError() {
    SteadyState steady =
        Network.parse(
                "queues: {a: {arrivals: 0.5, service_time: {deterministic: 1}, next: b}, b:"
                    + " {service: 1000, capacity: 5, when_full: block}}")
            .steady();
    assertThat(steady.accuracy().error().orElseThrow()).isLessThan(0.02);
    assertThat(steady.mean("a").orElseThrow())
        .isCloseTo(0.75, within(steady.accuracy().error().orElseThrow()));
  }
}
