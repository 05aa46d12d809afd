package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Planner;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.RunFinding;
import org.sluice.internal.problem.MethodId;

/** Which method the studies and a preview take unasked, and that they can rely on it. */
class DefaultMethodTest {
  private static final Options DEFAULTS = Options.defaults();
  private static final Options MOMENTS = Fixtures.by(Method.MOMENTS);
  private static final Network CHAIN = Network.example("inhibition-chain");
  private static final Network PAIR =
      Network.parse(
          """
          parameters: {load: 2}
          until: 10
          queues:
            a: {arrivals: load, service: 5, initial: 6, next: b}
            b: {service: 6}
          """);

  @TempDir Path folder;

  private static List<Double> peaks(Network network, Options options, String axis) {
    List<Double> peaks = new ArrayList<>();
    network.sweep(options, axis).run(row -> peaks.add(row.measure("peak").orElseThrow()));
    return peaks;
  }

  @Test
  void aLargeSweepIsByTheMomentsWhereTheyAreGoodEnoughAndEachRowHasAnEstimate() {
    Sweep.Summary summary =
        PAIR.sweep(DEFAULTS, "load=1:2:201")
            .run(
                row -> {
                  assertThat(row.method()).contains(Method.MOMENTS);
                  assertThat(row.measure("error").orElseThrow()).isBetween(1e-4, 0.05);
                });
    assertThat(summary.accuracy().basis()).isEqualTo("estimate");
  }

  @Test
  void eachRowOfASmallSweepIsWithinItsOwnErrorOfTheTruth() {
    Iterator<Double> truth = peaks(PAIR, Fixtures.by(Method.EXACT), "load=1,4").iterator();
    PAIR.sweep(DEFAULTS, "load=1,4")
        .run(
            row -> {
              double peak = truth.next();
              assertThat(row.measure("peak").orElseThrow())
                  .isCloseTo(peak, within(Math.max(1, peak) * row.measure("error").orElseThrow()));
            });
  }

  @Test
  void aSweepWhosePointsChooseTheirMethodsResumesToTheSameFile() {
    Sweep sweep = PAIR.sweep(DEFAULTS, "load=1,2,3");
    sweep.run(folder.resolve("whole"), row -> {});
    assertThatThrownBy(
            () -> sweep.run(folder, row -> assertThat(row.parameter("load")).isLessThan(2)))
        .isInstanceOf(AssertionError.class);
    assertThat(sweep.run(folder, row -> assertThat(row.method()).isPresent()).warnings())
        .anyMatch(warning -> warning.contains("resumed"));
    assertThat(folder.resolve("sweep.csv"))
        .hasSameBinaryContentAs(folder.resolve("whole/sweep.csv"));
  }

  @Test
  void tooManyRunsFallToTheFluidAndNameTheMoments() throws IOException {
    Compiled compiled = Fixtures.compile(Files.readString(Path.of("models/inhibition-chain.yaml")));
    MethodChoice choice =
        Planner.study(
            compiled,
            DEFAULTS.request(),
            Request.Detail.MEASURES,
            List.of(),
            List.of(() -> compiled),
            400_000,
            MethodChoice.Use.VALUES);
    assertThat(choice.method()).isEqualTo(MethodId.FLUID);
    assertThat(choice.caveats())
        .singleElement()
        .isInstanceOfSatisfying(
            RunFinding.BetterMethodTooExpensive.class,
            better -> assertThat(better.method()).isEqualTo(MethodId.MOMENTS));
  }

  /** The rows that an earlier release left are those of the method that it chose. */
  @ParameterizedTest
  @CsvSource({"FLUID,0", "MARGINAL,0", "SIMULATION,990"})
  void aSweepResumesByTheMethodThatBeganIt(Method method, int runs) throws IOException {
    Options earlier = runs > 0 ? Fixtures.by(method).runs(runs) : Fixtures.by(method);
    Sweep begun = PAIR.sweep(earlier, "load=1,2,3");
    begun.run(folder.resolve("whole"), row -> {});
    assertThatThrownBy(
            () -> begun.run(folder, row -> assertThat(row.parameter("load")).isLessThan(2)))
        .isInstanceOf(AssertionError.class);
    Sweep.Summary resumed = PAIR.sweep(DEFAULTS, "load=1,2,3").run(folder, row -> {});
    assertThat(resumed.warnings()).anyMatch(warning -> warning.contains("resumed"));
    assertThat(Fixtures.at(Fixtures.json(resumed.json()), "method"))
        .isEqualTo(method.name().toLowerCase(Locale.ROOT));
    assertThat(withoutErrors(folder)).isEqualTo(withoutErrors(folder.resolve("whole")));
  }

