package org.sluice.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.SteadyState;

class RunResultTest {
  private static final Options FLUID = Options.defaults().methods(Method.FLUID).until(5);

  @Test
  void aLazyValueIsComputedOnceAndOnlyWhenAsked() {
    AtomicInteger calls = new AtomicInteger();
    Lazy<Integer> lazy = new Lazy<>(calls::incrementAndGet);
    assertThat(calls).hasValue(0);
    assertThat(List.of(lazy.get(), lazy.get())).containsExactly(1, 1);
  }

  @Test
  void aRunHasTheSteadyWaitsOfAnMm1Queue() {
    SteadyState steady =
        Network.parse("queues: {a: {arrivals: 3, service: 4}}").run(FLUID).steady().orElseThrow();
    assertThat(steady.measure("a", "stay").orElseThrow()).isCloseTo(1 / (4.0 - 3), within(1e-4));
    assertThat(steady.measure("a", "wait").orElseThrow()).isCloseTo(0.75 / (4 - 3), within(1e-4));
    assertThat(steady.measure("a", "occupancy").orElseThrow()).isCloseTo(0.75, within(1e-6));
  }

  @Test
  void aTandemIsCooperativeAndASignalBreaksThat() {
    String tandem = "queues: {a: {arrivals: 1, service: 4, next: {b: 0.5}}, b: {service: 4}}\n";
    assertThat(Network.parse(tandem).run(FLUID).summary()).contains("Cooperative: yes.");
    assertThat(Network.example("inhibition-chain").run(FLUID).summary())
        .contains("Cooperative: no, because of q5 -> q1 (negative).");
  }

  /** Each would be a conversion if a name were ever used as a format. */
  @Test
  void percentSignsInNamesStayText() {
    Network network = Network.parse("name: 100%s %n\nqueues: {'a%d': {arrivals: 5, service: 4}}");
    assertThat(network.run(FLUID).summary()).contains("100%s %n: 1 queue", "a%d cannot keep up");
    assertThat(network.steady().summary()).contains("without bound: a%d.");
    assertThat(network.equations(FLUID, "python").text()).contains("of \"100%s %n\"");
  }
}
