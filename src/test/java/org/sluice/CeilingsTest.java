package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.error.InputException;
import org.sluice.error.SolverException;

class CeilingsTest {
  private static final Network SMALL =
      Network.parse(
          "{parameters: {load: 1, mu: 2}, until: 10, queues: {a: {arrivals: load, service: mu}}}");
  private static final Options FLUID = Fixtures.by(Method.FLUID);
  private static final Options SIMULATION = Fixtures.by(Method.SIMULATION);

  private static void assertRefused(ThrowingCallable work, String... estimate) {
    assertThatThrownBy(work)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the limit is")
        .hasMessageContainingAll(estimate);
  }

  @Test
  void absurdOptionsAreRefusedWithTheirSize() {
    assertRefused(() -> SIMULATION.runs(2_000_000_000), "2,000,000,000 runs", "hours");
    assertRefused(() -> FLUID.points(2_000_000_000), "2,000,000,000 output times");
    assertRefused(() -> SMALL.run(FLUID.every(1e-9)), "10,000,000,000 intervals");
    assertRefused(() -> SMALL.staff(FLUID.every(0.001), "a", "wait < 1"), "10,000 intervals");
  }

  @Test
  void aSweepIsRefusedForItsPointsItsRowsOrItsTime() {
    assertRefused(
        () -> SMALL.sweep(FLUID, "load=0:1:100000", "mu=2:3:100000"),
        "10,000,000,000 points",
        "1,000 GB");
    assertRefused(() -> SMALL.sweep(FLUID, "load=0:1:1e10"), "10,000,000,000 points");
    assertRefused(() -> SMALL.sweep(SIMULATION.runs(1_000_000_000), "load=0:1:1e8"), "years");
    StringBuilder wide = new StringBuilder("parameters: {mu: 1}\nuntil: 1\nqueues:\n");
    for (int k = 0; k < 200; k++) {
      wide.append("  q").append(k).append(": {arrivals: 1, service: mu}\n");
    }
    assertRefused(
        () -> Network.parse(wide.toString()).sweep(FLUID, "mu=1:2:1e9"), "200,000,000,000 rows");
  }

  @Test
  void whatAClusterCanDoIsStillStarted() {
    RuntimeException firstRow = new RuntimeException();
    for (Sweep sweep :
        List.of(
            SMALL.sweep(FLUID.threads(1), "load=0:1:40000", "mu=2:3:40000"),
            SMALL.sweep(SIMULATION.threads(1).runs(1000), "load=0:1:1e9"))) {
      assertThatThrownBy(
              () ->
                  sweep.run(
                      row -> {
                        throw firstRow;
                      }))
          .isSameAs(firstRow);
    }
  }

  @Test
  void ratesAreJudgedAgainstTheLengthOfTheRun() {
    assertRefused(() -> SMALL.with("load", 1e300).run(), "1e301 events");
    assertRefused(() -> SMALL.with("mu", 1e300).run(FLUID), "1e301 events");
    assertRefused(() -> SMALL.run(FLUID.until(1e90)), "1e90 events");
    assertThat(SMALL.with(Map.of("load", 1e13, "mu", 2e13)).run(FLUID).queue("a").peak())
        .isCloseTo(1, within(1e-4));
  }

  @Test
  void aMethodRefusesALoadThatItCouldNeverFollow() {
    Network fast = SMALL.with(Map.of("load", 1e13, "mu", 2e13));
    assertRefused(() -> fast.run(SIMULATION), "the simulation", "years");
    assertRefused(() -> fast.run(SIMULATION.accuracy(0.01)), "the simulation", "years");
    Network flooded = SMALL.with("load", 1e12);
    assertRefused(() -> flooded.run(Fixtures.by(Method.MARGINAL)), "probabilities");
    assertRefused(
        () -> flooded.staff(Options.defaults(), "a", "wait < 1"), "500,000,000,000 servers");
  }

  private static Network forks(int count, boolean nested) {
    StringBuilder model = new StringBuilder("queues: {w: {service: 1}}\nforks:\n");
    for (int k = 0; k < count; k++) {
      String branch = nested && k > 0 ? "f" + (k - 1) : "w";
      model.append(
          "  f" + k + ": {arrivals: 1, branches: " + Collections.nCopies(10, branch) + "}\n");
    }
    return Network.parse(model.toString());
  }

  @Test
  void forksMultiplyOnlyWhereTheyNest() {
    assertRefused(() -> forks(12, true), "1,000,000,000,000 tasks");
    assertThat(forks(12, false).queues()).hasSize(13);
  }

  @Test
  void endlessTrainingIsRefused(@TempDir Path folder) {
    Learning learning =
        Learning.of(
            Fixtures.write(folder, "d.csv", "x,y\n1,1\n2,4\n3,9\n"), List.of("x"), List.of("y"));
    assertRefused(
        () ->
            learning
                .hidden(1000)
                .steps(Integer.MAX_VALUE)
                .recurrent(true)
                .train(Options.defaults()),
        "years");
  }

  @Test
  @Tag("slow")
  void anIntegrationThatWouldNeverEndIsRefused() {
    Network swinging =
        Network.parse(
            "{queues: {q: {service: 1}}, variables: {x: {initial: 1, rate: y}, y: {initial: 0,"
                + " rate: -x}}}");
    assertRefused(() -> swinging.run(FLUID.until(1e15)), "the integration", "years");
  }

  @ParameterizedTest
  @CsvSource({"FLUID, 1e14", "FLUID, 2", "SIMULATION, 2"})
  void aModelThatBlowsUpFailsAndSaysWhen(Method method, String service) {
    Network network =
        Network.parse(
            "{until: 20, queues: {q: {arrivals: 1, service: "
                + service
                + "}}, variables: {x: {initial: 1, rate: x * x}}}");
    assertThatThrownBy(() -> network.run(Fixtures.by(method)))
        .isInstanceOf(SolverException.class)
        .hasMessageContainingAll("blows up", "t = 1");
  }
}
