package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class NewtonTest {
  /** atan(x) = 0, from which Newton's full steps diverge beyond 1.39. */
  private static final class Arctangent implements Newton.Equations {
    final boolean searches;
    double now;
    double before;

    Arctangent(boolean searches) {
      this.searches = searches;
    }

    @Override
    public double error(double[] x) {
      now = Math.abs(Math.atan(x[0]));
      return now;
    }

    @Override
    public double[] step(double[] x) {
      before = now;
      return new double[] {-Math.atan(x[0]) * (1 + x[0] * x[0])};
    }

    @Override
    public boolean improved(double fraction) {
      return !searches || now < before;
    }
  }

  @Test
  void theLineSearchRescuesAStartFromWhichFullStepsDiverge() {
    double[] x = {10};
    assertThat(Newton.solve(new Arctangent(false), x.clone(), new Convergence(1e-14, 1e-9, 50)))
        .isFalse();
    assertThat(Newton.solve(new Arctangent(true), x, new Convergence(1e-14, 1e-9, 50))).isTrue();
    assertThat(x[0]).isCloseTo(0, within(1e-14));
  }

  /** Near its root the iteration is x' = -2 x^3 / 3. */
  @Test
  void fullStepsAreTakenNearARoot() {
    Convergence convergence = new Convergence(1e-14, 1e-9, 50);
    Newton.solve(new Arctangent(true), new double[] {0.01}, convergence);
    assertThat(convergence.errors(1)).hasSize(2);
    assertThat(convergence.errors(1)[0]).isCloseTo(2e-6 / 3, within(1e-10));
  }

  @Test
  void aLineSearchThatFindsNothingEndsTheIteration() {
    Newton.Equations uphill =
        new Newton.Equations() {
          @Override
          public double error(double[] x) {
            return x[0];
          }

          @Override
          public double[] step(double[] x) {
            return new double[] {1};
          }

          @Override
          public boolean improved(double fraction) {
            return false;
          }
        };
    double[] x = {1};
    Convergence convergence = new Convergence(1e-14, 1e-9, 50);
    assertThat(Newton.solve(uphill, x, convergence)).isFalse();
    assertThat(convergence.errors(0)).hasSize(2);
    assertThat(x[0]).isCloseTo(1, within(1e-9));
  }

  @Test
  void onlyAnAcceptableErrorCanStall() {
    Convergence convergence = new Convergence(1e-15, 1e-9, 50).stallingAfter(2, 0.5);
    for (double error : new double[] {1, 2, 2, 2, 1e-10, 9e-11, 1e-11, 9e-12}) {
      assertThat(convergence.continues(error)).as("at %s", error).isTrue();
    }
    assertThat(convergence.continues(8e-12)).isFalse();
    assertThat(convergence.converged()).isTrue();
  }

  @Test
  void theScalarMethodCrossesAFlatStretch() {
    double[] x = {0};
    DoubleUnaryOperator function =
        at -> {
          x[0] = at;
          return Math.tanh(at - 40) - 0.5;
        };
    assertThat(Newton.solveRising(function, () -> Math.pow(Math.cosh(x[0] - 40), -2), 0, 1e-13))
        .isTrue();
    assertThat(x[0]).isCloseTo(40 + Math.log(3) / 2, within(1e-12));
    assertThat(Newton.solveRising(at -> -1, () -> 0, 0, 1e-13)).isFalse();
  }
}
