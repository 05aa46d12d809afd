package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SdirkTest {
  /**
   * The error at t = 1 in y' = -rate (y - sin t) + cos t, whose solution is sin t + exp(-rate t).
   */
  private static double error(double rate, int steps) {
    double[] y = {1};
    for (int k = 0; k < steps; k++) {
      double start = (double) k / steps;
      y =
          Sdirk.step(
              (known, elapsed, span) -> {
                double drive = rate * Math.sin(start + elapsed) + Math.cos(start + elapsed);
                return new double[] {(known[0] + span * drive) / (1 + span * rate)};
              },
              y,
              1.0 / steps);
    }
    return Math.abs(y[0] - Math.sin(1) - Math.exp(-rate));
  }

  @Test
  void halvingTheStepDividesTheErrorByEight() {
    assertThat(error(2, 40) / error(2, 80)).isBetween(7.5, 8.5);
  }

  @Test
  void oneStepDampsAFastMode() {
    assertThat(error(1e9, 1)).isLessThan(1e-7);
  }
}
