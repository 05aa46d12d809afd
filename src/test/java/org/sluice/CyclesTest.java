package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Branches of cycles, hysteresis, portraits and maps of verdicts. */
class CyclesTest {
  private static final Options FLUID = Fixtures.by(Method.FLUID);

  /** In polar form {@code dr/dt = r growth(r^2)}, and the angle turns at the rate 1. */
  private static Network polar(String growth) {
    String factor = "(" + growth.replace("R", "(x ^ 2 + y ^ 2)") + ")";
    return Network.parse(
        """
        parameters: {mu: 0}
        queues: {q: {arrivals: 1 + tanh(x) / 2, service: 4}}
        variables:
          x: {initial: 1.2, rate: 'x * %1$s - y'}
          y: {initial: 0, rate: 'y * %1$s + x'}
        """
            .formatted(factor));
  }

  @Test
  void anUnstableCycleIsFollowedRoundItsFold() {
    Bifurcation found = polar("mu + R - R ^ 2").bifurcation(FLUID, "mu", -0.4, 0.2);
    assertThat(found.points("hopf")).containsExactly(new double[] {0}, within(1e-5));
    assertThat(found.points("cycle_fold")).containsExactly(new double[] {-0.25}, within(1e-3));
    // The nearest stop is within 2% of the range.
    assertThat(found.amplitudes("x", -0.09))
        .containsExactly(new double[] {2 * Math.sqrt(0.1), 2 * Math.sqrt(0.9)}, within(0.06));
    assertThat(found.amplitudes("x", 0.2))
        .containsExactly(new double[] {2 * Math.sqrt(0.5 + Math.sqrt(0.45))}, within(1e-4));
    assertThat(found.periods(-0.09))
        .containsExactly(new double[] {2 * Math.PI, 2 * Math.PI}, within(1e-4));
    assertThat(found.summary()).contains("an unstable cycle", "a stable cycle");
  }

  @Test
  void aCycleWithNoHopfPointInRangeIsFoundByARun() {
    Bifurcation found = polar("mu + R - R ^ 2").bifurcation(FLUID, "mu", -0.4, -0.1);
    assertThat(found.points("hopf")).isEmpty();
    assertThat(found.points("cycle_fold")).containsExactly(new double[] {-0.25}, within(1e-3));
    assertThat(found.periods(-0.15)).hasSize(2);
    assertThat(found.periods(-0.3)).isEmpty();
  }

