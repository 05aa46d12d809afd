package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.cli.Cli;

/** Units of time and clocks, from a model and its flags to what is printed. */
class UnitsTest {
  private static final String SHOP =
      """
      time_unit: min
      clock: '22:00'
      until: '02:00'
      parameters: {handle: 30s}
      queues:
        a:
          arrivals: {steps: {'06:00': 60/h, '23:00': 250 / 30min, '00:30': 0}, repeat: 1d}
          service: 1 / handle
      """;

  @TempDir Path folder;

  private static double value(String text, String more) {
    return Network.parse(
            "{time_unit: min, parameters: {x: '" + text + "'" + more + "}, queues: {a: {}}}")
        .parameters()
        .get("x");
  }

  @ParameterizedTest
  @CsvSource({
    "90s,1.5",
    "4 min,4",
    "1d,1440",
    "1500ms,0.025",
    "1h 30min,90",
    "2 hours,120",
    "300 / 30min,10",
    "3000/s,180000",
    "2 * 30s + 1,2",
    "1e1h,600",
    "120 per hour,2"
  })
  void aNumberMayCarryAUnit(String text, double minutes) {
    assertThat(value(text, "")).isCloseTo(minutes, within(1e-9));
  }

  @Test
  void aParameterKeepsANameThatIsAlsoAUnit() {
    assertThat(value("3000/s + 60s", ", s: 4")).isEqualTo(751);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {time_unit: s, queues: {a: {service: 4min}}} | 1 / 4min
          {time_unit: s, parameters: {aht: 4min}, queues: {a: {service: aht}}} | must be a rate
          {time_unit: s, queues: {a: {service_time: {exponential: 15/h}}}} | must be a time
          {time_unit: s, queues: {a: {servers: 3s}}} | without a unit
          {time_unit: s, until: 5m, queues: {a: {}}} | write min or ms
          {until: 1d, queues: {a: {arrivals: 3/s, service: 1/2s}}} | time_unit
          {time_unit: s, queues: {a: {arrivals: {steps: {8:00: 1, 9:00: 2}}}}} | `clock`
          {time_unit: s, clock: 03/04/2026, queues: {a: {}}} | two ways
          """)
  void aUnitOutOfPlaceIsOneError(String yaml, String cause) {
    assertThatThrownBy(() -> Network.parse(yaml))
        .hasMessageContaining(cause)
        .hasMessageNotContaining("\n");
  }

  @Test
  void clockTimesGoInAndComeOut() throws IOException {
    Path model = Fixtures.write(folder, "m.yaml", SHOP);
    Run run = Network.load(model).run(Fixtures.by(Method.FLUID));
    assertThat(run.queue("a").total("arrivals")).isCloseTo(60 + 750, within(1e-3));
    assertThat(run.summary().replaceAll("\\s+", " "))
        .contains("from 22:00 until day 2 02:00", "day 2 00:30 (t = 150 min)");
    assertThat(
            Cli.run(
                    "run",
                    model,
                    "--method",
                    "fluid",
                    "--until",
                    "23:30",
                    "--points",
                    2,
                    "--out",
                    folder)
                .status())
        .isZero();
    List<String> lines = Files.readAllLines(folder.resolve("trajectory.csv"));
    assertThat(lines.get(0)).endsWith(",clock");
    assertThat(lines.get(2)).startsWith("90.0,").endsWith(",23:30:00");
  }

  @Test
  void flagsTakeUnits() {
    Path model =
        Fixtures.write(
            folder,
            "m.yaml",
            "{time_unit: min, parameters: {load: 1}, queues: {a: {arrivals: load, service: 4}}}");
    assertThat(
            Fixtures.at(
                Cli.run("steady", model, "--set", "load=120/h", "--json").json(), "queues.a.mean"))
        .isEqualTo(1.0);
    assertThat(
            (Double)
                Fixtures.at(
                    Cli.run(
                            "threshold",
                            model,
                            "--vary",
                            "load=6/h:3/min",
                            "--when",
                            "a.peak_delay > 30s",
                            "--until",
                            "1h",
                            "--method",
                            "fluid",
                            "--json")
                        .json(),
                    "value"))
        .isCloseTo(2, within(0.01));
    assertThat(
            Cli.run("run", Fixtures.write(folder, "n.yaml", "queues: {a: {}}"), "--until", "1d")
                .err())
        .contains("--until is '1d'", "time_unit");
  }

  @Test
  void mergeKeysAndEditorsKeysAreRead() {
    Network network =
        Network.parse(
            """
            $schema: model.schema.json
            x-usual: &usual {arrivals: 1, service: 2}
            queues:
              a: {<<: *usual}
              b: {service: 3, <<: [*usual, {arrivals: 9}]}
            """);
    assertThat(network.steady().mean("a")).hasValue(1);
    assertThat(network.steady().mean("b").orElseThrow()).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void controlCharactersInNamesDoNotReachACsvFile() throws IOException {
    Network.parse("queues: {\"\\e[2J\\0a\": {initial: 1, service: 1}}")
        .run(Fixtures.by(Method.FLUID))
        .write(folder);
    assertThat(Files.readString(folder.resolve("trajectory.csv")))
        .contains(" [2J a")
        .doesNotContain("\u001b", "\0");
  }
}
