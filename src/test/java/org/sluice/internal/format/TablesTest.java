package org.sluice.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Words;

/** Tables, observations and workbooks as people keep them. */
class TablesTest {
  @TempDir Path folder;

  private Model load(String yaml) {
    return new ModelSource("m.yaml", yaml, Folder.beside(folder.resolve("m.yaml"))).model(Map.of());
  }

  private Model table(byte[] bytes, String keys) throws IOException {
    Files.write(folder.resolve("q.csv"), bytes);
    return load("{time_unit: min, tables: {queues: q.csv" + keys + "}}");
  }

  private static List<String> rates(Model model) {
    return model.queues().stream()
        .map(queue -> queue.name() + " " + Words.number(queue.arrivals().at(0, 0)))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,arrivals,service\na,60,100\nb,1200,2000\nTotal,1260,2100",
        "name,arrivals,service\na,60,100\nb,1200,2000\nGrand total:,1260,1050\nAverage,630,1050",
        ",name,arrivals,Remarks\n1,a,60,new\n2,b,1.2K,\n,Total,1260,",
        "name,arrivals,service\n,per s,per s\na,1,2\nb,20,30",
        "name,Arrivals (calls/h)\na,3600\nb,20 req/s"
      })
  void totalsUnitsAndRemarksAreNoQueues(String text) throws IOException {
    assertThat(rates(table(text.getBytes(UTF_8), ""))).containsExactly("a 60", "b 1200");
  }

  @Test
  void aQueueMayStillBeCalledTotal() throws IOException {
    assertThat(
            rates(table("name,arrivals,service,next\na,1,2,total\ntotal,,,".getBytes(UTF_8), "")))
        .containsExactly("a 1", "total 0");
    assertThat(table("name,arrivals\na,1\nb,2\nTotal,7".getBytes(UTF_8), "").warnings())
        .singleElement()
        .asString()
        .contains("read as a queue");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1250,\u0141\u00f3d\u017a",
    "windows-1251,\u043a\u0430\u0441\u0441\u0430",
    "shift_jis,\u53d7\u4ed8",
    "IBM850,B\u00fcro"
  })
  void aCodePageCanBeNamed(String encoding, String name) throws IOException {
    byte[] bytes = ("name,arrivals\n" + name + ",1\n").getBytes(Charset.forName(encoding));
    assertThat(rates(table(bytes, ", encoding: " + encoding))).containsExactly(name + " 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,a,b,Total,Remarks\n08:10,1,2,3,x\n08:20,3,4,7,\nAverage,2,3,5,",
        "Date,Time,a (customers),b\n2026-03-04,08:20,3,4\n2026-03-04,08:10,1,2",
        "time,queue,length\n10,a,1\n10,b,2\n20,a,3\n20,b,4"
      })
  void observationsFollowTheModelsClock(String text) {
    Model model = load("{time_unit: min, clock: '08:00', queues: {a: {}, b: {}}}");
    Observations observed =
        Observations.read(
            TextFile.of("o", text.getBytes(UTF_8)), model, Hints.NONE, Observations.Layout.PLAIN);
    assertThat(observed.columns())
        .extracting(Observations.Column::observes)
        .containsExactly("`a`", "`b`");
    assertThat(observed.cells())
        .containsExactlyInAnyOrder(
            new Observations.Cell(10, 10, 0, 1),
            new Observations.Cell(10, 10, 1, 2),
            new Observations.Cell(20, 20, 0, 3),
            new Observations.Cell(20, 20, 1, 4));
  }

  @Test
  void aStrictWorkbookWithIsoDatesIsRead() throws IOException {
    ByteArrayOutputStream strict = new ByteArrayOutputStream();
    try (ZipInputStream in =
            new ZipInputStream(
                Files.newInputStream(Fixtures.REFERENCE.resolve("safety/iso-dates.xlsx")));
        ZipOutputStream out = new ZipOutputStream(strict)) {
      for (ZipEntry part = in.getNextEntry(); part != null; part = in.getNextEntry()) {
        out.putNextEntry(new ZipEntry(part.getName()));
        out.write(
            new String(in.readAllBytes(), UTF_8)
                .replace(
                    "schemas.openxmlformats.org/officeDocument/2006/",
                    "purl.oclc.org/ooxml/officeDocument/")
                .replace(
                    "schemas.openxmlformats.org/spreadsheetml/2006/",
                    "purl.oclc.org/ooxml/spreadsheetml/")
                .getBytes(UTF_8));
      }
    }
    Files.write(folder.resolve("t.xlsx"), strict.toByteArray());
    Model model = load("{time_unit: h, queues: {a: {arrivals: {file: t.xlsx, holds: counts}}}}");
    assertThat(model.notes().traces().get(0).total()).isEqualTo(60);
    assertThat(model.clock().start().getHour()).isEqualTo(8);
  }

  static byte[] workbook() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (org.dhatim.fastexcel.Workbook book =
        new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      Worksheet calls = book.newWorksheet("Calls");
      calls.value(0, 0, "Forecast, \"March\"");
      calls.value(2, 0, "Date");
      calls.value(2, 1, "Interval");
      calls.value(2, 2, "Calls");
      calls.value(3, 0, LocalDate.of(2026, 3, 4));
      calls.style(3, 0).format("dd/mm/yy").set();
      for (int k = 0; k < 2; k++) {
        calls.value(3 + k, 1, (8 + k / 2.0) / 24);
        calls.style(3 + k, 1).format("h:mm AM/PM").set();
        calls.value(3 + k, 2, 30 * (k + 1));
        calls.style(3 + k, 2).format("0 \"per day\"").set();
      }
      calls.value(5, 0, "Total");
      calls.formula(5, 2, "SUM(C4:C5)");
      Worksheet queues = book.newWorksheet("Queues");
      queues.value(0, 0, "name");
      queues.value(0, 1, "arrivals");
      queues.value(1, 0, "a; b");
      queues.value(1, 1, 1.125);
      Worksheet unsaved = book.newWorksheet("Unsaved");
      unsaved.value(0, 0, "name");
      unsaved.value(0, 1, "arrivals");
      unsaved.value(3, 0, "a");
      unsaved.formula(3, 1, "1+1");
    }
    return bytes.toByteArray();
  }

  @Test
  void aWorkbookIsReadWhereverACsvFileIs() throws IOException {
    Files.write(folder.resolve("w.xlsx"), workbook());
    Model trace = load("{time_unit: min, queues: {a: {arrivals: {file: w.xlsx, holds: counts}}}}");
    assertThat(TraceFilesTest.steps(trace)).isEqualTo("0:1 30:2 60:0");
    assertThat(trace.clock().start().toLocalDateTime())
        .isEqualTo(LocalDateTime.of(2026, 3, 4, 8, 0));
    assertThat(rates(load("tables: {queues: w.xlsx, decimal: comma}")))
        .containsExactly("a; b 1.125");
    assertThatThrownBy(() -> load("tables: {queues: {file: w.xlsx, sheet: Unsaved}}"))
        .hasMessageContainingAll("w.xlsx:4:2", "=1+1");
    assertThatThrownBy(() -> load("tables: {queues: {file: w.xlsx, sheet: Call}}"))
        .hasMessageContaining("did you mean 'Calls'");
  }

  @Test
  void aWorkbookThatUnpacksPastTheLimitIsRefused() throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("w.xlsx")))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
      for (int megabyte = 0; megabyte <= 256; megabyte++) {
        zip.write(new byte[1 << 20]);
      }
    }
    assertThatThrownBy(() -> load("tables: {queues: w.xlsx}"))
        .hasMessageContaining("limit of 256 MB");
  }
}
