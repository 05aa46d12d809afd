package org.sluice.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.Run;

class OrderEstimateTest {
  private static final String FIRST = "a: {arrivals: '8e6 + 4e6 * pulse(10, 20)', service: 1e7";

  /** One run has billions of events. */
  private static final Network COSTLY =
      Network.parse("{until: 60, queues: {" + FIRST + ", next: b}, b: {service: 2e7}}}");

  @Test
  void whereRunsAreTooCostlyTheErrorIsEstimatedAndCalledAnEstimate() {
    Run run = COSTLY.run(Options.defaults().points(13));
    assertThat(run.methods()).doesNotContain(Method.SIMULATION);
    assertThat(run.accuracy().basis()).isEqualTo("estimate");
    assertThat(run.summary().replaceAll("\\s+", " "))
        .contains("Estimate: the mean lengths are within about", "too costly")
        .doesNotContain("95% confidence", "Exact: the mean lengths");
    double error = run.accuracy().error().orElseThrow();
    assertThat(error).isBetween(0.01, 0.15);
    // The backlog grows by 2e6 a unit of time for 10, and the second queue is M/M/1 at half load.
    assertThat(Math.abs(run.queue("a").peak() / 2e7 - 1)).isLessThan(error);
    assertThat(Math.abs(run.queue("b").mean()[3] - 1)).isLessThan(error);
  }

  @Test
  void noEstimateIsMadeOutsideTheModelsOnWhichItWasCalibrated() {
    String queue = "{until: 60, queues: {a: {arrivals: 900, servers: 100, %s}}}";
    assertThat(applies(queue.formatted("service_time: {lognormal: {mean: 0.1, cv: 2}}"))).isTrue();
    assertThat(applies(queue.formatted("service_time: {lognormal: {mean: 0.1, cv: 4}}"))).isFalse();
    assertThat(applies(queue.formatted("service_time: {deterministic: 0.1}"))).isTrue();
    assertThat(applies(queue.formatted("service_time: {deterministic: 5}"))).isFalse();
    assertThat(applies(queue.formatted("service: '10 + length(a)'"))).isFalse();
  }

  private static boolean applies(String yaml) {
    return OrderEstimate.applies(Fixtures.problem(yaml, 60, 0));
  }

  @Test
  void methodsThatWereNamedStayUnchecked() {
    Run run = COSTLY.run(Fixtures.by(Method.FLUID, Method.MOMENTS).points(13));
    assertThat(run.accuracy().basis()).isEqualTo("unchecked");
    assertThat(run.accuracy().error()).isEmpty();
  }

  @Test
  void whereRunsAreCheapTheyCheckTheEquationsThatLead() {
    Run run = Network.example("inhibition-chain").run();
    assertThat(run.methods().get(0)).isIn(Method.MOMENTS, Method.MARGINAL);
    assertThat(run.accuracy().basis()).isEqualTo("simulation");
  }
}
