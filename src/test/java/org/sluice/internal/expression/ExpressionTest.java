package org.sluice.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionTest {
  private static Expression parsed(String text) {
    return Parser.parse(text, null, name -> true).expression();
  }

  /** By the mean value theorem, the slope of every chord lies among the derivatives. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x^3 - 2 * x",
        "sin(3 * x) * cos(x)",
        "exp(-x) / (1 + x^2)",
        "sqrt(abs(x)) + log(1 + x^2)",
        "min(x, 1 - x, 0.2) + max(x^2, 1)",
        "2^x + (1 + x^2)^x",
        "floor(x) + ceil(2 * x) - round(x)",
        "if(x < 1, x^2, 3 - x)",
        "(x >= 0.5) * x + (floor(x) == 1) + (floor(x) != 0)"
      })
  void anEnclosureHoldsEveryValueAndEveryChord(String text) {
    Expression expression = parsed(text);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      double from = random.nextDouble(-3, 3);
      double to = from + random.nextDouble(0.01, 1);
      Enclosure bounds = expression.over(new Interval(from, to), 0);
      double x = random.nextDouble(from + 0.005, to);
      double chord = (expression.at(x, 0) - expression.at(from, 0)) / (x - from);
      assertThat(expression.at(x, 0))
          .isBetween(bounds.value().low() - 1e-9, bounds.value().high() + 1e-9);
      assertThat(chord)
          .isBetween(bounds.derivative().low() - 1e-9, bounds.derivative().high() + 1e-9);
    }
  }

  @Test
  void aPolynomialCollectsLikeTermsInAnyOrder() {
    assertThat(Polynomial.of(parsed("p * mu + mu * (1 - p)")).terms())
        .isEqualTo(Map.of(List.of(parsed("mu")), 1.0));
    assertThat(Polynomial.of(parsed("(a + b) * (a - b) + b * b - a * a")).terms()).isEmpty();
  }

  @Test
  void jumpsAndPeriodsAreFoundAnywhereInTheTree() {
    Expression schedule = parsed("2 + pulse(1, 4) * sin(2 * t) - cos(t / 3)").bind(name -> name);
    assertThat(schedule.jumps()).containsExactly(1, 4);
    assertThat(schedule.periods())
        .containsExactly(new double[] {Math.PI, 6 * Math.PI}, within(1e-12));
  }
}
