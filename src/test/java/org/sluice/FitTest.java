package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sluice.cli.Cli;

/** With endless servers the mean is {@code m(t) = (lambda / mu) (1 - exp(-mu t))}. */
class FitTest {
  private static final Network POOL =
      Network.parse(
          """
          time_unit: s
          until: 10
          parameters: {lambda: 3, mu: 3}
          queues: {a: {arrivals: lambda, service: mu, servers: 10000}}
          """);

  @TempDir Path folder;

  private static double mean(double t) {
    return 80 * (1 - Math.exp(-0.5 * t));
  }

  /** The integral of the mean from t to t + 1. */
  private static double averaged(double t) {
    return 80 - 2 * (mean(t + 1) - mean(t));
  }

  private Path table(String name, String header, IntFunction<String> row) {
    return Fixtures.write(
        folder,
        name,
        IntStream.range(0, 10)
            .mapToObj(t -> t + "," + row.apply(t) + "\n")
            .collect(Collectors.joining("", header + "\n", "")));
  }

  private static void isTheTruth(Fit fit) {
    assertThat(fit.explained()).isTrue();
    assertThat(fit.value("lambda")).isCloseTo(40, within(0.1));
    assertThat(fit.value("mu")).isCloseTo(0.5, within(0.002));
  }

  @Test
  void aDashboardsAveragesAreReadInTheirOwnUnits() {
    Path data =
        table(
            "board.csv",
            "time,Busy,Done (req/min),CPU",
            t -> averaged(t) + "," + 30 * averaged(t) + ",7");
    Fit fit =
        POOL.fit(
            Options.defaults()
                .averaged()
                .column("Busy", "a.mean")
                .column("Done (req/min)", "a.throughput"),
            data,
            "lambda",
            "mu");
    isTheTruth(fit);
    assertThat(Network.parse(fit.yaml()).parameters().get("mu"))
        .isCloseTo(fit.value("mu"), within(1e-7));
  }

  @Test
  void severalFilesAreFittedTogether() {
    Path lengths = table("lengths.csv", "time,a", t -> String.valueOf(mean(t)));
    Path more = table("more.csv", "time,a", t -> t < 5 ? "" : String.valueOf(mean(t)));
    isTheTruth(POOL.fit(Options.defaults(), List.of(lengths, more), "lambda", "mu"));
  }

  @Test
  void aLimitHoldsTheSearch() {
    Path data = table("lengths.csv", "time,a", t -> String.valueOf(mean(t)));
    assertThat(POOL.with("lambda", 40).fit(Options.defaults(), data, "mu=1:5").value("mu"))
        .isCloseTo(1, within(1e-3));
  }

  @Test
  void aFitThatExplainsNothingExitsWithOne() {
    Path model =
        Fixtures.write(
            folder,
            "model.yaml",
            """
            parameters: {mu: 3}
            until: 10
            queues: {a: {arrivals: 1, service: 5}, b: {arrivals: 1, service: mu}}
            """);
    Path data = table("far.csv", "time,a", t -> String.valueOf(100 * t));
    assertThat(Cli.run("fit", model, "--data", data, "--free", "mu").status()).isEqualTo(1);
  }

  /** Each data set is one path of the queue, whose deviations last for several rows. */
  @Test
  void standardErrorsCoverTheTruthThoughResidualsAreCorrelated() {
    int trials = Fixtures.THOROUGH ? 20 : 5;
    double squares = 0;
    for (int seed = 0; seed < trials; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int[] present = new int[40];
      for (double t = -Math.log(random.nextDouble()) / 40;
          t < 10;
          t -= Math.log(random.nextDouble()) / 40) {
        double leaves = t - Math.log(random.nextDouble()) / 0.5;
        for (int k = (int) Math.ceil(4 * t); k < Math.min(40, 4 * leaves); k++) {
          present[k]++;
        }
      }
      Path data =
          Fixtures.write(
              folder,
              seed + ".csv",
              IntStream.range(0, 40)
                  .mapToObj(k -> k / 4.0 + "," + present[k] + "\n")
                  .collect(Collectors.joining("", "time,a\n", "")));
      Fit fit = POOL.with("lambda", 40).fit(Options.defaults(), data, "mu");
      squares += Math.pow((fit.value("mu") - 0.5) / fit.standardError("mu").orElseThrow(), 2);
    }
    assertThat(Math.sqrt(squares / trials)).isBetween(0.4, 1.6);
  }

  /** The latency fixes the sum of two service times, and hardly each of them. */
  @Test
  void roughPercentilesDoNotPassForInformation() {
    Network line =
        Network.parse(
            """
            until: 10
            parameters: {mu: 40}
            queues: {a: {arrivals: 1, service: mu, servers: 50, next: b}, b: {service: 1, servers: 50}}
            journeys: {trip: {from: a}}
            """);
    Path data = table("p95.csv", "time,p95", t -> t % 2 == 0 ? "2.9" : "3.15");
    Fit fit = line.fit(Fixtures.by(Method.MOMENTS).column("p95", "trip.latency_p95"), data, "mu");
    assertThat(fit.standardError("mu").orElse(Double.POSITIVE_INFINITY))
        .isGreaterThan(0.3 * fit.value("mu"));
  }
}
