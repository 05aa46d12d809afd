package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepControlTest {
  /** The formula and constants are those of Hairer and Wanner's DOPRI5. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itFollowsThePublishedController(boolean roughly) {
    StepControl control = new StepControl(DormandPrince.GAINS);
    SplittableRandom random = new SplittableRandom(1);
    double previous = 1e-4;
    double growth = 10;
    for (int k = 0; k < 20_000; k++) {
      double error = k % 50 < 2 ? k % 50 : Math.pow(10, random.nextDouble(-12, 4));
      if (error > 1) {
        assertThat(control.afterFailure(1, 5, error))
            .isCloseTo(Math.max(0.2, 0.9 * Math.pow(error, -0.2)), withinPercentage(1e-10));
      } else {
        double factor = 0.9 * Math.pow(error, -0.17) * Math.pow(previous, 0.04);
        assertThat(roughly ? control.afterSuccessRoughly(1, error) : control.afterSuccess(1, error))
            .isCloseTo(Math.min(growth, factor), withinPercentage(roughly ? 1 : 1e-10));
        previous = Math.max(error, 1e-4);
      }
      growth = error > 1 ? 1 : 10;
    }
  }

  @Test
  void anErrorThatIsNoNumberCutsTheStepTenfold() {
    assertThat(new StepControl(DormandPrince.GAINS).afterFailure(1, 5, Double.NaN)).isEqualTo(0.1);
  }

  @Test
  void aStepIsStretchedRatherThanLeaveASliver() {
    assertThat(StepControl.end(1, 0.99999, 2)).isEqualTo(2);
    assertThat(StepControl.end(1, 0.5, 2)).isEqualTo(1.5);
  }
}
