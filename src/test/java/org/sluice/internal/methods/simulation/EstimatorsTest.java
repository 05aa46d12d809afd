package org.sluice.internal.methods.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;

/** The estimators against an M/M/infinity queue, whose length is Poisson at every time. */
class EstimatorsTest {
  private static final int RUNS = 3000;
  private static final Problem PROBLEM =
      Fixtures.posed(
          "{until: 2, queues: {a: {arrivals: 20, service: 2, servers: infinite}}}", RUNS);

  private static Trajectory grownThrough(int... counts) {
    Ensemble ensemble = new Ensemble(PROBLEM, RUNS);
    IntStream.of(counts).forEach(ensemble::extendTo);
    return ensemble.summarise();
  }

  private static double value(Trajectory result, Series kind, int output) {
    return result.series().get(kind).get(output, 0);
  }

  @Test
  void theSeriesAreThoseOfThePoissonDistribution() {
    Trajectory result = grownThrough(RUNS);
    double bound = result.runs().error() * result.measures().peak()[0];
    assertThat(bound).isBetween(0.03, 0.4);
    for (int t = 1; t < PROBLEM.times().length; t++) {
      double mean = 10 * (1 - Math.exp(-2 * PROBLEM.times()[t]));
      assertThat(value(result, Series.MEAN, t)).isCloseTo(mean, within(bound));
      // It pools the closely observed runs, so its relative standard error is 1 / sqrt(2 n).
      assertThat(value(result, Series.SD, t))
          .isCloseTo(
              Math.sqrt(mean), withinPercentage(400 / Math.sqrt(2.0 * Program.CLOSELY_OBSERVED)));
      assertThat(value(result, Series.P95, t))
          .isCloseTo(new PoissonDistribution(mean).inverseCumulativeProbability(0.95), within(1.0));
      assertThat(value(result, Series.THROUGHPUT, t)).isCloseTo(2 * mean, withinPercentage(20));
      assertThat(value(result, Series.DELAY, t)).isCloseTo(0.5, within(1e-9));
    }
    assertThat(result.totals()[0][Flow.ARRIVALS.index()]).isCloseTo(40, within(0.4));
  }

  @Test
  void theResultDoesNotDependOnHowTheCountOfRunsWasReached() {
    Trajectory atOnce = grownThrough(200);
    Trajectory inSteps = grownThrough(1, 7, 45, 200);
    atOnce
        .series()
        .forEach(
            (kind, table) ->
                assertThat(inSteps.series().get(kind).column(0))
                    .as("%s", kind)
                    .isEqualTo(table.column(0)));
    assertThat(inSteps.runs().error()).isEqualTo(atOnce.runs().error());
  }
}
