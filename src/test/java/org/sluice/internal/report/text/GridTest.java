package org.sluice.internal.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class GridTest {
  @Test
  void namesStandLeftAndNumbersRight() {
    String text =
        Grid.of(List.of("a", "long"))
            .column("queue", name -> name)
            .numbers("mean", name -> name.equals("a") ? 1.0 / 3 : Double.NaN)
            .columnIf(false, "hidden", name -> name)
            .numbers("x", 2, name -> name.equals("a") ? 1e-12 : 12.34)
            .text();
    assertThat(text)
        .isEqualTo(
            """
              queue    mean   x
              a      0.3333   0
              long        -  12
            """);
  }

  @Test
  void aSectionWithOnlyHeadingsIsLeftOut() {
    assertThat(Text.section(Grid.of(0).numbers("k", k -> k).rows())).isEmpty();
    assertThat(Text.section(Grid.of(1).numbers("k", k -> k).rows())).isEqualTo("\n  k\n  0\n");
  }

  @Test
  void theHighestScoresKeepTheirOrderAndTiesGoToTheFirst() {
    double[] scores = {1, 5, 2, 5, 4};
    assertThat(Text.top(5, 3, k -> scores[k])).containsExactly(1, 3, 4);
    assertThat(Text.argmax(5, k -> scores[k])).isEqualTo(1);
  }

  @Test
  void roundingNeverTurnsNearlyAllIntoAllOrLowersABound() {
    assertThat(Text.fraction(0.9996)).isEqualTo("99.96%");
    assertThat(Text.fraction(1)).isEqualTo("100%");
    assertThat(Text.percent(1234.5)).isEqualTo("1,200 times");
    assertThat(Text.roundedUp(1.00001)).isEqualTo("1.001");
    assertThat(AccuracyWording.bound(0.0121)).isEqualTo("1.3% of");
  }
}
