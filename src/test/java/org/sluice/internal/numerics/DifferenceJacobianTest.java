package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DifferenceJacobianTest {
  private static final int SIZE = 90;

  /** A ring, in which a component above 2 also drives the one opposite. */
  private static final class Ring implements OdeSystem {
    int evaluations;

    @Override
    public void derivative(double time, double[] x, double[] out) {
      evaluations++;
      for (int i = 0; i < SIZE; i++) {
        out[i] = x[(i + 1) % SIZE] - x[i] * x[i] + 3 * Math.max(0, x[(i + SIZE / 2) % SIZE] - 2);
      }
    }

    @Override
    public boolean autonomous() {
      return true;
    }
  }

  private static void check(DifferenceJacobian jacobian, double[] x) {
    double[][] found = new double[SIZE][SIZE];
    jacobian.at(0, x).forEach((row, column, value) -> found[row][column] = value);
    for (int i = 0; i < SIZE; i++) {
      double[] expected = new double[SIZE];
      expected[i] = -2 * x[i];
      expected[(i + 1) % SIZE] = 1;
      expected[(i + SIZE / 2) % SIZE] = x[(i + SIZE / 2) % SIZE] > 2 ? 3 : 0;
      assertThat(found[i]).containsExactly(expected, within(1e-5));
    }
  }

  @Test
  void itNeedsFewEvaluationsAndNoticesWhenThePatternGrows() {
    Ring ring = new Ring();
    DifferenceJacobian jacobian = new DifferenceJacobian(ring);
    SplittableRandom random = new SplittableRandom(3);
    check(jacobian, random.doubles(SIZE, 0.5, 1.5).toArray());
    ring.evaluations = 0;
    check(jacobian, random.doubles(SIZE, 0.5, 1.5).toArray());
    assertThat(ring.evaluations).isLessThan(10);
    for (int k = 0; k < 5; k++) {
      check(jacobian, random.doubles(SIZE, 0.5, 4).toArray());
    }
  }
}
