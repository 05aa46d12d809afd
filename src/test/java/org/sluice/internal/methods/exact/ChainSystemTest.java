package org.sluice.internal.methods.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Run;

class ChainSystemTest {
  /** Two sources that each arrive once, at the rate t, so each has come with 1 - exp(-t^2 / 2). */
  @Test
  void aRuleThatReadsBothTheStateAndTheTimeFollowsBoth() {
    Run run =
        Network.parse(
                "{until: 3, queues: {a: {arrivals: 't * max(0, 2 - length(a))', service: 0}}}")
            .run(Fixtures.by(Method.EXACT).points(7));
    double[] expected =
        DoubleStream.of(run.times()).map(t -> -2 * Math.expm1(-t * t / 2)).toArray();
    assertThat(run.queue("a").mean()).containsExactly(expected, within(1e-5));
  }

  @Test
  void statesKeepTheirNumbersAsTheTableGrows() {
    States states = new States(2);
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < 3000; k++) {
        int[] code = k % 2 == 0 ? States.NO_CODE : new int[] {k % 7};
        assertThat(states.add(new int[] {k / 100, k / 2 % 50}, code)).isEqualTo(k);
      }
    }
    assertThat(states.length(1235, 0)).isEqualTo(12);
    assertThat(states.code(1235)).containsExactly(1235 % 7);
  }
}
