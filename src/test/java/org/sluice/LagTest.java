package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.error.InputException;

/** Readings of the past, and the stability of delayed loops, against closed forms. */
class LagTest {
  private static final Options FLUID = Fixtures.by(Method.FLUID);

  /** {@code dx/dt = 400 - gain x(t - lag) - x}, which the mean obeys too, since it is linear. */
  private static final Network LINEAR =
      Network.parse(
          """
          parameters: {gain: 3, lag: 0.4, start: 80}
          until: 0.8
          queues:
            q: {arrivals: 'max(0, 100 * (1 + gain) - gain * length(q, lag))', service: 1, servers: infinite, initial: start}
          """);

  /** By the method of steps, over two lags. */
  private static double linear(double time) {
    double since = time - 0.4;
    return since <= 0
        ? 160 - 80 * Math.exp(-time)
        : -80 + (linear(0.4) + 80 + 240 * since) * Math.exp(-since);
  }

  @ParameterizedTest
  @CsvSource({"FLUID, 1e-4", "MOMENTS, 0.05", "SIMULATION, 0.6"})
  void aLinearLoopFollowsTheMethodOfSteps(Method method, double error) {
    Run run = LINEAR.run(Fixtures.by(method).points(9).runs(4000));
    assertThat(run.queue("q").mean())
        .containsExactly(
            DoubleStream.of(run.times()).map(LagTest::linear).toArray(), within(error));
  }

  /** Kuchler and Mensch (1992) give the variance of a Langevin equation with a delay. */
  @Test
  void theMomentsGiveTheVarianceOfADelayedLoop() {
    double frequency = Math.sqrt(8);
    double variance =
        200
            * (1 + 3 / frequency * Math.sin(0.2 * frequency))
            / (2 * (1 + 3 * Math.cos(0.2 * frequency)));
    double[] sd =
        LINEAR.with("lag", 0.2).run(Fixtures.by(Method.MOMENTS).until(20)).queue("q").series("sd");
    assertThat(sd[sd.length - 1]).isCloseTo(Math.sqrt(variance), withinPercentage(0.5));
  }

  @Test
  void theRootsSolveTheCharacteristicEquation() {
    Structure structure = LINEAR.structure();
    assertThat(structure.eigenvalues().size()).isGreaterThan(2);
    for (double[] root : structure.eigenvalues().subList(0, 2)) {
      Complex z = new Complex(root[0], root[1]);
      assertThat(z.add(1).add(z.multiply(-0.4).exp().multiply(3)).norm()).isLessThan(1e-6);
    }
    assertThat(structure.criticalDelay().orElseThrow())
        .isCloseTo(Math.acos(-1 / 3.0) / Math.sqrt(8), within(1e-4));
    double gain = 3 * structure.criticalGain().orElseThrow();
    assertThat(Math.acos(-1 / gain) / Math.sqrt(gain * gain - 1)).isCloseTo(0.4, within(1e-4));
  }

  @Test
  void anUnstableLoopSaysWhatWouldCalmItAndAWeakOneBearsAnyLag() {
    Structure unstable = LINEAR.with("lag", 2).structure();
    assertThat(unstable.eigenvalues().get(0)[0]).isPositive();
    assertThat(unstable.criticalDelay().orElseThrow())
        .isCloseTo(Math.acos(-1 / 3.0) / Math.sqrt(8), within(1e-4));
    assertThat(LINEAR.with("gain", 0.9).structure().criticalDelay()).isEmpty();
  }

  /** Over one sample, {@code x' = a x + b u} with u the value in force, which was set d before. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 1, 1.6})
  void theMultipliersAreThoseOfTheMapBetweenSamples(double delay) {
    Structure structure =
        Network.parse(
                "{queues: {q: {arrivals: u, service: 1, servers: infinite}}, variables: {u:"
                    + " {initial: 100, every: 1, min: 0, set: 100 - 0.8 * (length(q) - 100), delay:"
                    + " "
                    + delay
                    + "}}}")
            .structure();
    double[] exponent = structure.eigenvalues().get(0);
    Complex z = new Complex(exponent[0], exponent[1]).exp();
    double late = 1 - Math.exp(delay % 1 - 1);
    double early = 1 - Math.exp(-1) - late;
    Complex response = z.reciprocal().multiply(early).add(late).multiply(z.pow(-(int) delay));
    assertThat(z.subtract(Math.exp(-1)).add(response.multiply(0.8)).norm()).isLessThan(1e-6);
  }

  /** An integrator of gain 20 / 150 bears a quarter of its period, less half a sample. */
  @Test
  void theAutoscalerBearsAboutNineSeconds() {
    assertThat(Network.example("autoscaler").structure().criticalDelay().orElseThrow())
        .isCloseTo(Math.PI / 2 * 150 / 20 - 2.5, within(0.1));
  }

  @Test
  void likeQueuesDoNotRestAtAnUnstableEquilibrium() {
    Network even =
        Network.parse(
            Network.example("stale-information").yaml().replaceAll("initial: .", "initial: 5"));
    assertThat(even.steady(FLUID).regime()).isEqualTo("cycle");
  }

  @Test
  void aLagOfZeroIsNoneAndAQueueKeepsANameWithAComma() {
    assertThat(LINEAR.with("lag", 0).check().refusal(Method.EXACT)).isEmpty();
    Network named =
        Network.parse(
            "{until: 1, queues: {'a, 1': {initial: 3}, a: {}, b: {arrivals: 'length(a, 1)'}}}");
    assertThat(named.run(FLUID).queue("b").mean()[200]).isCloseTo(3, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "length(q, -1)|0 or more",
        "length(q, t)|fixed time",
        "length(q, length(q))|fixed time",
        "length(q, 1e-9)|10 million lags",
        "length(q, )|expected a number",
        "mod(t, 0)|divide by 0"
      })
  void aBadLagIsRefusedWhereItStands(String rate, String reason) {
    assertThatThrownBy(
            () -> Network.parse("until: 10\nqueues:\n  q: {service: 1, arrivals: '" + rate + "'}"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(":3:", reason);
  }

  @Test
  void aRemainderRepeatsAndTheNewFunctionsHaveTheirValues() {
    Run run =
        Network.parse(
                "{until: 12, queues: {a: {arrivals: 'mod(t, 4)'}, b: {arrivals: 'tanh(t)'}, c:"
                    + " {arrivals: 'atan(1) * mod(-1, 3)'}}}")
            .run(FLUID);
    assertThat(run.queue("a").mean()[200]).isCloseTo(24, within(1e-4));
    assertThat(run.queue("b").mean()[200]).isCloseTo(Math.log(Math.cosh(12)), within(1e-4));
    assertThat(run.queue("c").mean()[200]).isCloseTo(6 * Math.PI, within(1e-6));
  }
}
