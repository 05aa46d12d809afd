package org.sluice.internal.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;

/** The cycles are worked out from the phases of the fluid, and not from the paper's formulas. */
class LoyalFormulasTest {
  private static Optional<LoyalFormulas.ClosedForm> cycle(String yaml) {
    return LoyalFormulas.cycle(Fixtures.compile(yaml).frozenAt(0), 0);
  }

  private static String shop(String name, double service, double arrivals) {
    return "%s: {arrivals: %s, service: %s, smoothing: 0, deadline: 10, next: %s}"
        .formatted(name, arrivals, service, name);
  }

  private static String shortest(double first, double second, double load) {
    return "{queues: {%s, %s}, dispatchers: {d: {arrivals: %s, shortest: [a, b]}}}"
        .formatted(shop("a", first, 0), shop("b", second, 0), load);
  }

  /** The queue gains 0.6 a unit of time while its customers return, and then loses 0.4. */
  @Test
  void aSiphonFillsAndDrainsItsAmplitudeInOnePeriod() {
    LoyalFormulas.ClosedForm form = cycle("queues: {" + shop("a", 1, 0.6) + "}").orElseThrow();
    assertThat(form.amplitude()).isEqualTo(10);
    assertThat(form.period()).isCloseTo(10 / 0.6 + 10 / 0.4, within(1e-12));
  }

  @Test
  void twoEqualShopsAreSiphonsWithHalfTheLoadEach() {
    assertThat(cycle(shortest(1, 1, 1.2)).orElseThrow().period())
        .isCloseTo(10 / 0.6 + 10 / 0.4, within(1e-12));
  }

  /** Tied, with the slow shop always late, each gains (1.5 - 0.8) / 2 or loses (1.8 - 1.5) / 2. */
  @Test
  void unequalShopsRiseAndFallTogether() {
    LoyalFormulas.ClosedForm form = cycle(shortest(0.8, 1, 1.5)).orElseThrow();
    assertThat(form.amplitude()).isEqualTo(5);
    assertThat(form.period()).isCloseTo(5 / 0.35 + 5 / 0.15, within(1e-12));
  }

  @Test
  void nothingIsClaimedOutsideThePapersCases() {
    assertThat(cycle("queues: {" + shop("a", 1, 1.2) + "}")).isEmpty();
    assertThat(cycle(shortest(0.8, 1, 0.9))).isEmpty();
    assertThat(cycle("queues: {a: {arrivals: 0.6, service: 1, deadline: 10}}")).isEmpty();
  }
}
