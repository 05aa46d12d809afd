package org.sluice.internal.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CycleFinderTest {
  private static Measures.Cycle find(DoubleUnaryOperator curve) {
    CycleFinder finder = new CycleFinder(100);
    IntStream.rangeClosed(0, 100_000)
        .forEach(k -> finder.add(k / 1000.0, curve.applyAsDouble(k / 1000.0)));
    return finder.find(0.1, 0.9);
  }

  /** The jitter makes far more turning points than the finder keeps. */
  @Test
  void aSineIsFoundThroughJitter() {
    SplittableRandom random = new SplittableRandom(6);
    Measures.Cycle cycle =
        find(t -> 3 * Math.sin(2 * Math.PI * t / 7) + 0.02 * random.nextDouble());
    assertThat(cycle.period()).isCloseTo(7, within(0.05));
    assertThat(cycle.amplitude()).isCloseTo(6, within(0.03));
  }

  @Test
  void anOscillationThatFadesOrStopsOrIsTinyIsNoCycle() {
    assertThat(find(t -> Math.exp(-t / 100) * Math.sin(t))).isNull();
    assertThat(find(t -> t < 80 ? Math.sin(t) : 0)).isNull();
    assertThat(find(t -> 0.01 * Math.sin(t))).isNull();
  }
}
