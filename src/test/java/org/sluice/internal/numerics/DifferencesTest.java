package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.sluice.internal.numerics.linear.SparseMatrix;

class DifferencesTest {
  /** (x^2 y + t^2, exp(y)), which is defined only for x between 0 and 3. */
  private static final OdeSystem SYSTEM =
      new OdeSystem() {
        @Override
        public void derivative(double time, double[] at, double[] out) {
          assertThat(at[0]).isBetween(0.0, 3.0);
          out[0] = at[0] * at[0] * at[1] + time * time;
          out[1] = Math.exp(at[1]);
        }

        @Override
        public boolean autonomous() {
          return false;
        }
      };

  private static final double[] LOWER = {0, Double.NEGATIVE_INFINITY};
  private static final double[] UPPER = {3, Double.POSITIVE_INFINITY};

  private static double[] byRows(SparseMatrix.Source source) {
    double[] dense = new double[4];
    source.visit((row, column, value) -> dense[2 * row + column] += value);
    return dense;
  }

  @Test
  void centralDifferencesGiveTheJacobian() {
    assertThat(byRows(Differences.central(SYSTEM, 0, new double[] {2, 1}, LOWER, UPPER)::forEach))
        .containsExactly(new double[] {4, 4, 0, Math.E}, within(1e-9));
  }

  @Test
  void beyondABoundTheyAreOneSidedAtIt() {
    assertThat(byRows(Differences.central(SYSTEM, 0, new double[] {7, 1}, LOWER, UPPER)::forEach))
        .containsExactly(new double[] {6, 9, 0, Math.E}, within(1e-5));
  }

  @Test
  void forwardDifferencesStepTheWayTheyAreTold() {
    double[] value = {9, Math.E};
    assertThat(
            byRows(
                Differences.forward(
                    (at, out) -> SYSTEM.derivative(0, at, out),
                    new double[] {3, 1},
                    value,
                    j -> -1e-7)))
        .containsExactly(new double[] {6, 9, 0, Math.E}, within(1e-6));
  }

  @Test
  void aProductNeedsNoMatrix() {
    double[] out = new double[2];
    Differences.of(SYSTEM, 0, new double[] {2, 1}).apply(new double[] {1, -2}, out);
    assertThat(out).containsExactly(new double[] {-4, -2 * Math.E}, within(1e-8));
  }

  @Test
  void theTimeDerivativeLeavesTheStateAlone() {
    double[] out = new double[2];
    Differences.inTime(
        SYSTEM, Tolerance.DEFAULT, 5, 1, new double[] {2, 1}, new double[] {29, Math.E}, out);
    assertThat(out).containsExactly(new double[] {10, 0}, within(1e-5));
  }
}
