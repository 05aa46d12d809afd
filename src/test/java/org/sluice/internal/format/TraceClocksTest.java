package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.Fixtures;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.util.Words;

/** Lining traces up, and summer time. Berlin's began on 29 March 2026 and ended on 25 October. */
class TraceClocksTest {
  @TempDir Path folder;

  private Model load(String top, String calls, String servers, String roster) {
    Fixtures.write(folder, "calls.csv", calls.replace(" / ", "\n"));
    Fixtures.write(folder, "roster.csv", roster.replace(" / ", "\n"));
    String yaml =
        "{time_unit: h, %s queues: {a: {servers: %s, arrivals: {file: calls.csv, holds: counts}}}}"
            .formatted(top, servers);
    return new ModelSource("m.yaml", yaml, Folder.beside(folder.resolve("m.yaml"))).model(Map.of());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
t,n / 08:00,1 / 09:00,1 | t,n / 07:00,4 / 10:00,9 | 2
t,n / 2026-03-04 08:00,1 / 2026-03-04 09:00,1 | t,n / 07:00,4 / 10:00,9 | 2
t,n / 08:00,1 / 09:00,1 | t,n / 2026-03-04 07:00,4 / 2026-03-04 10:00,9 | 2
t,n / 08:00,1 / 09:00,1 | hour,n / 7,4 / 10,9 | 2
t,n / 2026-03-04 08:00,1 / 2026-03-04 09:00,1 | day,time,n / Mon,07:00,4 / Thu,10:00,9 | 26
day,time,n / 1,08:00,1 / 1,09:00,1 | t,n / 07:00,4 / 10:00,9 | 2
t,n / 2026-03-04T08:00+01:00,1 / 2026-03-04T09:00+01:00,1 | t,n / 2026-03-04T06:00Z,4 / 2026-03-04T09:00Z,9 | 2
t,n / 2026-03-28T08:00+01:00,1 / 2026-03-30T08:00+02:00,1 | t,n / 2026-03-28 07:00,4 / 2026-03-29 07:00,9 | 22
""")
  void aRosterIsLinedUpWithTheCalls(String calls, String roster, double change) {
    Schedule servers = load("", calls, "{file: roster.csv}", roster).queue(0).servers();
    assertThat(servers.edges(100)).startsWith(change);
    assertThat(List.of(servers.at(0), servers.at(change))).containsExactly(4.0, 9.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
2026-10-24 22:00 | Start,End,n / 2026-10-24 22:00,2026-10-25 06:00,2 / 2026-10-25 06:00,2026-10-25 08:00,5 | 2 2 2 2 2 2 2 2 2 5 5 0
2026-03-29 00:00 | shift,n / 00:00-04:00,2 / 04:00-08:00,5 | 2 2 2 5 5 5 5 0 0 0 0 0
2026-03-04 06:00 | Start,End,n / 08:00,10:00,1 / 20:00,23:00,1 / 07:00,09:00,1 | 0 1 2 1 0 0 0 0 0 0 0 0
2026-03-04 04:00 | shift,n / 22:00-06:00,2 / 06:00-14:00,5 / 14:00-22:00,3 | 2 2 5 5 5 5 5 5 5 5 3 3
""")
  void shiftsAreOnDutyForTheirClockTimes(String clock, String roster, String byHour) {
    Schedule servers =
        load(
                "clock: '" + clock + " Europe/Berlin',",
                "t,n / 0,1 / 1,1",
                "{file: roster.csv}",
                roster)
            .queue(0)
            .servers();
    assertThat(IntStream.range(0, 12).mapToObj(hour -> Words.number(servers.at(hour + 0.5))))
        .containsExactly(byHour.split(" "));
  }

  @Test
  void timeZeroIsTheEarliestArrival() {
    Fixtures.write(folder, "a.csv", "t,n\n09:00,1\n10:00,1");
    Fixtures.write(folder, "b.csv", "t,n\n08:00,1\n09:00,1");
    String yaml =
        """
        time_unit: h
        until: '11:00'
        queues:
          a: {arrivals: {file: a.csv, holds: counts}}
          b: {arrivals: {file: b.csv, holds: counts}}
        """;
    Model model =
        new ModelSource("m.yaml", yaml, Folder.beside(folder.resolve("m.yaml"))).model(Map.of());
    assertThat(model.until()).isEqualTo(3);
    assertThat(model.queue(0).arrivals().edges(9)).containsExactly(1, 2, 3);
    assertThat(model.queue(1).arrivals().edges(9)).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
"""
clock: '2026-03-28 00:00 Europe/Berlin', | t,n / 2026-03-28 00:00,1 / 2026-03-28 01:00,1 | 8 | 31
clock: '2026-03-28 00:00', | t,n / 2026-03-28T00:00+01:00,1 / 2026-03-30T12:00+02:00,1 | 8 | 31
clock: '00:00 Europe/Berlin', | t,n / 2026-10-23T22:00Z,1 / 2026-10-23T23:00Z,1 | 8 | 33
"" | t,n / 2026-10-24T00:00+02:00,1 / 2026-10-26T00:00+01:00,1 | 8 | 33
"" | t,n / 2026-10-24 00:00,1 / 2026-10-25 02:30,1 / 2026-10-25 02:00,1 / 2026-10-25 03:00,1 | 8 | 33
""")
  void aDailyRosterAndTheOutputFollowSummerTime(
      String top, String calls, double first, double second) {
    Model model = load(top, calls, "{steps: {'08:00': 9, '17:00': 4}, repeat: 1d}", "");
    Schedule servers = model.queue(0).servers();
    assertThat(servers.edges(48)).contains(first, first + 9, second, second + 9).isSorted();
    assertThat(
            DoubleStream.of(second - 0.5, second + 0.5, second + 8.5, second + 9.5)
                .map(servers::at)
                .toArray())
        .containsExactly(4, 9, 9, 4);
    ClockFace face = ClockFace.of(model);
    assertThat(face.cell(second)).endsWith(" 08:00:00");
    assertThat(face.ticks(48, 4)).containsEntry(second + 4, "12:00");
  }

  @Test
  void rowsWithNoZoneAreReadInTheClocks() {
    Model model =
        load(
            "clock: '2026-03-29 00:00 Europe/Berlin',",
            "t,n / 2026-03-29 00:00,1 / 2026-03-29 01:00,2 / 2026-03-29 03:00,3",
            "1",
            "");
    assertThat(TraceFilesTest.steps(model)).isEqualTo("0:1 1:2 2:3 3:0");
    assertThat(model.warnings()).isEmpty();
  }

  @Test
  void anUnknownZoneIsRefused() {
    assertThatThrownBy(
            () -> load("clock: '2026-03-29 00:00 Europe/Berlni',", "t,n / 0,1 / 1,1", "1", ""))
        .hasMessageContaining("the zone is not known");
  }
}
