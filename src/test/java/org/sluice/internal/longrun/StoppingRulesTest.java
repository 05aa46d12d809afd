package org.sluice.internal.longrun;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.numerics.Tolerance;

class StoppingRulesTest {
  private static final Compiled QUEUE = Fixtures.compile("queues: {a: {arrivals: 1, service: 2}}");

  /** Judges a curve by its values at times 200, 300 and 400, with this error on each rise. */
  private static Trend judge(DoubleUnaryOperator curve, double error) {
    Estimate first = new Estimate(curve.applyAsDouble(200), 0, 0);
    Estimate second = new Estimate(curve.applyAsDouble(300), error, 0);
    Estimate last = new Estimate(curve.applyAsDouble(400), error, error);
    return StoppingRules.of(QUEUE, new Tolerance(1e-8, 1e-11), error > 0, 200)
        .judge(
            new StoppingRules.Readings(
                last, last.minus(second, 1), second.minus(first, 1), last.minus(first, 1)));
  }

  @Test
  void aCurveRestsOnlyOnceItHasConverged() {
    assertThat(judge(t -> 50 - 50 * Math.exp(-t / 10), 0)).isEqualTo(Trend.RESTS);
    assertThat(judge(t -> 50 - 50 * Math.exp(-t / 100), 0)).isEqualTo(Trend.RISES);
    assertThat(judge(t -> 50 * Math.exp(-t / 100), 0)).isEqualTo(Trend.FALLS);
  }

  @Test
  void onlyAnEvenRiseIsGrowth() {
    assertThat(judge(t -> 3 + t / 10, 0)).isEqualTo(Trend.GROWS);
    assertThat(judge(Math::sqrt, 0)).isEqualTo(Trend.RISES);
    assertThat(judge(t -> t * t, 0)).isEqualTo(Trend.RISES);
  }

  @Test
  void aSlowDrainOfAHugeBacklogIsNoEquilibrium() {
    assertThat(judge(t -> 1e6 - t / 100, 0)).isEqualTo(Trend.UNCLEAR);
  }

  @Test
  void aSimulatedRiseCountsOnlyBeyondItsSamplingError() {
    assertThat(judge(t -> 1000 + t / 5, 2)).isEqualTo(Trend.GROWS);
    assertThat(judge(t -> 1000 + t / 5, 20)).isEqualTo(Trend.RESTS);
  }

  @Test
  void aMeanOverRunsThatHavePartedWaysIsNoLevel() {
    assertThat(judge(t -> 100, 30)).isEqualTo(Trend.UNCLEAR);
  }

  @Test
  void aRunOfAFewServicesShowsNoGrowth() {
    Estimate rise = new Estimate(100);
    assertThat(
            StoppingRules.of(QUEUE, Tolerance.DEFAULT, false, 1)
                .judge(new StoppingRules.Readings(new Estimate(400), rise, rise, rise)))
        .isEqualTo(Trend.RISES);
  }
}
