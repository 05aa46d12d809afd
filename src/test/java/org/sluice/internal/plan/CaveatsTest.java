package org.sluice.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.Fixtures;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;

class CaveatsTest {
  private static List<Finding> warnings(String yaml, MethodId method) {
    Settings settings = Settings.rough(Tolerance.DEFAULT).lean(true).withRuns(10);
    Request request =
        new Request(
            List.of(method), 5, 11, List.of(), settings, false, "auto", Double.NaN, Effort.RUN);
    return Analysis.of(Fixtures.compile(yaml), request).warnings();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "service: 2, initial: 0.5 | FRACTIONAL_START | MARGINAL | FLUID",
        "service: 2, smoothing: 0.5 | SMOOTHING_IGNORED | MARGINAL | FLUID",
        "service_time: {deterministic: 0.5} | TWO_MOMENTS | FLUID | SIMULATION",
        "service: 2, patience: {deterministic: 1} | EXPONENTIAL_PATIENCE | FLUID | SIMULATION"
      })
  void aCaveatIsToldOnlyOfTheMethodsThatItConcerns(
      String keys, RunFinding.Caveat caveat, MethodId concerned, MethodId other) {
    String yaml = "queues: {a: {arrivals: 1, " + keys + "}}";
    assertThat(warnings(yaml, concerned)).contains(caveat);
    assertThat(warnings(yaml, other)).doesNotContain(caveat);
  }

  @Test
  void aSteadyStartSaysThatItReplacesTheInitialLengths() {
    assertThat(
            warnings(
                "{start: steady, queues: {a: {arrivals: 1, service: 2, initial: 9}}}",
                MethodId.FLUID))
        .containsExactly(RunFinding.Caveat.INITIAL_REPLACED);
  }

  @Test
  void customersWhoseServersGoForGoodAreStranded() {
    String yaml =
        "queues: {a: {arrivals: 1, service: 2, servers: {steps: {0: 1, 3: %d}}, target: {wait:"
            + " 1}}}";
    assertThat(warnings(yaml.formatted(0), MethodId.MARGINAL))
        .hasAtLeastOneElementOfType(RunFinding.Stranded.class);
    assertThat(warnings(yaml.formatted(2), MethodId.MARGINAL)).isEmpty();
  }
}
