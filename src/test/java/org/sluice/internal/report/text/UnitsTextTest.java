package org.sluice.internal.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class UnitsTextTest {
  private static final Units MINUTES = new Units("min", null);

  @Test
  void aDurationTakesTheUnitThatReadsBest() {
    assertThat(DoubleStream.of(0.005, 0.5, 1, 1.5, 60, 90, 180, 4320).mapToObj(MINUTES::duration))
        .containsExactly("300 ms", "30 s", "1 min", "90 s", "1 h", "90 min", "3 h", "3 d");
  }

  @Test
  void aModelWithoutAUnitGetsBareNumbers() {
    Units none = new Units("", null);
    assertThat(none.duration(90)).isEqualTo("90");
    assertThat(none.heading("wait")).isEqualTo("wait");
    assertThat(none.growth(2)).isEqualTo("by 2 per unit of time");
    assertThat(MINUTES.heading("wait")).isEqualTo("wait (min)");
    assertThat(MINUTES.growth(Double.POSITIVE_INFINITY)).isEqualTo("ever faster");
  }
}