  @Test
  void aBranchBetweenTwoHopfPointsIsFollowedOnce() {
    Bifurcation found = polar("mu * (1 - mu) - R").bifurcation(FLUID, "mu", -0.3, 1.3);
    assertThat(found.points("hopf")).containsExactly(new double[] {0, 1}, within(1e-5));
    assertThat(found.amplitudes("y", 0.5)).containsExactly(new double[] {1}, within(0.01));
    assertThat(found.periods(0.97)).hasSize(1);
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void aSwingThatFadesSlowlyIsNoCycle() {
    Network fading = Network.example("stale-information").with("lag", 0.355);
    assertThat(fading.phase(FLUID).periods()).isEmpty();
    assertThat(fading.phase(FLUID).stable()).containsExactly(true);
  }

  /** One retry at most doubles the load, and the calm state ends before the server is full. */
  @Test
  void aRetryStormHasBothOutcomesFromHalfItsCapacity() {
    Bifurcation found = Network.example("storm").bifurcation(FLUID, "load", 100, 350);
    double[] changes = found.points("change");
    assertThat(changes).hasSize(2);
    assertThat(changes[0]).isCloseTo(150, within(0.5));
    // The calm state solves rate = load (1 + exp(rate - 300)), whose fold is at 293.3.
    assertThat(changes[1]).isCloseTo(293.3, within(0.5));
    assertThat(found.summary()).contains("settles, or grows without bound");
    assertThat(found.chart().getWidth()).isPositive();
  }

  /** Figure 4 of Gallay and Hongler. */
  @Test
  void twoShopsUnderShortestDispatchShareOneCycle() {
    double slow = 1 / 1.6;
    double fast = 1 / 1.2;
    assertThat(Network.example("shortest-queue").phase(FLUID).periods())
        .containsExactly(
            new double[] {2500 * (fast / (fast + slow - 1.25) + fast / (1.25 - slow))},
            within(5.0));
  }

  @Test
  void randomnessEndsTheCycleOfSmallPools() {
    Network stale = Network.example("stale-information");
    assertThat(stale.phase(FLUID).periods()).hasSize(1);
    Options moments = Fixtures.by(Method.MOMENTS);
    assertThat(stale.phase(moments).periods()).isEmpty();
    assertThat(stale.phase(moments).equilibria("a"))
        .containsExactly(new double[] {5}, within(0.01));
    assertThat(stale.structure(moments).summary()).contains("the mean settles");
  }

  @Test
  void theJacobianOfAModelWithClientsHoldsItsPast() {
    Structure storm = Network.example("storm").structure(FLUID, Map.of("db", 9.0));
    assertThat(storm.jacobian("db", "db").orElseThrow()).isCloseTo(-300 / 100.0, within(1e-4));
    assertThat(storm.summary().replace('\n', ' ')).contains("no retry is due");
  }

  @Test
  void theSiphonHasItsDelayEquation() {
    assertThat(Network.example("siphon").equations(FLUID, "text").text())
        .contains("dx_shop/dt = load - r_shop * L_shop", "(D_shop + x_shop)(t - patience)");
    assertThat(Network.example("mm1-drain").equations(Fixtures.by(Method.MOMENTS), "text").text())
        .contains("dC/dt", "s_2 = -1 at");
  }

  @Test
  void aSweepMeasuresTheErrorOfTheFluid() {
    Network one =
        Network.parse(
            "{parameters: {load: 0.9}, until: 50, queues: {q: {arrivals: load, service: 1}}}");
    Run both = one.run(Fixtures.by(Method.FLUID, Method.EXACT));
    double expected =
        Fixtures.error(
            one,
            name -> both.queue(name, Method.FLUID).mean(),
            name -> both.queue(name, Method.EXACT).mean());
    List<Double> errors = new ArrayList<>();
    one.sweep(Options.defaults().measures("fluid_error"), "load=0.9")
        .run(null, row -> errors.add(row.measure("fluid_error").orElseThrow()));
    assertThat(expected).isGreaterThan(0.05);
    assertThat(errors.get(0)).isCloseTo(expected, within(1e-3));
  }

  /** The exact map from one sample to the next has a multiplier of size 1 at a delay of 5.326. */
  @Test
  void aWindowOfInstabilityBetweenTwoSamplesIsFound() {
    Network sampled =
        Network.parse(
            """
            until: 200
            queues: {q: {arrivals: u, service: 0.5, servers: infinite}}
            variables: {u: {initial: 10, every: 2, delay: 5, set: 'u + 0.3 * (100 - length(q))', min: 0, max: 200}}
            """);
    Object found = Fixtures.json(sampled.structure().json());
    assertThat((Double) Fixtures.at(found, "stability_margins.critical_delay"))
        .isCloseTo(5.326, within(0.005));
  }

  /** Mackey and Glass's cycle doubles its period near a lag of 13.3, and not before. */
  @Test
  @Tag("slow")
  void aDoubledCycleBeginsWhereTheFirstLosesItsStability() {
    Network blood =
        Network.parse(
            """
            parameters: {lag: 10}
            until: 400
            queues:
              q: {initial: 50, arrivals: '0.2 * length(q, lag) / (1 + (length(q, lag) / 100)^10)', service: 0.1, servers: infinite}
            """);
    List<?> cycles =
        (List<?>)
            Fixtures.at(
                Fixtures.json(blood.bifurcation(Options.defaults(), "lag", 2, 20).json()),
                "cycles");
    assertThat(
            cycles.stream()
                .mapToDouble(cycle -> Fixtures.numbers(Fixtures.at(cycle, "values"))[0])
                .toArray())
        .containsExactly(new double[] {4.708, 13.3}, within(0.1));
  }
}
