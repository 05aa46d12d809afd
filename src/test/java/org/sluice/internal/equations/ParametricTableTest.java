package org.sluice.internal.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.RandomNetworks;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.util.ParallelLoop;

/** A table that is bound late must be the one that compiling afresh would give. */
class ParametricTableTest {
  private static final List<String> NAMES = List.of("x", "y");

  private static ParametricModel model(String yaml) {
    return new ParametricModel(
        new ModelSource(
            "model",
            "parameters: {x: 1, y: 1, z: 2, twice: 2 * y}\n" + yaml,
            Folder.beside(Path.of("model"))),
        Map.of("x", 1.0, "y", 1.0));
  }

  private static Compiled at(ParametricModel model, double x, double y) {
    return model.with(Map.of("x", x, "y", y)).compile();
  }

  private static double[] drift(TermTable table) {
    double[] means = new SplittableRandom(1).doubles(table.model().size(), 0.1, 0.9).toArray();
    double[] out = new double[means.length];
    new Drift(table).evaluate(means, out, ParallelLoop.ALONE);
    return out;
  }

  /** Random mixes of features, whose service rates and routings have parameters in them. */
  static Stream<String> models() {
    return Fixtures.seeds(0, 100)
        .mapToObj(RandomNetworks::constant)
        .map(
            yaml ->
                yaml.replaceAll("service: '(\\d)'", "service: '$1 * x^2 / z'")
                    .replace(": 0.3}", ": 0.15 * twice}"))
        .filter(yaml -> Solvers.supports(MethodId.FLUID, model(yaml).compile()));
  }

  @Test
  void mostRandomModelsCanBeBoundLateAndThenHaveTheDriftOfAFreshCompilation() {
    List<ParametricModel> all = models().map(ParametricTableTest::model).toList();
    List<ParametricModel> late =
        all.stream().filter(model -> model.family(NAMES).isPresent()).toList();
    assertThat(late).hasSizeGreaterThan(all.size() / 2);
    for (ParametricModel model : late) {
      Compiled fresh = at(model, 1.7, 0.6);
      TermTable bound = model.family(NAMES).orElseThrow().bind(1.7, 0.6);
      assertThat(drift(new Compiled(fresh.model(), bound).fluidTerms()))
          .as(model.source().text())
          .containsExactly(drift(fresh.fluidTerms()), within(1e-12));
      assertThat(bound).isNotNull();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "queues: {a: {arrivals: x, service: 9, servers: x}}",
        "queues: {a: {arrivals: x, service: 9, capacity: twice}}",
        "queues: {a: {arrivals: x, service: 9 + x * sin(t)}}",
        "queues: {a: {arrivals: 1, service: 9, initial: x}}",
        "queues: {a: {arrivals: x - 1, service: 9}}",
        "queues: {a: {arrivals: x, service_time: {gamma: {mean: 0.1, cv: x}}}}",
        "queues: {a: {arrivals: x, service: 9}}\nuntil: 5 * y",
        "queues: {a: {arrivals: x, service: 9}}\n"
            + "signals: [{to: a, rate: 1, batch: {1: x / 2, 2: 1 - x / 2}}]"
      })
  void aParameterThatSetsMoreThanCoefficientsIsNotBoundLate(String yaml) {
    assertThat(model(yaml).family(NAMES)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          arrivals: x | 0
          arrivals: x | -1
          arrivals: 1, next: {b: x / 2} | 2
          arrivals: 1, next: {b: x / 2} | 3
          arrivals: 1, next: {b: x / 2, c: 0.5} | 0.5
          """)
  void aPointOfAnotherShapeIsNotBound(String keys, double x) {
    ParametricModel model =
        model("queues: {a: {service: 9, " + keys + "}, b: {service: y}, c: {service: 1}}");
    assertThat(model.family(NAMES).orElseThrow().bind(x, 1)).isNull();
    assertThat(model.family(NAMES).orElseThrow().bind(1, 2)).isNotNull();
  }
}
