package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class EventLocatorTest {
  private static final double[] NONE = {};

  /** x(t) = t cubed, from 0 to 2. */
  private static final Step CUBE =
      Step.cubic(0, 2, new double[] {0}, new double[] {8}, new double[] {0}, new double[] {12});

  @Test
  void findsACrossingOfTheState() {
    assertThat(EventLocator.first(CUBE, NONE, (time, x) -> 2 - x[0]))
        .isCloseTo(Math.cbrt(2), within(1e-15));
  }

  @Test
  void stopsJustPastAFlatMargin() {
    assertThat(EventLocator.first(CUBE, NONE, (time, x) -> Math.min(0, 0.7 - time)))
        .isBetween(Math.nextUp(0.7), 0.7 + Math.ulp(1.0));
  }

  @Test
  void aMarginThatStaysAtZeroIsNoEvent() {
    assertThat(EventLocator.first(CUBE, NONE, (time, x) -> 0)).isNaN();
  }

  @Test
  void anExtraProbeRevealsAShortExcursion() {
    EventLocator.Margin dip = (time, x) -> Math.abs(time - 0.5) - 0.01;
    assertThat(EventLocator.first(CUBE, NONE, dip)).isNaN();
    assertThat(EventLocator.first(CUBE, new double[] {0.5}, dip)).isCloseTo(0.49, within(1e-15));
  }
}
