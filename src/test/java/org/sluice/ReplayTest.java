package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs of events, replayed. */
class ReplayTest {
  private static final int RUNS = 4000;

  @TempDir Path folder;

  /** LOG in the model stands for the keys of a log with these times. */
  private Network network(String yaml, DoubleStream times) {
    Fixtures.write(
        folder,
        "log.csv",
        times.mapToObj(Double::toString).collect(Collectors.joining("\n", "time\n", "")));
    return Network.load(
        Fixtures.write(folder, "m.yaml", yaml.replace("LOG", "file: log.csv, holds: events")));
  }

  @Test
  void waitsAreThoseOfLindleysRecursion() {
    double[] times =
        DoubleStream.concat(DoubleStream.of(0), new SplittableRandom(3).doubles(199, 0, 200))
            .sorted()
            .toArray();
    double wait = 0;
    double total = 0;
    for (int k = 1; k < times.length; k++) {
      wait = Math.max(0, wait + 0.9 - (times[k] - times[k - 1]));
      total += wait;
    }
    Run run =
        network(
                "{until: 250, queues: {q: {arrivals: {LOG}, service_time: {deterministic: 0.9}}}}",
                DoubleStream.of(times))
            .run(Options.defaults().waits());
    assertThat(run.queue("q").total("arrivals")).isEqualTo(200);
    assertThat(run.queue("q").total("wait")).isCloseTo(total / 200, within(1e-6));
  }

  /** Of ten rows stamped 0, a binomial number have come half way to the next stamp. */
  @ParameterizedTest
  @CsvSource({"1, 5, 2.5", "0.4, 2, 1.6", "3, 15, 12.5"})
  void rowsThatShareAStampAreSpreadOverItAndScaled(double scale, double mean, double variance) {
    QueueRun counted =
        network(
                "{until: 2, queues: {q: {arrivals: {LOG, scale: " + scale + "}}}}",
                IntStream.range(0, 20).mapToDouble(k -> Math.floorDiv(k, 10)))
            .run(Fixtures.by(Method.SIMULATION).runs(RUNS).points(5))
            .queue("q");
    assertThat(counted.mean()[1]).isCloseTo(mean, within(4.5 * Math.sqrt(variance / RUNS)));
    assertThat(counted.series("sd")[1])
        .isCloseTo(Math.sqrt(variance), within(0.05 * Math.sqrt(variance)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "queues: {q: {}}, dispatchers: {d: {arrivals: {LOG}, random: {q: 1}}}",
        "queues: {q: {}, r: {}}, dispatchers: {d: {arrivals: {LOG}, polling: {q: 9, r: 1}}}",
        "queues: {q: {service: 1e-9}}, clients: {c: {arrivals: {LOG}, to: q, timeout: 99}}",
        "queues: {q: {}, r: {initial: 9}}, signals: [{to: r, rate: {LOG}, move: q}]"
      })
  void everyStreamFromOutsideIsReplayed(String parts) {
    QueueRun counted =
        network("{until: 4, " + parts + "}", DoubleStream.of(0, 0.5, 2.5))
            .run(Fixtures.by(Method.SIMULATION).runs(50).points(5))
            .queue("q");
    assertThat(counted.total("arrivals")).isEqualTo(3);
    assertThat(counted.series("sd")).containsOnly(0);
  }

  @Test
  void theSteadyStateIsThatOfTheRateAroundTheEnd() {
    Network network =
        network(
            "{until: 25, start: steady, queues: {q: {arrivals: {LOG}, service: 0.2}}}",
            DoubleStream.of(0, 10, 20, 30, 40, 50));
    assertThat(network.steady().busy("q")).isCloseTo(0.5, within(1e-6));
    assertThat(network.run(Fixtures.by(Method.FLUID)).queue("q").mean()[0])
        .isCloseTo(1, within(1e-6));
  }

  @Test
  void poissonArrivalsCanBeAskedFor() {
    Network network =
        network(
            "{until: 4, queues: {q: {arrivals: {LOG, arrive: poisson}}}}",
            DoubleStream.of(0, 0.5, 2.5));
    assertThat(network.run().queue("q").series("sd"))
        .endsWith(new double[] {Math.sqrt(3)}, within(1e-4));
  }
}
