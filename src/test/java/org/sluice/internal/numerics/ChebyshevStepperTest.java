package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.internal.util.ParallelLoop;

class ChebyshevStepperTest {
  /** A slow decay, and a cycle of three states whose modes have eigenvalues {@code -45 +- 26 i}. */
  private static final class Cycle implements OdeSystem {
    int evaluations;

    @Override
    public void derivative(double time, double[] state, double[] out) {
      evaluations++;
      for (int i = 0; i < 3; i++) {
        out[i] = 30 * (state[(i + 2) % 3] - state[i]);
      }
      out[0] -= 0.03 * state[0];
    }

    @Override
    public boolean autonomous() {
      return true;
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 5, 60})
  void oscillatingModesAreLearntWhateverWasExpected(double eigenvalue) {
    Cycle plain = new Cycle();
    double[] expected = {1, 1, 1};
    new DormandPrince(Tolerance.DEFAULT, ParallelLoop.ALONE)
        .advance(new Stepper.Leg(plain, 0, 200, expected, 0.01), step -> true);
    Cycle cycle = new Cycle();
    double[] state = {1, 1, 1};
    ChebyshevStepper stepper = new ChebyshevStepper(Tolerance.DEFAULT, ParallelLoop.ALONE);
    stepper.expect(eigenvalue);
    stepper.advance(new Stepper.Leg(cycle, 0, 200, state, 0.01), step -> true);
    assertThat(state).containsExactly(expected, within(1e-5));
    assertThat(cycle.evaluations).isLessThan(plain.evaluations / 2);
  }
}
