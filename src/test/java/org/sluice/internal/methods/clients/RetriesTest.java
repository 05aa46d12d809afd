package org.sluice.internal.methods.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;

class RetriesTest {
  private static Retries retries(String keys) {
    String yaml = "{queues: {a: {service: 1}}, clients: {c: {arrivals: 1, to: a, timeout: 1, %s}}}";
    return new Retries(Fixtures.compile(yaml.replace("%s", keys)).model().clients().get(0), 0.25);
  }

  @Test
  void aTimeoutIsRetriedAfterItsPauseUnlessItWasTheLastAttempt() {
    Retries retries = retries("attempts: 2, backoff: 0.625");
    double[] retried = new double[5];
    for (int tick = 0; tick < retried.length; tick++) {
      double[] late = tick == 0 ? new double[] {8, 3} : new double[2];
      double[] sent = new double[2];
      assertThat(retries.advance(0, late, new double[2], sent)).isEqualTo(late[1]);
      retried[tick] = sent[1];
    }
    // The pause is two and a half ticks.
    assertThat(retried).containsExactly(new double[] {0, 0, 4, 4, 0}, within(1e-12));
    assertThat(retries.paused).isCloseTo(0, within(1e-12));
  }

  @Test
  void aSpentBudgetRetriesItsRatioOfTheRequests() {
    Retries retries = retries("attempts: 2, budget: {ratio: 0.2, burst: 5}");
    double givenUp = 0;
    for (int tick = 0; tick < 3; tick++) {
      givenUp = retries.advance(10, new double[] {10, 0}, new double[2], new double[2]);
    }
    assertThat(retries.granted).isCloseTo(0.2, within(1e-12));
    assertThat(givenUp).isCloseTo(8, within(1e-12));
  }

  /** The mean is the integral of the tail, and the second moment that of 2 w times the tail. */
  @ParameterizedTest
  @ValueSource(doubles = {0.25, 4, 12})
  void remainingWorkHasTheMomentsThatItWasGiven(double variance) {
    RemainingWork work = RemainingWork.of(0.5, 2, variance);
    double first = 0;
    double second = 0;
    for (int k = 0; k < 20_000; k++) {
      double tail = 0.01 * work.beyond(0.01 * k, 0.01 * (k + 1));
      first += tail;
      second += 0.02 * (k + 0.5) * tail;
    }
    assertThat(first).isCloseTo(0.5 * 2, within(1e-9));
    assertThat(second).isCloseTo(0.5 * (4 + variance), within(1e-4));
  }
}
