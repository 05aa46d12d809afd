package org.sluice.internal.report.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ChartAxisTest {
  @Test
  void linearTicksAreRoundAndCarryNoRoundingError() {
    assertThat(ChartAxis.between("", 0, 0.7).ticks(8).values())
        .containsExactly("0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6", "0.7");
    assertThat(ChartAxis.between("", -130, 45).ticks(4).values())
        .containsExactly("-100", "-50", "0");
    assertThat(ChartAxis.between("", 1000.001, 1000.005).ticks(2).values())
        .containsExactly("1000.002", "1000.004");
  }

  @Test
  void logarithmicTicksThinOutAsTheRangeGrows() {
    AxisScale scale = new AxisScale.Logarithmic();
    assertThat(scale.ticks(1, 100, 6).values())
        .containsExactly("1", "2", "5", "10", "20", "50", "100");
    assertThat(scale.ticks(0.01, 1e4, 3).values()).containsExactly("0.01", "1", "100", "10000");
    assertThat(scale.ticks(2, 8, 3).values()).containsExactly("2", "4", "6", "8");
    assertThat(scale.fraction(10, 1, 100)).isEqualTo(0.5);
  }

  @Test
  void categoriesAreSkippedEvenly() {
    assertThat(ChartAxis.categories("", List.of("a", "b", "c", "d", "e")).ticks(3))
        .isEqualTo(Map.of(0.0, "a", 2.0, "c", 4.0, "e"));
  }

  private static List<Double> ends(ChartAxis axis, double... values) {
    ChartAxis fixed = axis.holding(DoubleStream.of(values));
    return List.of(fixed.low(), fixed.high());
  }

  @Test
  void onlyAnAxisThatIsNotFixedGrowsToItsValues() {
    assertThat(ends(ChartAxis.fitted(""), 3, 5)).containsExactly(3.0, 5.0);
    assertThat(ends(ChartAxis.fromZero(""), 3, 5)).containsExactly(0.0, 5.0);
    assertThat(ends(ChartAxis.percent(""), 40)).containsExactly(0.0, 100.0);
    assertThat(ends(ChartAxis.percent(""), 120)).containsExactly(0.0, 120.0);
    assertThat(ends(ChartAxis.between("", 1e-10, 2e-10), 5)).containsExactly(1e-10, 2e-10);
  }

  @Test
  void anAxisNeverShrinksToAPoint() {
    assertThat(ends(ChartAxis.fitted(""))).containsExactly(0.0, 1.0);
    assertThat(ends(ChartAxis.fromZero(""), 1e-12)).containsExactly(0.0, 1.0);
    assertThat(ends(ChartAxis.between("", 4, 4))).containsExactly(2.0, 6.0);
  }
}
