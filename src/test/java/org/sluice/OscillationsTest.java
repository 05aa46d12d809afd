package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Smooth rates that move fast beside the length of the run, and their long run. */
class OscillationsTest {
  private static Run simulated(String yaml, int runs) {
    return Network.parse(yaml).run(Fixtures.by(Method.SIMULATION).runs(runs));
  }

  /** With infinite servers the mean swings by {@code a / sqrt(mu^2 + omega^2)} about its level. */
  private static String sine(int periods) {
    return "{until: %d, queues: {a: {arrivals: '40 + 40 * sin(2 * pi * t)', service: 4, servers: infinite}}}"
        .formatted(periods);
  }

  private static final double SINE_PEAK = 10 + 40 / Math.hypot(4, 2 * Math.PI);

  @Test
  void aPeriodAsShortAsTheGridStillShowsItsPeak() {
    assertThat(simulated(sine(400), 100).queue("a").peak())
        .isCloseTo(SINE_PEAK, withinPercentage(8));
  }

  @Test
  void tooManyOscillationsAreSampledWithAWarning() {
    assertThat(simulated(sine(2000), 6).warnings()).anyMatch(w -> w.contains("may miss"));
    assertThat(simulated(sine(50), 6).warnings()).noneMatch(w -> w.contains("may miss"));
  }

  static IntStream seeds() {
    return Fixtures.seeds(0, 20);
  }

  /** A brief burst or outage anywhere in a long run, against the exact forward equations. */
  @ParameterizedTest
  @MethodSource("seeds")
  void aBriefSmoothBurstIsSeenThereAndDownstream(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    String bump =
        String.format(
            Locale.ROOT,
            "exp(-((t - %.3f) / %.3f)^2)",
            random.nextDouble(50, 950),
            random.nextDouble(0.1, 0.6));
    String first =
        random.nextBoolean()
            ? "arrivals: '0.2 + 60 * " + bump + "', service: 15"
            : "arrivals: '0.2 + 30 * " + bump + "', service: '15 - 14 * " + bump + "'";
    Network network =
        Network.parse(
            "{until: 1000, queues: {a: {"
                + first
                + ", servers: "
                + random.nextInt(1, 3)
                + ", capacity: 25, next: b}, b: {service: 8, capacity: 15, abandon: "
                + random.nextInt(3)
                + "}}}");
    Run exact = network.run(Fixtures.by(Method.EXACT));
    Run run = network.run(Fixtures.by(Method.SIMULATION).runs(1000).seed(seed));
    for (String name : new String[] {"a", "b"}) {
      double truth = exact.queue(name).peak();
      assertThat(run.queue(name).peak()).isCloseTo(truth, within(0.08 * Math.max(1, truth)));
    }
  }

  @Test
  @Tag("slow")
  void repeatingRatesAtFullLoadAreNotStable() {
    Network network =
        Network.parse(
            "{until: 3, queues: {a: {arrivals: '10 + 6 * sin(2 * pi * t)', service: 5, servers:"
                + " 2}}}");
    SteadyState steady = network.steady();
    assertThat(steady.regime()).isEqualTo("saturated");
    assertThat(steady.cycleMean("a")).isEmpty();
    assertThat(network.run(Fixtures.by(Method.FLUID)).summary()).contains("never settles");
  }

  /** It drains by 3 in a period, which is next to nothing beside the backlog. */
  @Test
  void aBacklogThatDrainsSlowlyIsNoAverageOverAPeriod() {
    String model = "queues: {a: {arrivals: '7 + 3 * sin(2 * pi * t)', service: 10, initial: %d}}";
    double fromEmpty = Network.parse(model.formatted(0)).steady().cycleMean("a").orElseThrow();
    assertThat(Network.parse(model.formatted(20_000)).steady().cycleMean("a").orElseThrow())
        .isCloseTo(fromEmpty, withinPercentage(30));
  }

  /** At rest it would hold about 5,000, which takes far longer to reach than the search has. */
  @Test
  @Tag("slow")
  void anAverageThatIsStillRisingIsNotGiven() {
    SteadyState steady =
        Network.parse("queues: {a: {arrivals: '9.998 + 6 * sin(2 * pi * t)', service: 10}}")
            .steady();
    assertThat(steady.regime()).isEqualTo("periodic");
    assertThat(steady.cycleMean("a")).isEmpty();
    assertThat(steady.summary()).contains("were not found");
  }
}
