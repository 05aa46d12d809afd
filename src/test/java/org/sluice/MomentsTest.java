package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The two methods that follow covariances, against closed forms and the Markov chain. */
class MomentsTest {
  private static double equations(String yaml) {
    Run run = Network.parse(yaml).run(Fixtures.by(Method.MOMENTS).points(3));
    return (Double) Fixtures.at(Fixtures.json(run.json()), "methods.moments.equations");
  }

  private static String line(int queues, double scale) {
    return IntStream.range(0, queues)
        .mapToObj(
            k ->
                "q%d: {service: %s%s%s}"
                    .formatted(
                        k,
                        scale,
                        k == 0 ? ", arrivals: " + 0.7 * scale + ", initial: " + 5 * scale : "",
                        k + 1 < queues ? ", next: q" + (k + 1) : ""))
        .collect(Collectors.joining(", ", "{until: 2, queues: {", "}}"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "arrivals: 0.7",
        "arrivals: 3.2, servers: 4",
        "arrivals: 2.7, servers: 3, capacity: 10",
        "arrivals: 5, servers: 3, capacity: 10",
        "arrivals: 5, servers: 4, capacity: 4",
        "arrivals: 13, servers: 10, abandon: 0.5",
        "arrivals: 190, servers: 200, abandon: 0.2"
      })
  void aBirthDeathQueueEndsInItsExactSteadyState(String keys) {
    Run run =
        Network.parse("{until: 1000, queues: {a: {service: 1, " + keys + "}}}")
            .run(Fixtures.by(Method.MOMENTS, Method.EXACT).points(3));
    QueueRun found = run.queue("a", Method.MOMENTS);
    QueueRun exact = run.queue("a", Method.EXACT);
    assertThat(found.finalMean()).isCloseTo(exact.finalMean(), withinPercentage(0.1));
    for (String series : List.of("sd", "throughput", "loss", "abandonment", "p50", "p95")) {
      assertThat(found.series(series)[2])
          .as(series)
          .isCloseTo(exact.series(series)[2], within(1e-6 + 1e-3 * exact.series(series)[2]));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MOMENTS", "MARGINAL"})
  void aJacksonNetworkEndsInItsProductForm(Method method) {
    Run run =
        Network.parse(
                "{until: 600, queues: {a: {arrivals: 1, service: 4, next: b}, b: {service: 2.5,"
                    + " next: {a: 0.5}}}}")
            .run(Fixtures.by(method).points(3));
    // Each queue serves 2 a unit of time, so the lengths are geometric with ratios 0.5 and 0.8.
    assertThat(run.queue("a").finalMean()).isCloseTo(1, within(1e-3));
    assertThat(run.queue("b").finalMean()).isCloseTo(4, within(4e-3));
    assertThat(run.queue("a").series("sd")[2]).isCloseTo(Math.sqrt(2), within(1e-3));
    assertThat(run.queue("b").series("sd")[2]).isCloseTo(Math.sqrt(20), within(4e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MOMENTS | {deterministic: 1} | 0 | 0.5",
        "MOMENTS | {deterministic: 1} | 0 | 0.85",
        "MOMENTS | {gamma: {mean: 1, cv: 0.5}} | 0.5 | 0.7",
        "MOMENTS | {lognormal: {mean: 1, cv: 1.5}} | 1.5 | 0.5",
        "MOMENTS | {lognormal: {mean: 1, cv: 2}} | 2 | 0.8",
        "MARGINAL | {deterministic: 1} | 0 | 0.5",
        "MARGINAL | {deterministic: 1} | 0 | 0.85",
        "MARGINAL | {gamma: {mean: 1, cv: 0.5}} | 0.5 | 0.7",
        "MARGINAL | {lognormal: {mean: 1, cv: 1.5}} | 1.5 | 0.5"
      })
  void oneServerEndsAtThePollaczekKhinchineMean(
      Method method, String time, double cv, double load) {
    String yaml = "{until: 5000, queues: {a: {arrivals: %s, service_time: %s}}}";
    assertThat(
            Fixtures.queue(yaml.formatted(load, time), "a", Fixtures.by(method).points(3))
                .finalMean())
        .isCloseTo(load + load * load * (1 + cv * cv) / (2 * (1 - load)), withinPercentage(0.5));
  }

  /** Its true mean only rises (Abate and Whitt, 1987). */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.5, 0.7, 0.9, 0.97})
  void oneServerThatStartsEmptyHasNoOvershoot(double load) {
    double until = 40 / Math.pow(1 - load, 2);
    QueueRun queue =
        Fixtures.queue(
            "queues: {a: {service: 1, arrivals: " + load + "}}",
            "a",
            Fixtures.by(Method.MOMENTS).until(until));
    assertThat(queue.finalMean()).isCloseTo(load / (1 - load), withinPercentage(0.1));
    assertThat(queue.overshoot()).hasValue(0);
  }

  @Test
  void theEquationsDoNotGrowWithTheCustomers() {
    assertThat(equations(line(3, 1e6))).isEqualTo(equations(line(3, 1)));
  }

  /** Beyond a hundred queues each one keeps fewer covariances, so there are two slopes. */
  @ParameterizedTest
  @ValueSource(ints = {20, 110})
  void theEquationsOfALongLineGrowInProportionToIt(int shortest) {
    double[] counts =
        IntStream.of(0, 20, 40).mapToDouble(more -> equations(line(shortest + more, 1))).toArray();
    assertThat(counts[2] - counts[1]).isEqualTo(counts[1] - counts[0]);
    assertThat((counts[1] - counts[0]) / 20).as("for each queue").isBetween(2.0, 20.0);
  }

  /** The second queue makes `marginal` an approximation, which thins its mesh. */
  @Test
  void aBacklogOfThousandsAtHighRatesFollowsTheChain() {
    String first = "a: {arrivals: '800 + 1200 * pulse(1, 3)', service: 1000";
    QueueRun exact =
        Fixtures.queue(
            "{until: 16, queues: {" + first + "}}}", "a", Fixtures.by(Method.EXACT).points(33));
    Network network =
        Network.parse("{until: 16, queues: {" + first + ", next: b}, b: {service: 3000}}}");
    assertThat(exact.peak()).isGreaterThan(2000);
    for (Method method : List.of(Method.MOMENTS, Method.MARGINAL)) {
      QueueRun found = network.run(Fixtures.by(method).points(33)).queue("a");
      double share = method == Method.MARGINAL ? 1e-3 : 5e-3;
      assertThat(found.mean()).containsExactly(exact.mean(), within(share * exact.peak()));
      for (String series : List.of("sd", "p95")) {
        assertThat(found.series(series))
            .as("%s by %s", series, method)
            .containsExactly(exact.series(series), within(3 * share * exact.peak()));
      }
    }
  }
}
