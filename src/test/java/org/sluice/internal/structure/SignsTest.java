package org.sluice.internal.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.NetworkBuilder;
import org.sluice.RandomNetworks;
import org.sluice.Structure;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.ParallelLoop;

class SignsTest {
  private static Stream<String> models() {
    return Stream.of(
            IntStream.range(0, 25)
                .mapToObj(seed -> RandomNetworks.stable(seed, 3 + seed % 5, true, true).yaml()),
            IntStream.range(0, 80)
                .mapToObj(RandomNetworks::mixed)
                .filter(yaml -> Network.parse(yaml).check().refusal(Method.FLUID).isEmpty()),
            Stream.of("loss-network", "supply-and-demand", "predator-prey", "verify-once")
                .map(name -> Network.example(name).yaml()))
        .flatMap(models -> models);
  }

  private static double[] state(Model model, SplittableRandom random) {
    boolean roomy = model.groups().isEmpty();
    return model.queues().stream()
        .mapToDouble(
            queue ->
                queue.bounded()
                    ? queue.capacity() * random.nextDouble(0.02, 0.98)
                    : Math.exp(random.nextDouble(-4, roomy ? 3 : 0)))
        .toArray();
  }

  private static double[][] differences(Drift drift, double[] means) {
    double[][] columns = new double[means.length][means.length];
    double[] behind = new double[means.length];
    for (int j = 0; j < means.length; j++) {
      double[] moved = means.clone();
      moved[j] -= 1e-4;
      drift.evaluate(moved, behind, ParallelLoop.ALONE);
      moved[j] += 2e-4;
      drift.evaluate(moved, columns[j], ParallelLoop.ALONE);
      for (int i = 0; i < means.length; i++) {
        columns[j][i] = (columns[j][i] - behind[i]) / 2e-4;
      }
    }
    return columns;
  }

  @Test
  void theJacobianMatchesDifferencesAndNoSampleContradictsAProof() {
    SplittableRandom random = new SplittableRandom(7);
    Map<Sign, Integer> seen = new EnumMap<>(Sign.class);
    models()
        .forEach(
            yaml -> {
              Compiled compiled = Fixtures.compile(yaml);
              Signs signs = Signs.of(compiled, 1);
              signs.edges().forEach(edge -> seen.merge(edge.sign(), 1, Integer::sum));
              Drift drift = new Drift(compiled.fluidTerms());
              Jacobian jacobian = new Jacobian(drift);
              for (int sample = 0; sample < 10; sample++) {
                double[] means = state(compiled.model(), random);
                double[][] columns = differences(drift, means);
                double[] excess = new double[means.length];
                jacobian
                    .at(means)
                    .forEach(
                        (i, j, value) -> {
                          assertThat(value)
                              .as(yaml)
                              .isCloseTo(columns[j][i], within(1e-5 * (1 + Math.abs(value))));
                          excess[j] += i == j ? value : Math.abs(value);
                          Sign sign =
                              i == j
                                  ? Sign.UNKNOWN
                                  : signs.edges().stream()
                                      .filter(edge -> edge.from() == j && edge.to() == i)
                                      .map(Edge::sign)
                                      .findFirst()
                                      .orElse(Sign.NONE);
                          assertThat(value)
                              .as(yaml)
                              .isBetween(
                                  sign == Sign.NONE || sign == Sign.POSITIVE ? -1e-6 : -1e9,
                                  sign == Sign.NONE || sign == Sign.NEGATIVE ? 1e-6 : 1e9);
                        });
                assertThat(
                        Boolean.TRUE.equals(signs.nonExpansive())
                            && DoubleStream.of(excess).anyMatch(sum -> sum > 1e-6))
                    .as(yaml)
                    .isFalse();
              }
            });
    assertThat(seen).containsKeys(Sign.POSITIVE, Sign.NEGATIVE, Sign.MIXED);
  }

