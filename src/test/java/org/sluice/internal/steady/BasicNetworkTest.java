package org.sluice.internal.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.internal.outcome.Failure;

class BasicNetworkTest {
  /** Each queue's departures are signals to the other, so {@code r = 1 / (2 + 2 r)} at both. */
  private static final String RIVALS =
      """
      queues: {a: {arrivals: 1, service: 2}, b: {arrivals: 1, service: 2}}
      signals: [{from: a, to: b, p: 1}, {from: b, to: a, p: 1}]
      """;

  private static final double BUSY = (Math.sqrt(3) - 1) / 2;

  private static Steady solve(String yaml, String solver) {
    return SteadySolver.solve(Fixtures.compile(yaml).frozenAt(0), solver);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "newton", "fixed-point", "fourneau"})
  void everySolverFindsTheRootOfTheQuadratic(String solver) {
    assertThat(solve(RIVALS, solver).queues().busy())
        .containsExactly(new double[] {BUSY, BUSY}, within(1e-13));
  }

  @Test
  void fourneausBoundsAreThoseWorkedByHandAndEncloseTheRoot() {
    Iteration iteration = Iteration.of(solve(RIVALS, "fourneau"), "fourneau").orElseThrow();
    assertThat(iteration.lower().get(0)).containsExactly(0.25, 0.25);
    assertThat(iteration.upper().get(0)).containsExactly(0.5, 0.5);
    assertThat(iteration.upper().get(1)).containsExactly(0.4, 0.4);
    assertThat(iteration.lower()).allMatch(bound -> bound[0] < BUSY + 1e-15);
    assertThat(iteration.upper()).allMatch(bound -> bound[0] > BUSY - 1e-15);
    assertThat(iteration.spectralRadius()).isCloseTo(BUSY / (1 + BUSY), within(1e-9));
  }

  @Test
  void newtonRefusesASaturatedQueueByName() {
    assertThatThrownBy(() -> solve("queues: {a: {arrivals: 3, service: 2}}", "newton"))
        .isInstanceOfSatisfying(
            Failure.class,
            e -> assertThat(e.fault()).isEqualTo(new SteadyFault.Saturates("newton", "a")));
  }

  @Test
  void aClosedNetworkIsRefused() {
    String loop = "queues: {a: {initial: 2, service: 2, next: b}, b: {service: 1, next: a}}";
    assertThatThrownBy(() -> solve(loop, "fourneau"))
        .isInstanceOfSatisfying(
            Failure.class, e -> assertThat(e.fault()).isInstanceOf(SteadyFault.NoWayOut.class));
  }
}
