package org.sluice.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.Result;

/** The sentences of the short reports, on queues whose answers are known in closed form. */
class ReportsTest {
  private static final Options FLUID = Options.defaults().methods(Method.FLUID).until(200);

  /** Its steady mean is load / (4 - load). */
  private static final Network MM1 =
      Network.parse("name: one\nparameters: {load: 2}\nqueues: {a: {arrivals: load, service: 4}}");

  private static String flat(Result result) {
    return result.summary().replaceAll("\\s+", " ");
  }

  @Test
  void aThresholdSaysOnWhichSideItsConditionHolds() {
    assertThat(flat(MM1.threshold(FLUID, "load", 1, 3.5, "a.steady > 3")))
        .containsPattern(
            "a.steady > 3 is true for load from 3(\\.000\\d)? upwards, searching load from 1 to"
                + " 3.5");
    assertThat(flat(MM1.threshold(FLUID, "load", 1, 2, "a.steady > 3")))
        .contains("is never true for load from 1 to 2");
  }

  @Test
  void aSensitivityGivesTheElasticityOfTheSteadyMean() {
    // d ln(mean) / d ln(load) = 4 / (4 - load).
    assertThat(flat(MM1.sensitivity(FLUID)))
        .containsPattern("steady mean overshoot load \\S+ \\S+ 2 \\S+ $");
  }

  @Test
  void aBifurcationFindsSaturationAtTheServiceRate() {
    assertThat(flat(MM1.bifurcation(FLUID, "load", 1, 6)))
        .containsPattern(
            "At load = (4|3\\.999\\d) there is saturation: the equilibrium of a grows");
  }

  @Test
  void boundsNameTheWorstValueOfTheRange() {
    assertThat(flat(MM1.bounds(FLUID, Map.of("load", new double[] {1, 3}))))
        .contains(
            "For load from 1 to 3, the fluid model's a never passes 3",
            "It reaches 3 at load = 3.");
  }

  @Test
  void aComparisonGivesEachDifferenceFromTheBaseline() {
    Map<String, Network> scenarios = new LinkedHashMap<>(Map.of("base", MM1));
    scenarios.put("busy", MM1.with("load", 3));
    scenarios.put("idle", MM1.with("load", 1));
    assertThat(flat(Network.compare(FLUID, scenarios)))
        .contains(
            "one: 3 scenarios",
            "idle is best",
            "load 2 3 1",
            "a: at the end 1 3 (+200%) 0.333 (-67%)");
  }

  @Test
  void aSweepCountsItsRowsByStatus() {
    assertThat(flat(MM1.sweep(FLUID, "load=-1,2,3,5").run(row -> {})))
        .contains("one: 4 points", "Rows: 1 invalid, 2 ok, 1 saturated.");
  }
}
