package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sluice.Fixtures.by;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.error.InputException;

/** Comparisons, bounds, equilibria and their branches, against closed forms and sampled runs. */
class DynamicsTest {
  private static final Options FLUID = by(Method.FLUID);

  /** No run at values drawn from the ranges, or at their ends, may leave the bounds. */
  private static void assertEncloses(Network network, Map<String, double[]> ranges, long seed) {
    Bounds bounds = network.bounds(FLUID.points(41), ranges);
    SplittableRandom random = new SplittableRandom(seed);
    for (int sample = 0; sample < 8; sample++) {
      Map<String, Double> values = new TreeMap<>();
      new TreeMap<>(ranges)
          .forEach(
              (name, ends) ->
                  values.put(
                      name,
                      random.nextInt(3) == 0
                          ? ends[random.nextInt(2)]
                          : random.nextDouble(ends[0], ends[1])));
      Run run = network.with(values).run(FLUID.points(41).rtol(1e-9).atol(1e-11));
      for (String queue : network.queues()) {
        double[] mean = run.queue(queue).mean();
        for (int t = 0; t < mean.length; t++) {
          assertThat(mean[t])
              .as("%s at %s, point %d", queue, values, t)
              .isBetween(bounds.lower(queue)[t], bounds.upper(queue)[t]);
        }
        assertThat(run.queue(queue).peak()).isLessThanOrEqualTo(bounds.peakAtMost(queue));
        assertThat(bounds.peakAtMost(queue)).isLessThan(1.5 * bounds.peakFound(queue) + 0.01);
      }
    }
  }

