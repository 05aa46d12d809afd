package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LaneControlTest {
  @Test
  void itsTablesGiveTheSpansOfTheFormula() {
    LaneControl tables = new LaneControl();
    StepControl formula = new StepControl();
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 20_000; k++) {
      double error = k % 50 < 2 ? k % 50 : Math.pow(10, random.nextDouble(-12, 2));
      double squared = error * error;
      assertThat(error > 1 ? tables.afterFailure(2, 5, squared) : tables.afterSuccess(2, squared))
          .isCloseTo(
              error > 1
                  ? formula.afterFailure(2, 5, error)
                  : formula.afterSuccess(2, Math.log(error)),
              withinPercentage(0.2));
    }
  }
}
