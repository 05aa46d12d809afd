package org.sluice.internal.methods.marginal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PhasesTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.3, 0.5, 0.9, 1, 4})
  void theFitHasMeanOneAndTheVariabilityAskedFor(double variability) {
    Phases fit = Phases.fit(variability, 1);
    double mean = 0;
    double square = 0;
    for (var start : fit.adjust(Map.of(fit.spreads(0).get(0), 1.0), 0, 1).entrySet()) {
      double sum = 0;
      double variance = 0;
      int phase = start.getKey().indexOf(1);
      do {
        sum += 1 / fit.rate(phase);
        variance += Math.pow(fit.rate(phase), -2);
      } while (!fit.ends(phase++));
      mean += start.getValue() * sum;
      square += start.getValue() * (variance + sum * sum);
    }
    assertThat(mean).isCloseTo(1, within(1e-12));
    assertThat(square - 1).isCloseTo(variability, within(1e-12));
  }

  @Test
  void serversSpreadOverPhasesAsMultisets() {
    // Five servers in three phases: 7 choose 2.
    assertThat(Phases.fit(1.0 / 3, 5).spreads(5)).hasSize(21).doesNotHaveDuplicates();
  }
}