  static IntStream seeds() {
    return Fixtures.seeds(1, 11);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void boundsEncloseRandomNetworksWithSignals(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = random.nextInt(2, 5);
    StringBuilder queues =
        new StringBuilder("parameters: {load: 1, pace: 1, share: 0.3}\nuntil: 8\nqueues:\n");
    StringBuilder signals = new StringBuilder("signals:\n");
    for (int i = 0; i < size; i++) {
      queues.append(
          String.format(
              Locale.ROOT,
              "  q%d: {arrivals: 'load * %.2f * (1 + pulse(2, 3))', service: %.2f * pace, initial:"
                  + " %d, next: {q%d: 0.7 - share}%s}%n",
              i,
              random.nextDouble(0.3, 2),
              random.nextDouble(1, 3),
              6 * random.nextInt(2),
              (i + 1) % size,
              List.of("", "", ", servers: 3", ", capacity: 7").get(random.nextInt(4))));
      signals.append(
          String.format(
              Locale.ROOT,
              "  - {from: q%d, to: q%d, p: share%s}%n",
              i,
              (i + random.nextInt(1, size)) % size,
              List.of("", ", batch: 2", ", move: {q" + i + ": 0.5}").get(random.nextInt(3))));
    }
    assertEncloses(
        Network.parse(queues.append(signals).toString()),
        Map.of(
            "load",
            new double[] {0.8, 1.3},
            seed % 2 == 0 ? "pace" : "share",
            seed % 2 == 0 ? new double[] {0.9, 1.1} : new double[] {0.2, 0.4}),
        seed);
  }

  @Test
  void boundsEncloseAPeakThatIsWorstInsideTheRange() {
    Network network =
        Network.parse(
            """
            parameters: {x: 1}
            until: 10
            queues: {a: {arrivals: 4 * x * (2 - x), service: 3}}
            """);
    Map<String, double[]> range = Map.of("x", new double[] {0.1, 1.7});
    assertThat(network.bounds(FLUID, range).peakAtMost("a"))
        .isGreaterThan(network.run(FLUID).queue("a").peak());
    assertEncloses(network, range, 1);
  }

  @Test
  void boundsTakeATableThatIsScaledButNotOneThatIsBent() {
    String model =
        """
        parameters: {x: 2}
        until: 6
        queues: {a: {arrivals: {steps: {0: 1, 2: '%s', 4: 5 - x}}, service: 3}}
        """;
    Map<String, double[]> range = Map.of("x", new double[] {0, 4});
    assertEncloses(Network.parse(model.formatted("2 * x")), range, 1);
    assertThatThrownBy(() -> Network.parse(model.formatted("x * (4 - x)")).bounds(FLUID, range))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("other than in proportion");
  }

  @Test
  void boundsEncloseFeedbackAndAMovingPulse() {
    assertEncloses(Network.example("thrashing"), Map.of("load", new double[] {3, 5.5}), 1);
    assertEncloses(
        Network.parse(
            """
            parameters: {down: 3}
            until: 15
            queues:
              api: {arrivals: 4, service: '2 * (1 - pulse(2, 2 + down))', servers: 4, next: db}
              db: {service: 6}
            """),
        Map.of("down", new double[] {1, 4}),
        2);
  }

  /** The throughput is 8 x / (1 + x) / (1 + (x / 12)^2), whose highest value is 5.76, at x = 4. */
  @Test
  void aThrashingDatabaseHasASaddleAndAFold() {
    Network network = Network.example("thrashing");
    PhasePortrait portrait = network.phase(FLUID);
    assertThat(portrait.stable()).containsExactly(true, false);
    for (double x : portrait.equilibria("db")) {
      assertThat(8 * x / (1 + x) / (1 + x * x / 144)).isCloseTo(4, within(1e-7));
    }
    assertThat(network.bifurcation(FLUID, "load", 1, 9).points("fold"))
        .containsExactly(new double[] {5.76}, within(1e-5));
  }

  @Test
  void theBorderPartsThePathsThatRecoverFromThoseThatDoNot() {
    Object found = Fixtures.json(Network.example("thrashing").phase(FLUID).json());
    double[] db =
        Fixtures.numbers(
            ((List<?>) Fixtures.at(found, "border.0")).stream().filter(Objects::nonNull).toList());
    double[] seen =
        Fixtures.numbers(
            ((List<?>) Fixtures.at(found, "border.1")).stream().filter(Objects::nonNull).toList());
    int middle = db.length / 2;
    for (double shift : new double[] {-0.3, 0.3}) {
      double end =
          Fixtures.queue(
                  """
                  until: 300
                  queues: {db: {arrivals: 4, service: 8 / (1 + (seen / 12) ^ 2), initial: %s}}
                  variables: {seen: {initial: %s, rate: (length(db) - seen) / 2}}
                  """
                      .formatted(db[middle] + shift, seen[middle]),
                  "db",
                  FLUID.points(2))
              .mean()[1];
      assertThat(end > 100).isEqualTo(shift > 0);
    }
    assertThat((List<?>) Fixtures.at(found, "nullclines.1.0")).isNotEmpty();
  }

  @Test
  void aClosedLoopKeepsItsCustomersAtItsEquilibrium() {
    Network network = Network.example("closed-loop");
    PhasePortrait portrait = network.phase(FLUID);
    assertThat(network.queues().stream().mapToDouble(queue -> portrait.equilibria(queue)[0]).sum())
        .isCloseTo(20, within(1e-6));
  }

  @Test
  void comparesByWhatTheModelIsJudgedOn() {
    Network network = Network.example("call-centre");
    Map<String, Network> scenarios = new LinkedHashMap<>();
    scenarios.put("now", network);
    scenarios.put("hire", network.with("staff", 30));
    Comparison comparison = Network.compare(FLUID, scenarios);
    assertThat(comparison.ranking()).containsExactly("hire", "now");
    assertThat(Fixtures.at(Fixtures.json(comparison.json()), "criterion")).isEqualTo("lost");
  }

  @Test
  void simulatedScenariosShareTheirRandomNumbersAndNamesStayText(@TempDir Path folder)
      throws IOException {
    Network network = Network.example("inhibition-chain");
    Comparison comparison =
        Network.compare(
            by(Method.SIMULATION).runs(20),
            new TreeMap<>(Map.of("<b>one", network, "two", network)));
    assertThat(comparison.run("<b>one").queue("q1").mean())
        .isEqualTo(comparison.run("two").queue("q1").mean());
    assertThat(comparison.toString()).contains("do equally well");
    comparison.write(folder);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("&lt;b&gt;one")
        .doesNotContain("<b>one");
  }

  /** Around a loop of two queues the gains multiply to p, so the radius is its root. */
  @Test
  void theIteratesCloseInAtTheSpectralRadius() {
    // T(z) = 1 + 0.75 / z rests at z = 1.5, where a is busy half the time and |T'| = 1/3.
    SteadyState steady =
        Network.parse(
                "{queues: {a: {arrivals: 3, service: 4, next: b}, b: {service: 5}},"
                    + " signals: [{from: b, to: a, p: 1}]}")
            .steady(Options.defaults().solver("fourneau"));
    assertThat(steady.spectralRadius().orElseThrow()).isCloseTo(1.0 / 3, within(1e-9));
    double[][] iterates = steady.iterates("a");
    assertThat(iterates[0]).isSorted().hasSizeGreaterThan(5);
    for (int k = 0; k < iterates[0].length; k++) {
      assertThat(0.5).isBetween(iterates[0][k] - 1e-12, iterates[1][k] + 1e-12);
    }
  }

  @Test
  void aRefusalGivesAllItsReasons() {
    assertThatThrownBy(
            () ->
                Network.example("autoscaler")
                    .bounds(FLUID, Map.of("each", new double[] {100, 300})))
        .hasMessageContainingAll("servers that read the state", "the sampled variable 'replicas'");
    Network storm = Network.example("storm");
    assertThatThrownBy(() -> storm.bounds(FLUID, Map.of("load", new double[] {100, 300})))
        .hasMessageContaining("clients");
    assertThatThrownBy(() -> storm.phase(Fixtures.by(Method.SIMULATION)))
        .hasMessageContaining("fluid or moments");
  }

  @Test
  void aPeakThatIsOnlyTheCommonStartDoesNotRankScenarios() {
    Network drain =
        Network.parse(
            "{parameters: {mu: 4}, until: 20, queues: {a: {arrivals: 1, service: mu, initial:"
                + " 9}}}");
    Comparison compared =
        Network.compare(FLUID, new TreeMap<>(Map.of("base", drain, "fast", drain.with("mu", 8))));
    assertThat(compared.ranking()).containsExactly("fast", "base");
    assertThat(compared.summary()).contains("fast is better", "present on average");
  }

  @Test
  void aTieAmongTheLeadersFallsToTheNextMeasure() {
    Network drain =
        Network.parse(
            "{parameters: {mu: 3}, until: 30, queues: {a: {arrivals: 2, service: mu, initial:"
                + " 50}}}");
    Comparison compared =
        Network.compare(
            FLUID,
            new TreeMap<>(
                Map.of("base", drain, "fast", drain.with("mu", 6), "slow", drain.with("mu", 1))));
    assertThat(compared.ranking()).containsExactly("fast", "base", "slow");
    assertThat(compared.summary()).contains("fast is best").doesNotContain("as well", "But");
  }

  @Test
  void aWinnerThatIsStillFillingUpIsDoubted() {
    Network base =
        Network.parse(
            "{parameters: {c: 12, room: 30}, until: 50, queues: {a: {arrivals: 10, service: 1,"
                + " servers: c, capacity: room}}}");
    assertThat(
            Network.compare(
                    FLUID,
                    new TreeMap<>(
                        Map.of("base", base, "long", base.with("room", 500).with("c", 5))))
                .summary()
                .replace('\n', ' '))
        .contains("long is better", "still rising");
  }

  @Test
  void anEpidemicTakesOffAtOneAndItsEmptyStateIsThenASaddle() {
    Network epidemic =
        Network.parse(
            """
            parameters: {beta: 1.5}
            queues:
              a: {arrivals: 'beta * length(a) * max(0, 1 - length(a) / 5000)', service: 1, servers: infinite, initial: 10, next: b}
              b: {service: 2, servers: infinite}
            """);
    assertThat(epidemic.phase(FLUID).stable()).containsExactly(false, true);
    Bifurcation branches = epidemic.bifurcation(FLUID, "beta", 0.2, 3);
    assertThat(branches.points("exchange")).containsExactly(new double[] {1}, within(1e-4));
    assertThat(branches.summary()).containsPattern("0.2 +1 +1 +0\\n");
  }

  @Test
  void aNarrowWindowOfInstabilityIsFoundInAWideRange() {
    Network loop =
        Network.parse(
            """
            parameters: {k: 1}
            queues:
              a: {arrivals: '2000 * k / (1 + (length(c) / 1000)^16.1)', service: k, servers: infinite}
              b: {arrivals: length(a), service: 1, servers: infinite, next: c}
              c: {service: 1, servers: infinite}
            """);
    // Routh and Hurwitz: (s + k)(s + 1)^2 + 8.05 k has roots on the axis at 2 (1 + k)^2 = 8.05 k.
    double root = Math.sqrt(4.05 * 4.05 - 16);
    assertThat(loop.bifurcation(FLUID, "k", 0.01, 100).points("hopf"))
        .containsExactly(new double[] {(4.05 - root) / 4, (4.05 + root) / 4}, within(1e-4));
  }

  @Test
  void aGrowthThatFeedsItselfIsGivenNoRate() {
    for (String servers : List.of("1", "infinite")) {
      assertThat(
              Network.parse(
                      "{until: 5, queues: {a: {arrivals: 2 * length(a), service: 1, initial: 3,"
                          + " servers: "
                          + servers
                          + "}}}")
                  .run(FLUID)
                  .summary())
          .contains("grows ever faster")
          .doesNotContain("grows by");
    }
  }
}
