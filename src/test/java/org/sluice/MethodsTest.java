package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MethodsTest {
  private static final List<Method> ALL = List.of(Method.values());

  @Test
  void eachRungOfTheLadderIsCloserToTheChain() {
    Run run =
        Network.example("three-tier")
            .run(
                Fixtures.by(
                        Method.FLUID,
                        Method.CORRECTED,
                        Method.MOMENTS,
                        Method.MARGINAL,
                        Method.PAIR,
                        Method.EXACT)
                    .rtol(1e-4)
                    .fitCorrection());
    assertThat(run.methods().get(0)).isEqualTo(Method.EXACT);
    // With its covariances marginal is about as good as pair, so the two share a rung.
    for (Method method : List.of(Method.MARGINAL, Method.PAIR)) {
      assertThat(run.distance(method)).isLessThan(0.015).isLessThan(run.distance(Method.MOMENTS));
    }
    assertThat(run.distance(Method.MOMENTS)).isLessThan(run.distance(Method.FLUID));
    assertThat(run.distance(Method.CORRECTED)).isLessThan(run.distance(Method.FLUID));
    assertThat((Double) Fixtures.at(Fixtures.json(run.json()), "methods.exact.lost_probability"))
        .isBetween(1e-12, 1e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"triggers", "adders", "siphon", "outage"})
  void oneSeedGivesTheSameNumbersOnAnyThreadCount(String name) {
    Options options =
        Fixtures.by(Method.SIMULATION).runs(name.equals("adders") ? 2100 : 60).seed(9).until(15);
    Function<Options, String> numbers =
        chosen -> Network.example(name).run(chosen).json().replaceAll("\"seconds\":[^,]*", "");
    assertThat(numbers.apply(options.threads(3)))
        .isEqualTo(numbers.apply(options.threads(1)))
        .isNotEqualTo(numbers.apply(options.seed(10)).replace("\"seed\":10", "\"seed\":9"));
  }

  @Test
  void aSaturatedQueueGrowsAtItsRateInEveryMethod() {
    Run run =
        Network.parse(
                "{until: 60, queues: {a: {arrivals: 6, service: 2, next: {b: 0.5}}, b: {service:"
                    + " 4}}}")
            .run(Fixtures.by(Method.values()).runs(2000).points(3));
    for (Method method : ALL) {
      double[] mean = run.queue("a", method).mean();
      assertThat((mean[2] - mean[1]) / 30).as("%s", method).isCloseTo(4, within(0.05));
      assertThat(run.queue("a", method).overshoot()).isEmpty();
    }
  }

  @Test
  void startingSteadyStaysThereUntilTheRatesChange() {
    Run run =
        Network.parse(
                "{start: steady, until: 10, queues: {a: {arrivals: 1 + step(5), service: 3, next:"
                    + " b}, b: {service: 4}}}")
            .run(Fixtures.by(Method.values()).runs(20_000).points(5));
    for (Method method : ALL) {
      assertThat(Arrays.copyOf(run.queue("a", method).mean(), 3))
          .as("%s", method)
          .containsExactly(
              new double[] {0.5, 0.5, 0.5}, within(method == Method.SIMULATION ? 0.03 : 1e-4));
      assertThat(run.queue("a", method).finalMean()).isGreaterThan(1.2);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{a: {arrivals: 3, service: 2, capacity: 4, next: b}, b: {service: 3, initial: 9}}",
        "{a: {service: 2, initial: 6, next: b}, b: {service: 3, next: a}}"
      })
  @Tag("slow")
  void startingSteadyWorksWithoutAnOpenProductForm(String queues) {
    Network network = Network.parse("{start: steady, until: 6, queues: " + queues + "}");
    double rest =
        Fixtures.queue("queues: " + queues, "b", Fixtures.by(Method.EXACT).until(200)).finalMean();
    Run run = network.run(Fixtures.by(Fixtures.supporting(network)).runs(5000).points(3));
    assertThat(run.methods())
        .contains(Method.FLUID, Method.MARGINAL, Method.PAIR, Method.EXACT, Method.SIMULATION);
    for (Method method : run.methods()) {
      assertThat(run.queue("b", method).finalMean())
          .as("%s", method)
          .isCloseTo(
              run.queue("b", method).mean()[0], within(method == Method.SIMULATION ? 0.15 : 1e-3));
    }
    assertThat(run.queue("b", Method.EXACT).mean()[0]).isCloseTo(rest, within(1e-3));
    assertThat(run.queue("b", Method.EXACT).steady().orElseThrow()).isCloseTo(rest, within(1e-3));
    assertThat(run.queue("b", Method.SIMULATION).mean()[0]).isCloseTo(rest, within(0.12));
  }

  @Test
  void percentilesAndDelayOfOneServerAreItsClosedForms() {
    Run run =
        Network.parse("{start: steady, until: 1, queues: {a: {arrivals: 3, service: 4}}}")
            .run(
                Fixtures.by(Method.MARGINAL, Method.PAIR, Method.EXACT, Method.SIMULATION)
                    .runs(50_000)
                    .points(2));
    for (Method method : run.methods()) {
      QueueRun queue = run.queue("a", method);
      assertThat(queue.series("p95")[1]).isEqualTo(Math.ceil(Math.log(0.05) / Math.log(0.75)) - 1);
      assertThat(queue.series("sd")[1]).isCloseTo(Math.sqrt(0.75) / 0.25, withinPercentage(2));
      assertThat(queue.series("delay")[1]).isCloseTo(1, withinPercentage(2));
    }
  }
}
