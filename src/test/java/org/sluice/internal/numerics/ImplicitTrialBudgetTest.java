package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.sluice.internal.util.Work;

class ImplicitTrialBudgetTest {
  private final ImplicitTrialBudget budget = new ImplicitTrialBudget();

  /** Explicit steps would have cost one second over the trial. */
  private void trial(double seconds) {
    budget.begin(0, 1);
    Work.spend(seconds * 1e9);
    assertThat(budget.end(1)).isTrue();
  }

  @Test
  void onlyExplicitWorkEarnsAFirstTrial() {
    assertThat(budget.affordable()).isFalse();
    budget.explicitStep(1);
    assertThat(budget.affordable()).isTrue();
  }

  @Test
  void aLargeSavingCannotPayForLaterLosses() {
    trial(0.1);
    assertThat(budget.affordable()).isTrue();
    trial(1.1);
    assertThat(budget.affordable()).isFalse();
  }

  @Test
  void aTrialIsLostOnceItCannotCatchUp() {
    budget.begin(0, 1);
    Work.spend(2e9);
    assertThat(budget.lost(1, 10)).isFalse();
    assertThat(budget.lost(1, 2)).isTrue();
  }
}