  /** The rows that are added gain an estimate in their last column. */
  private static String withoutErrors(Path folder) throws IOException {
    return Files.readString(folder.resolve("sweep.csv")).replaceAll("(?m),[^,]*$", "");
  }

  /** Richardson's rule gives the reference, from steps too wide for rounding to matter. */
  @ParameterizedTest
  @ValueSource(strings = {"eventual_peak", "eventual_settling_time"})
  void roundingDoesNotShowInTheElasticitiesOfTheMoments(String measure) {
    List<Double> at = new ArrayList<>();
    CHAIN
        .sweep(MOMENTS.rtol(1e-10).queues("q1"), "load=14.7,14.85,15,15.15,15.3")
        .run(row -> at.add(row.measure(measure).orElseThrow()));
    double reference = (8 * (at.get(3) - at.get(1)) - (at.get(4) - at.get(0))) / 0.12 / at.get(2);
    assertThat(
            CHAIN
                .sensitivity(MOMENTS)
                .elasticity("load", "q1", measure.replace("eventual_", ""))
                .orElseThrow())
        .isCloseTo(reference, within(5e-4));
  }

  /** The data is the mean of simulated runs at a load of 15 and a rate of 10. */
  @Test
  void aFitFindsTheTruthAndRoundingDoesNotShowInItsErrors() {
    Path data = Path.of("models/chain-observed.csv");
    Fit fit = CHAIN.with("load", 11).fit(DEFAULTS, data, "load", "mu");
    Fit plain = CHAIN.with("load", 11).fit(MOMENTS, data, "load", "mu");
    Fit tight = CHAIN.fit(MOMENTS.rtol(1e-11), data, "load", "mu");
    Map.of("load", 15.0, "mu", 10.0)
        .forEach(
            (name, truth) -> {
              assertThat(fit.value(name))
                  .isCloseTo(truth, within(fit.standardError(name).orElseThrow()));
              assertThat(plain.value(name)).isCloseTo(tight.value(name), within(1e-4));
              assertThat(plain.standardError(name).orElseThrow())
                  .isCloseTo(tight.standardError(name).orElseThrow(), within(1e-4));
            });
  }

  /**
   * The condition holds only between two points of the checked scan, and not where the fluid has
   * it.
   */
  @Test
  void theMomentsShowAThresholdWhereToLook() {
    Network lone =
        Network.parse(
            "{parameters: {load: 1}, until: 2, queues: {a: {arrivals: load, service: 4}}}");
    Options exact = Fixtures.by(Method.MARGINAL);
    List<Double> ends = peaks(lone, exact, "load=5.3,5.7");
    String between = "a.peak > %s and a.peak < %s".formatted(ends.get(0), ends.get(1));
    assertThat(
            lone.threshold(DEFAULTS, "load", 1, 9, between).flips().stream()
                .mapToDouble(Double::doubleValue)
                .toArray())
        .containsExactly(new double[] {5.3, 5.7}, within(1e-3));
  }

  @Test
  void aPreviewIsByTheMomentsWithTheirSpread() {
    assertThat(CHAIN.preview(DEFAULTS).view())
        .isEqualTo(CHAIN.run(MOMENTS).view())
        .contains("95th percentile");
  }

  @ParameterizedTest
  @CsvSource({"2,3000", "101,1"})
  void aPreviewOfALongOrLargeRunIsByTheFluid(int queues, int until) {

    Network network =
        Network.parse(
            IntStream.range(0, queues)
                .mapToObj(i -> "q%d: {arrivals: 3 + 2 * sin(9 * t), service: 4}".formatted(i))
                .collect(Collectors.joining(", ", "queues: {", "}")));
    Options options = DEFAULTS.until(until);
    assertThat(network.preview(options).view())
        .isEqualTo(network.run(options.methods(Method.FLUID)).view());
  }
}
