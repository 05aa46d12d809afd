package org.sluice.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;

class SchedulesTest {
  private static Formula formula(String text) {
    Expression expression = Parser.parse(text, null, name -> true).expression().bind(name -> name);
    return new Formula(expression, expression, "here");
  }

  @Test
  void theEdgesOfAFormulaAreItsTurningPointsHoweverNarrow() {
    assertThat(formula("2 + sin(t)").edges(7))
        .containsExactly(new double[] {Math.PI / 2, 3 * Math.PI / 2}, within(1e-2));
    assertThat(Timeline.greatest(formula("1 + 50 * exp(-((t - 613.7) / 0.001)^2)"), 1000))
        .isCloseTo(51, within(1e-3));
  }

  @Test
  void aRoundedCountChangesWhereTheFormulaPassesAHalf() {
    Schedule count = new Rounded(formula("t^2"));
    assertThat(count.edges(1.5))
        .containsExactly(new double[] {Math.sqrt(0.5), Math.sqrt(1.5)}, within(1e-9));
    assertThat(count.at(1.3)).isEqualTo(2);
    assertThat(count.smooth()).isFalse();
  }

  @Test
  void schedulesRepeatTogetherAtTheLeastCommonMultiple() {
    Schedule four = new Steps(new double[] {0, 1}, new double[] {1, 2}, 4);
    Schedule six = new Schedule.AtLeast(new Steps(new double[] {0, 1}, new double[] {1, 2}, 6), 2);
    assertThat(Periods.common(List.of(four, six, Constant.ONE))).isEqualTo(12);
    assertThat(Periods.common(List.of(four, formula("t")))).isNaN();
  }

  @Test
  void sampledValuesLastUntilHalfwayToTheNextThatDiffers() {
    Steps steps = (Steps) Steps.through(new double[] {0, 0, 2, 4, 6}, new double[] {9, 1, 1, 3, 3});
    assertThat(steps.times()).containsExactly(0, 3);
    assertThat(steps.values()).containsExactly(1, 3);
  }
}
