package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RootsTest {
  @Test
  void aBracketedRootIsFound() {
    assertThat(Roots.between(Math::cos, 0, 3, 1e-12)).isCloseTo(Math.PI / 2, within(2e-12));
  }

  @Test
  void withoutABracketTheNearerEndIsTaken() {
    assertThat(Roots.between(Math::exp, 1, 2, 1e-12)).isEqualTo(1);
    assertThat(Roots.between(x -> 3 - x, 1, 2, 1e-12)).isEqualTo(2);
  }

  @Test
  void betweenNeighbouringNumbersTheNearerEndIsTaken() {
    assertThat(Roots.between(x -> x > 2 ? 3 : -1, 2, Math.nextUp(2.0), 0)).isEqualTo(2);
  }

  @Test
  void bisectionTestsEachMidpointOnceAndEndsOnTheTrueSide() {
    List<Double> tested = new ArrayList<>();
    assertThat(Roots.firstTrue(x -> tested.add(x) && x > 0.3, 0, 1, 0.125)).isEqualTo(0.375);
    assertThat(tested).containsExactly(0.5, 0.25, 0.375);
  }

  @Test
  void bisectionGoesToTheLastBit() {
    assertThat(Roots.firstTrue(x -> x > 1.3, 1, 1.9, 0)).isEqualTo(Math.nextUp(1.3));
    assertThat(Roots.firstTrue(x -> true, 1, Math.nextUp(1.0), 0)).isEqualTo(Math.nextUp(1.0));
    assertThat(Roots.firstTrue(x -> true, 2, 2, 0)).isEqualTo(2);
  }
}
