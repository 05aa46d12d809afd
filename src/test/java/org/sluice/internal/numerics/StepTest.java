package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class StepTest {
  /** x(t) = t^4 - 4 t from 0 to 2: the cubic through its ends, plus t^2 (2 - t)^2. */
  private static final Step QUARTIC =
      new Step(
          0,
          2,
          new double[] {0},
          new double[] {8},
          new double[] {-4},
          new double[] {28},
          new double[][] {{8}},
          new double[] {1});

  @Test
  void theCurveGivesValuesAreasTurnsAndCrossings() {
    Quartic curve = QUARTIC.curve(0);
    assertThat(curve.at(0.5)).isCloseTo(0.0625 - 2, within(1e-14));
    assertThat(curve.area(1.5)).isCloseTo(Math.pow(1.5, 5) / 5 - 4.5, within(1e-14));
    assertThat(curve.turn()).isCloseTo(1, within(1e-8));
    assertThat(curve.crossing(0, 1)).isCloseTo(Math.cbrt(4), within(1e-8));
  }

  @Test
  void cuttingAndProjectingKeepTheCurve() {
    double[] value = new double[1];
    QUARTIC.cut(1.2).project(x -> new double[] {3 * x[0]}).values(0.5, value);
    assertThat(value[0]).isCloseTo(3 * (0.0625 - 2), within(1e-13));
  }
}