  @Test
  void singleServersWithMovesAreAlwaysDecided() {
    for (int seed = 0; seed < 100; seed++) {
      assertThat(
              Signs.of(
                      Fixtures.compile(
                          RandomNetworks.stable(seed, 3 + seed % 3, true, true).yaml()),
                      1)
                  .edges())
          .isNotEmpty()
          .noneMatch(edge -> edge.sign() == Sign.UNKNOWN);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.3 | 0.3 | {}       | +
          0.3 | 0.4 | {}       | mixed
          0   | 0.4 | {}       | -
          0.2 | 0.4 | {b: 0.5} | +
          0.1 | 0.4 | {b: 0.5} | mixed
          """)
  void anEdgeHasItsExactSign(double customers, double signals, String move, String sign) {
    assertThat(
            Network.parse(
                    "{queues: {a: {arrivals: 1, service: 3, next: {b: "
                        + customers
                        + "}}, b: {service: 1}}, signals: [{from: a, to: b, p: "
                        + signals
                        + ", move: "
                        + move
                        + "}]}")
                .structure()
                .sign("a", "b"))
        .isEqualTo(sign);
  }

  @Test
  void anInhibitedChainIsCompetitiveAfterAFlipOnlyForAnOddLength() {
    for (int size = 2; size <= 7; size++) {
      int last = size - 1;
      NetworkBuilder builder =
          Network.builder()
              .signal(signal -> signal.set("from", "q" + last).set("to", "q0").set("p", 1));
      IntStream.range(0, size)
          .forEach(
              i ->
                  builder.queue(
                      "q" + i,
                      queue ->
                          queue
                              .arrivals(i == 0 ? 1 : 0)
                              .service(2)
                              .set("next", i < last ? Map.of("q" + (i + 1), 1) : Map.of())));
      Structure structure = builder.build().structure();
      assertThat(structure.cooperativeAfterFlip()).contains(false);
      assertThat(structure.competitiveAfterFlip()).contains(size % 2 == 1);
    }
  }

  /** The Jacobian of a line of queues is similar to a symmetric matrix. */
  @Test
  void noOscillationIsInvented() {
    assertThat(
            Network.parse(
                    """
                    queues:
                      a: {arrivals: 0.2, service: 3, next: {b: 0.1}}
                      b: {arrivals: 0.2, service: 2, next: {c: 0.3, a: 0.2}}
                      c: {arrivals: 0.5, service: 3, next: {b: 0.2}}
                    """)
                .structure()
                .eigenvalues())
        .hasSize(3)
        .allMatch(value -> value[1] == 0);
  }

  @Test
  void aSlowModeIsNotMistakenForConservation() {
    assertThat(
            Network.parse(
                    "{queues: {a: {arrivals: 0.99, service: 1}, b: {arrivals: 500}}, signals: [{to:"
                        + " b, rate: 20000}]}")
                .structure()
                .globallyStable())
        .contains(true);
    assertThat(Network.example("closed-loop").structure().globallyStable()).contains(false);
  }

  @Test
  void latenessIsADelayedEdgeWithItsSign() {
    Map.of("siphon", Sign.NEGATIVE, "retry-storm", Sign.POSITIVE)
        .forEach(
            (name, sign) -> {
              assertThat(Signs.of(Fixtures.compile(Network.example(name).yaml()), 1).edges())
                  .containsExactly(new Edge(0, 0, sign, true));
              assertThat(Network.example(name).structure().globallyStable()).contains(false);
            });
  }

  /**
   * A ring of equal queues has the eigenvalues {@code mu (1 - rho)^2 (p w - 1)}, for w each root of
   * unity.
   */
  @ParameterizedTest
  @ValueSource(ints = {6, 600})
  void theSlowestEigenvalueOfARingIsItsClosedForm(int size) {
    NetworkBuilder builder = Network.builder();
    IntStream.range(0, size)
        .forEach(
            i ->
                builder.queue(
                    "q" + i,
                    queue -> queue.arrivals(0.01).service(2).next("q" + (i + 1) % size, 0.99)));
    assertThat(builder.build().structure().eigenvalues().get(0))
        .containsExactly(new double[] {-0.005, 0}, within(1e-9));
  }
}
