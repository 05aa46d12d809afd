package org.sluice.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Run;
import org.sluice.SteadyState;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;

/** The same data, as different programs and countries save it. */
class SavedFilesTest {
  @Test
  void rowsKeepTheirLineNumbersWhateverEndsTheLines() {
    String text = "name,b\r\n\r\n x ,\"1,\"\"2\"\"\"\r,\n\"y\ny\",\u00a03\nz,4";
    List<String> rows = new ArrayList<>();
    new Csv(TextFile.of("t", text.getBytes(UTF_8)), Set.of("name"), Hints.NONE)
        .forEach(
            new Problems(), row -> rows.add(row.line() + "|" + row.text(0) + "|" + row.text(1)));
    assertThat(rows).containsExactly("3|x|1,\"2\"", "6|y\ny|3", "7|z|4");
  }

  private static final String TABLE = "name,arrivals,service\ncaf\u00e9,1.5,2.25\nb,0.5,1250.5\n";

  @TempDir Path folder;

  static Stream<byte[]> tables() {
    return Stream.of(
        TABLE.getBytes(UTF_8),
        ("\uFEFF" + TABLE).getBytes(UTF_8),
        TABLE.getBytes(StandardCharsets.UTF_16),
        ("\uFEFF" + TABLE).getBytes(StandardCharsets.UTF_16LE),
        TABLE.getBytes(Charset.forName("windows-1252")),
        TABLE.replace("\n", "\r\n,,\r\n\r\n").getBytes(UTF_8),
        ("Queues, as of May\n\n" + TABLE).getBytes(UTF_8),
        TABLE.replace(',', '\t').getBytes(UTF_8),
        TABLE.replace(',', ';').replace('.', ',').replace("1250", "1.250").getBytes(UTF_8),
        TABLE
            .replace("name,arrivals", " NAME , Arrivals")
            .replace("1250.5", "\"1,250.5\"")
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void aTableReadsTheSameHoweverItWasSaved(byte[] bytes) throws IOException {
    Files.write(folder.resolve("q.csv"), bytes);
    SteadyState steady =
        Network.load(Fixtures.write(folder, "m.yaml", "Tables: {Queues: q.csv}")).steady();
    assertThat(steady.mean("caf\u00e9").orElseThrow()).isCloseTo(2, within(1e-12));
    assertThat(steady.busy("b")).isCloseTo(0.5 / 1250.5, within(1e-15));
  }

  private Run trace(String rows, String keys) {
    Fixtures.write(folder, "t.csv", rows);
    return Network.load(
            Fixtures.write(
                folder,
                "m.yaml",
                "{time_unit: h, until: 96, queues: {a: {arrivals: {file: t.csv, " + keys + "}}}}"))
        .run(Fixtures.by(Method.FLUID).points(5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2026-03-12 09:00:00 | 2026-03-13 09:00:00
          2026-03-12T09:00:00Z | 2026-03-13T11:00:00.000+02:00
          12/03/2026 09:00 | 13/03/2026 09:00
          3/12/26 9:00 AM | 3/13/26 9:00 AM
          11.03.2026 | 12.03.2026
          12-Mar-2026 | 13 March 2026
          Mar 12, 2026 | Fri, March 13, 2026
          100 | 124
          """)
  void commonDateSpellingsGiveTheSameDay(String first, String second) {
    assertThat(
            trace("when;n\n" + first + ";48\n" + second + ";24\n", "holds: counts")
                .queue("a")
                .mean())
        .containsExactly(new double[] {0, 48, 72, 72, 72}, within(1e-9));
  }

  @Test
  void whatIsAmbiguousNamesTheKeyThatSettlesIt() {
    String dates = "time,n\n03/04/2026,48\n04/04/2026,24\n";
    assertThatThrownBy(() -> trace(dates, "holds: counts"))
        .hasMessageContainingAll("t.csv:2:1", "ambiguous", "dates: day-first");
    assertThat(trace(dates, "holds: counts, dates: day-first").queue("a").finalMean())
        .isCloseTo(72, within(1e-9));
    String numbers = "time;n\n0;1,234\n1;2\n";
    assertThatThrownBy(() -> trace(numbers, "holds: counts"))
        .hasMessageContainingAll("t.csv:2:2", "decimal: comma");
    assertThat(trace(numbers, "holds: counts, decimal: point").queue("a").finalMean())
        .isCloseTo(1236, within(1e-9));
    assertThat(trace(numbers + "2;0,5\n", "holds: counts").queue("a").finalMean())
        .isCloseTo(3.734, within(1e-9));
  }

  @Test
  void aGapIsReportedAndBringsNoArrivals() {
    Run run = trace("time,n\n0,10\n24,10\n72,10\n", "holds: counts, scale: 2");
    assertThat(run.warnings())
        .anyMatch(warning -> warning.contains("1 gap") && warning.contains("before line 4"));
    assertThat(run.queue("a").mean())
        .containsExactly(new double[] {0, 20, 40, 40, 60}, within(1e-9));
  }

  @Test
  void ratesHoldAndEventsAreBinned() {
    assertThat(trace("time,rate\n0,1\n48,0.5\n", "holds: rates").queue("a").mean())
        .containsExactly(new double[] {0, 24, 48, 60, 72}, within(1e-9));
    assertThat(trace("time\n5\n6\n30\n80\n", "holds: events, bin: 24").queue("a").mean())
        .containsExactly(new double[] {0, 2, 3, 3, 4}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "elb_request_count_8c0756.csv, counts, min, 20400, 40",
    "AzureLLMInferenceTrace_code.csv, events, s, 3600, 8"
  })
  @Tag("slow")
  void publicTracesRunUneditedAndKeepTheirTotal(
      String name, String holds, String unit, double until, double service) throws IOException {
    Path file = Fixtures.publicData("traces/" + name);
    double total =
        Files.readAllLines(file).stream()
            .skip(1)
            .mapToDouble(
                line ->
                    holds.equals("events")
                        ? 1
                        : Double.parseDouble(line.substring(line.indexOf(',') + 1)))
            .sum();
    Run run =
        Network.builder()
            .set("time_unit", unit)
            .set("until", until)
            .queue(
                "a",
                queue ->
                    queue
                        .service(service)
                        .arrivals(Map.of("file", file.toString(), "holds", holds)))
            .build()
            .run(
                Fixtures.by(
                    Method.FLUID, holds.equals("events") ? Method.SIMULATION : Method.MARGINAL));
    for (Method method : run.methods()) {
      assertThat(run.queue("a", method).total("arrivals")).isCloseTo(total, withinPercentage(1e-4));
    }
  }
}
