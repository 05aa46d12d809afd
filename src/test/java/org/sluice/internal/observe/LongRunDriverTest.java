package org.sluice.internal.observe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sluice.internal.util.Work;

class LongRunDriverTest {
  private final List<Double> spans = new ArrayList<>();

  /** A run whose result is its span, and which takes a second of work for each unit of time. */
  private double run(double span) {
    Work.spend(1e9 * span);
    spans.add(span);
    return span;
  }

  @Test
  void itStopsAtTheFirstRunThatDecides() {
    assertThat(
            new LongRunDriver(1, 3, 10, 1000)
                .follow(this::run, (before, now, span) -> before != null && now - before > 5))
        .contains(new LongRunDriver.Last<>(9.0, 9, true));
    assertThat(spans).containsExactly(1.0, 3.0, 9.0);
  }

  @Test
  void theRunsShareOneBudgetAndTheLastCompleteOneStands() {
    assertThat(new LongRunDriver(1, 2, 10, 14).follow(this::run, (before, now, span) -> false))
        .contains(new LongRunDriver.Last<>(4.0, 4, false));
    assertThat(new LongRunDriver(20, 2, 10, 14).follow(this::run, (before, now, span) -> true))
        .isEmpty();
  }

  @Test
  void itMakesNoMoreRunsThanItMay() {
    new LongRunDriver(1, 2, 2, 1000).follow(this::run, (before, now, span) -> false);
    assertThat(spans).containsExactly(1.0, 2.0);
  }
}
