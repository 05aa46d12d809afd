package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudiesTest {
  private static final Options DEFAULTS = Options.defaults();
  private static final Options FLUID = Fixtures.by(Method.FLUID);
  private static final Network ONE =
      Network.parse(
          """
          until: 400
          parameters: {load: 1, mu: 2, staff: 1, scale: 1, unused: 3}
          queues: {a: {arrivals: load, service: mu * scale, servers: staff}}
          """);

  @TempDir Path folder;

  @Test
  void aPointThatSaturatesOrFailsIsARowWithItsStatus() {
    List<Sweep.Row> rows = new ArrayList<>();
    ONE.sweep(DEFAULTS, "load=-1:3:3", "mu=2,4").withStructure().run(rows::add);
    assertThat(rows)
        .extracting(row -> row.status().replaceAll(":.*", ""))
        .containsExactly("invalid", "invalid", "ok", "ok", "saturated", "ok");
    assertThat(rows.get(5).measure("steady").orElseThrow()).isCloseTo(3, within(1e-9));
    assertThat(rows.get(5).parameter("mu")).isEqualTo(4);
    assertThat(rows.get(5).cooperative()).contains(true);
  }

  private static void interrupt(Sweep sweep, Path into) {
    assertThatThrownBy(
            () ->
                sweep.run(
                    into,
                    row -> {
                      if (row.parameter("load") > 15) {
                        throw new IllegalStateException("interrupted");
                      }
                    }))
        .hasMessage("interrupted");
  }

  @Test
  @Tag("slow")
  void anInterruptedSweepResumesToTheSameFileAndOnlyOverTheSameModel() throws IOException {
    Network chain = Network.example("inhibition-chain");
    Sweep sweep = chain.sweep(DEFAULTS, "load=10:19:50");
    sweep.run(folder.resolve("whole"), row -> {});
    interrupt(sweep, folder);
    assertThat(folder.resolve("sweep.csv")).doesNotExist();
    Files.writeString(
        folder.resolve("sweep.csv.partial"),
        "15.3,q1,1,2,3,4,5,6,ok,1,2,6,null\n15.3,q2,7.",
        StandardOpenOption.APPEND);
    assertThatThrownBy(
            () -> chain.with("mu", 11).sweep(DEFAULTS, "load=10:19:50").run(folder, row -> {}))
        .hasMessageContaining("different model");
    List<Sweep.Row> rows = new ArrayList<>();
    assertThat(sweep.run(folder, rows::add).warnings())
        .anyMatch(warning -> warning.contains("resumed"));
    assertThat(rows).hasSize(250);
    assertThat(folder.resolve("sweep.csv"))
        .hasSameBinaryContentAs(folder.resolve("whole/sweep.csv"));
  }

  @Test
  void aSweepThatWasInterruptedWithOneVerdictGainsTheOthers() throws IOException {
    Sweep sweep =
        Network.example("inhibition-chain")
            .sweep(Fixtures.by(Method.FLUID), "load=10:19:50")
            .withStructure();
    sweep.run(folder.resolve("whole"), row -> {});
    interrupt(sweep, folder);
    Path partial = folder.resolve("sweep.csv.partial");
    List<String> old =
        Files.readAllLines(partial).stream()
            .map(line -> line.replaceFirst("(,[a-z_]+){6}$", ""))
            .toList();
    assertThat(old.get(0)).endsWith(",error");
    Files.write(partial, old);
    List<Sweep.Row> rows = new ArrayList<>();
    assertThat(sweep.run(folder, rows::add).warnings())
        .anyMatch(warning -> warning.contains("resumed"));
    assertThat(rows.get(0).verdict("irreducible")).contains(true);
    assertThat(folder.resolve("sweep.csv"))
        .hasSameBinaryContentAs(folder.resolve("whole/sweep.csv"));
  }

  @Test
  void aSweepInterruptedInFormatOneStillResumes() throws IOException {
    Path stored = Path.of("src/test/resources/format-1");
    try (Stream<Path> files = Files.list(stored.resolve("sweep"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    List<Double> means = new ArrayList<>();
    assertThat(
            Network.load(stored.resolve("swept.yaml"))
                .sweep(DEFAULTS, "load=1,2,3")
                .run(folder, row -> means.add(row.measure("steady").orElseThrow()))
                .warnings())
        .anyMatch(warning -> warning.contains("resumed"));
    assertThat(means.stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(new double[] {1.0 / 3, 1, 3}, within(1e-9));
  }

  @Test
  void aThresholdIsFoundForRealAndWholeParameters() {
    assertThat(ONE.threshold(DEFAULTS, "load", 0.1, 5, "a.steady > 4").value().orElseThrow())
        .isCloseTo(1.6, within(1e-5));
    assertThat(
            ONE.with("load", 9)
                .threshold(DEFAULTS, "staff", 1, 100, "a.growth <= 0 and a.peak < 1000")
                .value())
        .hasValue(5);
  }

  @Test
  void noFlipAndSeveralFlipsAreBothSaid() {
    Threshold none = ONE.threshold(DEFAULTS, "load", 0.1, 1, "a.steady > 4");
    assertThat(none.value()).isEmpty();
    assertThat(none.warnings()).anyMatch(warning -> warning.contains("does not flip"));
    Threshold two = ONE.threshold(DEFAULTS, "load", 0.1, 1.9, "a.steady < 1 or a.steady > 3");
    assertThat(two.flips().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(new double[] {1, 1.5}, within(1e-5));
    assertThat(two.warnings()).anyMatch(warning -> warning.contains("more than once"));
  }

  @Test
  void elasticitiesAreTheirClosedForms() {
    Sensitivity sensitivity = ONE.with("load", 1.5).sensitivity(DEFAULTS);
    Map.of("load", 4.0, "mu", -4.0, "unused", 0.0)
        .forEach(
            (name, value) ->
                assertThat(sensitivity.elasticity(name, "a", "steady").orElseThrow())
                    .isCloseTo(value, within(1e-3)));
    // Scaling both rates only changes the unit of time.
    assertThat(
            sensitivity.elasticity("load", "a", "settling_time").orElseThrow()
                + sensitivity.elasticity("mu", "a", "settling_time").orElseThrow())
        .isCloseTo(-1, within(1e-2));
  }

  @Test
  void aFitToACountIsItsRegressionAndAllowsForErrorsThatPileUp() {
    double[] y = {2.3, 3.8, Double.NaN, 8.1, 10.2};
    Path data = Fixtures.write(folder, "d.csv", "Time,a\n1,2.3\n2,3.8\n3,\n4,8.1\n5,10.2\n");
    Fit fit =
        Network.parse("{parameters: {load: 1}, queues: {a: {arrivals: load}}}")
            .fit(DEFAULTS, data, "load");
    double derivative = IntStream.of(0, 1, 3, 4).mapToDouble(k -> (k + 1) * y[k]).sum() / 46;
    assertThat(fit.value("load")).isCloseTo(derivative, within(1e-6));
    // The errors of a count pile up: Cov(y(s), y(t)) = load min(s, t) in one run.
    int[] times = {1, 2, 4, 5};
    double squares =
        IntStream.of(times).mapToDouble(t -> Math.pow(y[t - 1] - derivative * t, 2)).sum();
    double ofOneRun =
        derivative
            * IntStream.of(times)
                .flatMap(s -> IntStream.of(times).map(t -> s * t * Math.min(s, t)))
                .sum()
            / (46 * 46);
    assertThat(fit.standardError("load").orElseThrow())
        .isBetween(2 * Math.sqrt(squares / 3 / 46), Math.sqrt(ofOneRun));
  }

  @Test
  void parametersThatTheDataCannotTellApartAreNamed() {
    Fit fit =
        ONE.fit(
            DEFAULTS,
            Fixtures.write(folder, "d.csv", "time,a\n1,0.4\n2,0.47\n3,0.49\n9,0.5\n"),
            "mu",
            "scale",
            "unused");
    assertThat(fit.warnings())
        .anyMatch(warning -> warning.contains("cannot tell mu and scale apart"))
        .anyMatch(warning -> warning.contains("does not depend on 'unused'"));
    assertThat(fit.standardError("mu")).isEmpty();
    assertThat(fit.value("mu") * fit.value("scale")).isCloseTo(3, within(0.1));
  }

  @Test
  void everyStudyDrawsItsChart() {
    Network chain = Network.example("inhibition-chain");
    Stream.of(
            chain.sweep(FLUID, "load=10:25:5").run(row -> {}),
            chain.sweep(FLUID, "load=10:25:5", "mu=8,10").run(row -> {}),
            chain.sensitivity(FLUID),
            chain.fit(FLUID, Path.of("models/chain-observed.csv"), "load", "mu"))
        .forEach(
            result ->
                assertThat(result.write(folder))
                    .singleElement()
                    .asString()
                    .contains(".png", ".svg"));
  }

  /** The second queue is so near its limit that the search for the long run gives up. */
  @Test
  void anOverloadedQueueBesideRepeatingRatesIsNotCalledOscillating() {
    Network network =
        Network.parse(
            """
            parameters: {load: 3}
            until: 30
            queues:
              a: {arrivals: load, service: 6, next: {b: 0.6}}
              b: {arrivals: 1 + sin(t), service: 4, next: {a: 0.1}}
              c: {service: 50}
            signals:
              - {from: b, to: a, p: 0.2, move: c}
              - {to: b, rate: 0.4, batch: {1: 0.5, 3: 0.5}}
            """);
    List<String> statuses = new ArrayList<>();
    network
        .sweep(Fixtures.by(Method.FLUID).queues("a"), "load=1,9")
        .run(row -> statuses.add(row.status()));
    assertThat(statuses.get(0)).isEqualTo("oscillating");
    assertThat(statuses.get(1)).isIn("saturated", "unsettled");
  }
}
