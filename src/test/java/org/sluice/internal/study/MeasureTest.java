package org.sluice.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;

class MeasureTest {
  /** An M/M/infinity queue that starts at its mean of 2, with a client that never times out. */
  private static final Compiled NETWORK =
      Fixtures.compile(
          """
          until: 10
          queues:
            a: {arrivals: 2, service: 1, servers: infinite, initial: 2}
            db: {service: 100}
          clients: {app: {arrivals: 3, to: db, timeout: 1}}
          variables: {clock: {initial: 1, rate: 0.5}}
          """);

  private static final Analysis RUN =
      Analysis.of(
          NETWORK,
          new Request(
                  List.of(MethodId.FLUID),
                  Double.NaN,
                  11,
                  List.of(),
                  Settings.rough(Tolerance.DEFAULT),
                  false,
                  "auto",
                  Double.NaN,
                  Effort.RUN)
              .single(MethodId.FLUID, Request.Detail.WAITS));

  @ParameterizedTest
  @CsvSource({
    "a.final, 2",
    "a.lowest_mean, 2",
    "a.peak_mean, 2",
    "a.amplitude, 0",
    "a.arrivals, 20",
    "a.peak_throughput, 2",
    "a.stay, 1",
    "requests, 30",
    "app.peak_requests, 3",
    "app.collapse, 0",
    "safe, 1",
    "app.vulnerable, 0",
    "clock.final, 6",
    "clock.lowest, 1",
    "clock.peak, 6",
    "clock.peak_time, 10"
  })
  void aMeasureIsItsClosedForm(String text, double expected) {
    assertThat(
            Measure.parse(List.of(text), NETWORK.model(), RUN.problem().reported())
                .get(0)
                .in(RUN, 0))
        .isCloseTo(expected, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.goodput", "clock.steady", "app.service_level", "a.service_level"})
  void aMeasureThatItsSubjectLacksIsRefused(String text) {
    assertThatThrownBy(
            () -> Measure.parse(List.of(text), NETWORK.model(), RUN.problem().reported()))
        .isInstanceOf(Failure.class);
  }
}
