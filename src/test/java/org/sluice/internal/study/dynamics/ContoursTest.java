package org.sluice.internal.study.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ContoursTest {
  @Test
  void theBorderOfADiscIsItsCircle() {
    double[][] line = Contours.of(20, (x, y) -> Math.hypot(x - 0.5, y - 0.5) < 0.33 ? 1 : 0);
    double length = 0;
    for (int k = 0; k < line[0].length; k += 3) {
      assertThat(Math.hypot(line[0][k] - 0.5, line[1][k] - 0.5))
          .isCloseTo(0.33, within(1 / 2560.0));
      length += Math.hypot(line[0][k + 1] - line[0][k], line[1][k + 1] - line[1][k]);
    }
    assertThat(length).isCloseTo(2 * Math.PI * 0.33, within(0.01));
  }

  @Test
  void noBorderIsDrawnAgainstNoRegion() {
    assertThat(Contours.of(5, (x, y) -> x < 0.5 ? Contours.NONE : 1)[0]).isEmpty();
  }
}
