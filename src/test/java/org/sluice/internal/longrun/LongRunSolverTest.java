package org.sluice.internal.longrun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.Fixtures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.steady.Steady;

class LongRunSolverTest {
  private static Compiled retries(double load, double timeout, int attempts) {
    return Fixtures.compile(
        "{queues: {db: {service: 10}}, clients: {app: {arrivals: %s, to: db, timeout: %s, attempts: %s}}}"
            .formatted(load, timeout, attempts));
  }

  /** Attempts come at no more than {@code load * attempts}, so below 10 every backlog drains. */
  @ParameterizedTest
  @CsvSource({
    "3, 0.5, 3, EQUILIBRIUM",
    "3, 1.5, 2, EQUILIBRIUM",
    "5, 1.5, 3, COEXISTING",
    "5, 0.5, 3, SATURATED"
  })
  void aRunGivesTheVerdictOfSteadyOrNone(
      double load, double timeout, int attempts, Steady.Regime expected) {
    LongRunState full = LongRunState.at(retries(load, timeout, attempts), 0, Depth.FULL);
    LongRunState brief = LongRunState.at(retries(load, timeout, attempts), 0, Depth.RUN);
    assertThat(full.regime()).isEqualTo(expected);
    assertThat(brief.regime()).isIn(expected, Steady.Regime.UNKNOWN);
    assertThat(brief.verdict()).isIn(full.verdict(), null);
  }

  /**
   * Losses keep the averaged rates from deciding. The first queue is M/M/1/1 and passes on 20/3.
   */
  @Test
  void growthUnderRepeatingRatesIsFoundByRunning() {
    Compiled compiled =
        Fixtures.compile(
            "queues: {a: {arrivals: 10, service: 20, capacity: 1, next: b}, b: {service: '5 + 2 *"
                + " sin(t)'}}");
    PeriodicRegime cycle = PeriodicRegime.of(compiled, 5).orElseThrow();
    assertThat(cycle.stable()).isFalse();
    assertThat(cycle.mean()[0]).isCloseTo(1 / 3.0, within(1e-3));
    assertThat(cycle.growth()[1]).isCloseTo(20 / 3.0 - 5, within(0.05));
  }

  /** The excess of 2 a unit of time gives up at 0.001 each, so about 2,000 wait. */
  @Test
  void aQueueThatOnlySlowAbandonmentBoundsIsStable() {
    Compiled compiled =
        Fixtures.compile("queues: {a: {arrivals: '5 + sin(t)', service: 3, abandon: 0.001}}");
    PeriodicRegime cycle = PeriodicRegime.of(compiled, 5).orElseThrow();
    assertThat(cycle.stable()).isTrue();
    assertThat(cycle.mean()[0]).isCloseTo(2000, within(10.0));
  }

  /** The mean is {@code 10 (1 - exp(-t))}, within 5% of 10 from {@code t = ln 20}. */
  @Test
  void thePickedEndIsTwiceTheSettlingTime() {
    Compiled compiled =
        Fixtures.compile("queues: {a: {arrivals: 10, service: 1, servers: infinite}}");
    assertThat(Horizon.of(compiled, Double.NaN, null)).isCloseTo(2 * Math.log(20), within(0.1));
    assertThat(Horizon.of(compiled, 7, null)).isEqualTo(7);
  }
}
