package org.sluice.internal.observe.waits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.hipparchus.distribution.continuous.GammaDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Flow;

class FirstPassageTest {
  private static PassageTimes behind(int found, String keys) {
    Queue queue = Fixtures.compile("queues: {a: {" + keys + "}}").model().queue(0);
    ArrivalSnapshot snapshot =
        ArrivalSnapshot.of(
            queue,
            0,
            f -> f.applyAsDouble(found),
            ArrivalDistribution.always(found),
            found,
            new double[Flow.COUNT]);
    return new FirstPassage(new Timetable(queue, 1), Discipline.IN_ORDER, false, true)
        .of(snapshot, Double.NaN);
  }

  /** The short line takes the chain, and the long one the gamma approximation. */
  @ParameterizedTest
  @ValueSource(ints = {8, 900})
  void theWaitBehindBusyServersIsErlang(int found) {
    PassageTimes times = behind(found, "servers: 3, service: 2");
    GammaDistribution wait = new GammaDistribution(found - 2, 1 / 6.0);
    assertThat(times.start().mean()).isCloseTo(wait.getNumericalMean(), withinPercentage(0.05));
    assertThat(times.start().quantile(0.95))
        .isCloseTo(wait.inverseCumulativeProbability(0.95), withinPercentage(0.3));
    assertThat(times.served().mean())
        .isCloseTo(wait.getNumericalMean() + 0.5, withinPercentage(0.05));
  }

  /** The product over the stages telescopes to {@code c mu / (c mu + a (waiting + 1))}. */
  @ParameterizedTest
  @CsvSource({"8,0.5", "900,0.01"})
  void everyoneIsServedOrAbandons(int found, double abandon) {
    PassageTimes times = behind(found, "servers: 3, service: 2, abandon: " + abandon);
    double served = 6 / (6 + abandon * (found - 2));
    assertThat(times.served().total()).isCloseTo(served, within(1e-3));
    assertThat(times.abandoned().total()).isCloseTo(1 - served, within(1e-3));
  }
}
