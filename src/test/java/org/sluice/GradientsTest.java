package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sluice.internal.methods.Tangent;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Gradients;
import org.sluice.internal.study.ParametricModel;

/** The derivatives that the equations give, against the differences of whole runs. */
class GradientsTest {
  private static final List<String> NAMES = List.of("x", "y");
  private static final double STEP = 2e-3;

  /** Whether the equations gave the derivatives. If they did, those are checked. */
  private static boolean agree(String yaml, MethodId method, String... measures) {
    ParametricModel model = Fixtures.parametric("parameters: {x: 1, y: 1, twice: 2 * y}\n" + yaml);
    if (!Solvers.supports(method, model.compile())) {
      return false;
    }
    Request request =
        Fixtures.request(Options.defaults().rtol(1e-10).atol(1e-12))
            .single(method, Request.Detail.EVERYTHING);
    Analysis run = Analysis.of(model.compile(), request);
    List<Statistic> statistics =
        IntStream.range(0, run.size())
            .boxed()
            .flatMap(k -> Stream.of(measures).map(name -> Statistic.ofQueue(k, name)))
            .toList();
    Gradients gradients = new Gradients(model, NAMES, run);
    Tangent tangent = gradients.at(statistics, DoubleStream.empty(), false).orElse(null);
    if (tangent == null || !gradients.covers(0)) {
      return false;
    }
    for (int p = 0; p < NAMES.size() && gradients.covers(p); p++) {
      Trajectory above =
          Analysis.of(model.compile(NAMES.get(p), 1 + STEP), request).best().trajectory();
      Trajectory below =
          Analysis.of(model.compile(NAMES.get(p), 1 - STEP), request).best().trajectory();
      for (Statistic statistic : statistics) {
        double difference = (statistic.in(above) - statistic.in(below)) / (2 * STEP);
        double size = Math.abs(difference) + Math.abs(statistic.in(above)) + 0.01;
        assertThat(gradients.of(statistic, tangent)[p])
            .as("%s by %s, by %s, of%n%s", statistic, NAMES.get(p), method, yaml)
            .isCloseTo(difference, within(0.01 * size));
      }
    }
    return true;
  }

  @ParameterizedTest
  @EnumSource(names = {"FLUID", "MOMENTS"})
  void theChainsPeakOvershootAndThroughputHaveTheirSlopes(MethodId method) {
    String chain =
        """
        until: 30
        queues:
          a: {arrivals: 14 * sqrt(x), service: 5 * twice, next: b}
          b: {service: 10, next: {c: 1.9 * y / (x + y)}}
          c: {service: 10 / x}
        signals: [{from: c, to: a, p: 0.9 * y}]
        """;
    assertThat(agree(chain, method, "peak", "final", "throughput", "removal")).isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"FLUID", "MOMENTS"})
  void randomMixesOfFeaturesHaveTheirSlopes(MethodId method) {
    long[] seeds = Fixtures.seeds(0, 60).asLongStream().toArray();
    long checked =
        LongStream.of(seeds)
            .mapToObj(RandomNetworks::mixed)
            .map(
                yaml ->
                    yaml.replaceAll("service: '(\\d)'", "service: '$1 * x^2'")
                        .replace(": 0.3}", ": 0.15 * twice}"))
            .filter(yaml -> agree(yaml, method, "final", "throughput", "loss"))
            .count();
    assertThat(checked).isGreaterThan(seeds.length / 3);
  }
}
