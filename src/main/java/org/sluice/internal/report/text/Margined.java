package org.sluice.internal.report.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.DoubleFunction;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;

/**
 * A number with its margin, written to no more digits than the margin supports.
 *
 * @param margin half the width of a 95% interval; NaN if it is not known
 */
public record Margined(double value, double margin) {
  /** A margin below this fraction of the value does not reach its fourth digit. */
  private static final double NEGLIGIBLE = 2e-4;

  private static final int MAX_DECIMALS = 5;

  /** A number whose margin is more than this fraction of it is called approximate. */
  private static final double LOOSE = 0.15;

  static Margined of(Analysis analysis, Solution solution, Statistic statistic) {
    return new Margined(statistic.in(solution.trajectory()), analysis.margin(solution, statistic));
  }

  /** A statistic of the k-th queue, by the leading method. */
  static Margined of(Analysis analysis, int k, String name) {
    return of(analysis, analysis.best(), Statistic.ofQueue(k, name));
  }

  Margined times(double factor) {
    return new Margined(factor * value, factor * margin);
  }

  private boolean matters() {
    return Double.isFinite(value)
        && Double.isFinite(margin)
        && Text.dustless(margin) > NEGLIGIBLE * Math.abs(value);
  }

  /** To the margin's first digit, and to its own first at least. */
  double rounded() {
    if (!matters() || Text.dustless(value) == 0) {
      return value;
    }
    double digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(reach())) + 1;
    return digits < 0 ? 0 : Text.rounded(value, (int) Math.max(1, digits), RoundingMode.HALF_UP);
  }

  /** The margin, rounded up to one digit. */
  double reach() {
    return Text.rounded(margin, 1, RoundingMode.UP);
  }

  boolean loose() {
    return margin > LOOSE * Math.abs(value) && matters();
  }

  /** Whether it is surely above a level. One that nothing checks is taken at its word. */
  boolean above(double level) {
    return value > level && !(value <= margin);
  }

  /** For a table, with its margin, to the same decimal place. */
  public String cell() {
    if (!matters()) {
      return Text.cell(value);
    }
    BigDecimal reach = BigDecimal.valueOf(reach()).stripTrailingZeros();
    BigDecimal shown = BigDecimal.valueOf(Text.dustless(rounded())).stripTrailingZeros();
    return reach.scale() > MAX_DECIMALS
        ? Text.cell(rounded()) + " ± " + Text.cell(reach())
        : shown
                .setScale(Math.max(shown.scale(), reach.scale()), RoundingMode.UNNECESSARY)
                .toPlainString()
            + " ± "
            + reach.toPlainString();
  }

  /** A moment on a clock, with its margin as a length of time. */
  String cell(Units units) {
    return units.clock() == null
        ? cell()
        : units.cell(value, 4) + (matters() ? " ± " + units.duration(reach()) : "");
  }

  /** A fraction as a percentage, with its margin in points. */
  String percent(DoubleFunction<String> exact) {
    return margin > 5e-4 && Math.abs(value) < 10 ? times(100).cell() + "%" : exact.apply(rounded());
  }

  String fraction() {
    return percent(Text::fraction);
  }
}
