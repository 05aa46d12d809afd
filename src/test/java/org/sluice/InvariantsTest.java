package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold of every answer, on seeded random models. */
class InvariantsTest {
  private static final Options SIMULATED = Fixtures.by(Method.SIMULATION).threads(1);

  /** On this model they end with a message, as docs/moments.md says, and so give no curve. */
  private static final int MOMENTS_BREAK_DOWN = 58;

  static IntStream seeds() {
    return Fixtures.seeds(0, 60);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void measuresAgreeWithTheirCurveAndWithEachOther(int seed) {
    String yaml =
        seed % 3 == 0
            ? new RandomFeedback(seed).markovian()
            : seed % 3 == 1 ? new RandomHolding(seed, false).yaml() : RandomNetworks.general(seed);
    Network network = Network.parse(yaml);
    Method[] methods =
        Stream.of(Fixtures.supporting(network))
            .filter(List.of(Method.FLUID, Method.MOMENTS, Method.SIMULATION)::contains)
            .filter(method -> method != Method.MOMENTS || seed != MOMENTS_BREAK_DOWN)
            .toArray(Method[]::new);
    Run run =
        network.run(
            Fixtures.by(methods).runs(new int[] {3, 30, 300, 1000}[seed % 4]).until(12).threads(1));
    for (Method method : methods) {
      network
          .queues()
          .forEach(name -> assertConsistent(run.queue(name, method), run.times(), method, name));
    }
  }

  private static void assertConsistent(QueueRun queue, double[] times, Method method, String name) {
    String which = name + " by " + method;
    assertThat(queue.peak())
        .as(which)
        .isGreaterThanOrEqualTo(Math.max(queue.mean()[0], queue.finalMean()) - 1e-9);
    queue
        .eventualPeak()
        .ifPresent(peak -> assertThat(peak).as(which).isGreaterThanOrEqualTo(queue.peak() - 1e-9));
    Stream.of("peak", "peak_time", "final", "arrivals")
        .forEach(
            measure ->
                queue
                    .margin(measure)
                    .ifPresent(margin -> assertThat(margin).as(which).isNotNegative()));
    assertThat(queue.margin("peak")).as(which).isPresent();
    if (queue.settlingTime().isEmpty()) {
      return;
    }
    double steady = queue.steady().orElseThrow();
    double band = 0.05 * Math.max(1, steady);
    if (queue.overshoot().orElse(0) > 0
        && queue.peak() - queue.margin("peak").orElseThrow() > steady + band) {
      assertThat(queue.settlingTime().orElseThrow())
          .as(which)
          .isGreaterThanOrEqualTo(queue.peakTime());
    }
    for (int t = 0; method != Method.SIMULATION && t < times.length; t++) {
      if (times[t] > queue.settlingTime().orElseThrow()) {
        assertThat(queue.mean()[t]).as(which).isCloseTo(steady, within(1.01 * band));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSteadyStateObeysLittlesLawAndConservesCustomers(int seed) {
    double rate = new SplittableRandom(seed).nextDouble(0.4, 0.8);
    String second =
        List.of(
                "service_time: {deterministic: 0.9}",
                "service: 1.2, capacity: 2, when_full: block",
                "service_time: {lognormal: {mean: 1.5, cv: 1.2}}, servers: 2")
            .get(seed % 3);
    SteadyState steady =
        Network.parse(
                "queues: {a: {arrivals: %s, service_time: {uniform: [0.2, 1]}, next: b}, b: {%s}}"
                    .formatted(rate, second))
            .steady(SIMULATED.runs(8));
    double error = steady.accuracy().error().orElseThrow();
    assertThat(error).isLessThan(0.2);
    assertThat(steady.throughput("b")).isCloseTo(rate, within(0.02 * rate));
    assertThat(steady.mean("b").orElseThrow())
        .isCloseTo(
            rate * steady.measure("b", "stay").orElseThrow(),
            within(error * Math.max(1, steady.mean("b").orElseThrow())));
  }

  /**
   * A network whose rates are all multiplied by {@code pace}, whose names begin with {@code q}, and
   * whose second queue has {@code limit}.
   */
  private static Network scaled(int seed, double pace, String q, String limit) {
    SplittableRandom random = new SplittableRandom(seed);
    Function<List<String>, String> pick = choices -> choices.get(random.nextInt(choices.size()));
    String yaml =
        """
        parameters: {pace: %s}
        until: 40 / pace
        queues:
          Q1: {arrivals: %s * pace, service: 2 * pace, initial: %s, next: Q2}
          Q2: {service: 3 * pace, next: {Q3: 0.8}%s%s}
          Q3: {service: 1.6 * pace, servers: 2, next: {Q4: 0.7}%s}
          Q4: {service: 2.2 * pace, next: {Q5: 0.9}}
          Q5: {service: 2.4 * pace}
        %s
        """
            .formatted(
                pace,
                pick.apply(List.of("0.6", "1.4", "2.6")),
                random.nextInt(9),
                limit,
                pick.apply(List.of("", ", servers: 2")),
                pick.apply(List.of("", ", abandon: 0.2 * pace")),
                pick.apply(
                    List.of(
                        "",
                        "signals: [{from: Q5, to: Q1, p: 0.3}]",
                        "signals: [{to: Q2, rate: 0.3 * pace, move: Q4}]",
                        "signals: [{from: Q5, to: Q2, p: 0.3}]")));
    return Network.parse(yaml.replace("Q", q));
  }

  private static List<Object> verdicts(Network network, Options options) {
    Run run = network.run(options.methods(Method.MOMENTS));
    SteadyState steady = run.steady().orElseThrow();
    Structure structure = network.structure();
    List<Object> verdicts =
        new ArrayList<>(
            List.of(
                steady.regime(),
                steady.exact(),
                structure.cooperative(),
                structure.competitive(),
                structure.cooperativeAfterFlip(),
                structure.nonExpansive(),
                structure.globallyStable()));
    network
        .queues()
        .forEach(
            name ->
                verdicts.addAll(
                    List.of(
                        steady.saturated(name),
                        run.queue(name).overshoot().orElse(0) > 0.01,
                        run.queue(name).eventualSettlingTime().isPresent())));
    return verdicts;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void pointsTheEndTheUnitNamesAndIdleLimitsMoveNoVerdict(int seed) {
    Options usual = Options.defaults().threads(1);
    List<Object> verdicts = verdicts(scaled(seed, 1, "q", ""), usual);
    assertThat(verdicts(scaled(seed, 1, "q", ""), usual.points(7).until(11)))
        .as("points and end")
        .isEqualTo(verdicts);
    assertThat(verdicts(scaled(seed, 3600, "z", ""), usual))
        .as("unit and names")
        .isEqualTo(verdicts);
    assertThat(verdicts(scaled(seed, 1, "q", ", capacity: 100000"), usual))
        .as("idle limit")
        .isEqualTo(verdicts);
  }
}
