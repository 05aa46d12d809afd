package org.sluice.internal.closure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.util.ParallelLoop;

class ChebyshevTableTest {
  private static void functions(double x, double[] out) {
    out[0] = Math.log(x);
    out[1] = Math.max(0, x - Math.PI);
    out[2] = 0.1;
  }

  @Test
  void itAnswersMostCallsAndIsRightBesideAKink() {
    ChebyshevTable table = new ChebyshevTable(ChebyshevTableTest::functions);
    double[] read = new double[3];
    double[] direct = new double[3];
    int answered = 0;
    for (double x : new SplittableRandom(1).doubles(20_000, 2, 5).toArray()) {
      if (table.read(x, read)) {
        answered++;
        functions(x, direct);
        assertThat(read).containsExactly(direct, within(1e-11));
        assertThat(read[1]).isNotNegative();
        assertThat(read[2]).isEqualTo(0.1);
      }
    }
    assertThat(answered).isGreaterThan(19_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "servers: 300, abandon: 0.5",
        "servers: 40",
        "capacity: 200",
        "servers: 20, capacity: 350, abandon: 3",
        "speed: 1 / (1 + n / 50), capacity: 400"
      })
  void aTabulatedDriftEqualsTheClosure(String keys) {
    TermTable table =
        Fixtures.compile(
                "queues: {a: {arrivals: 70, service: 0.25, next: b, "
                    + keys
                    + "}, b: {service: 9}}")
            .fluidTerms();
    Drift direct = new Drift(table);
    Drift tabulated = new Drift(table);
    tabulated.tabulate();
    double[] expected = new double[2];
    double[] found = new double[2];
    for (double mean : new SplittableRandom(2).doubles(3000, 0, 360).toArray()) {
      direct.evaluate(new double[] {mean, 1}, expected, ParallelLoop.ALONE);
      tabulated.evaluate(new double[] {mean, 1}, found, ParallelLoop.ALONE);
      assertThat(found).containsExactly(expected, within(1e-8));
      assertThat(tabulated.busy(0)).isCloseTo(direct.busy(0), within(1e-11));
    }
  }
}
