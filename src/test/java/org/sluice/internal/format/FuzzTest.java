package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sluice.Fixtures;
import org.sluice.Network;
import org.sluice.error.InputException;

/** Damaged input ends in a model or in an error that says where. */
class FuzzTest {
  private static final List<String> SPLINTERS =
      List.of(
          "{",
          "}",
          "[",
          "]",
          ":",
          ",",
          ";",
          "\"",
          "'",
          "\n",
          " ",
          "\t",
          "-",
          "0",
          "1e999",
          "-1",
          ".",
          "(",
          ")",
          "^",
          "/",
          "*a",
          "&a ",
          "t",
          "n",
          "`",
          "#",
          "<",
          ">",
          "\u00e9",
          "\u0000",
          "%",
          "~",
          "infinite",
          "step(",
          "99999999999",
          "1e-320",
          "? ",
          "---\n",
          "\\");

  @TempDir Path folder;

  private static String damage(String text, SplittableRandom random) {
    StringBuilder damaged = new StringBuilder(text);
    for (int k = random.nextInt(1, 4); k > 0; k--) {
      int from = random.nextInt(damaged.length() + 1);
      int other = random.nextInt(text.length());
      damaged.replace(
          from,
          Math.min(damaged.length(), from + random.nextInt(6)),
          random.nextInt(4) > 0
              ? SPLINTERS.get(random.nextInt(SPLINTERS.size()))
              : text.substring(other, Math.min(text.length(), other + 12)));
    }
    return damaged.toString();
  }

  private static void fuzz(String text, int rounds, Consumer<String> reader) {
    SplittableRandom random = new SplittableRandom(text.hashCode());
    int refused = 0;
    for (int round = 0; round < (Fixtures.THOROUGH ? rounds : rounds / Fixtures.SAMPLED); round++) {
      String damaged = damage(text, random);
      try {
        reader.accept(damaged);
      } catch (InputException e) {
        refused++;
        assertThat(e.getMessage())
            .as(damaged)
            .matches("(?s)[^\\n]*(:\\d+:\\d+|: (queues|groups|dispatchers)\\.[^\\n]+): .*");
      } catch (RuntimeException e) {
        throw new AssertionError(damaged, e);
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void expressions() {
    for (String expression :
        List.of(
            "250 / 30min + 3/s * pulse(1h 30min, 1d)",
            "60 + x * pulse(10, 12) - min(t, 2)^2 / 3",
            "exp(-(t - 5)^2) * abs(sin(pi * t)) + sqrt(`x`)")) {
      fuzz(
          expression,
          1500,
          text ->
              Network.builder()
                  .set("until", 20)
                  .set("time_unit", "s")
                  .parameter("x", 2)
                  .queue("a", queue -> queue.arrivals(text))
                  .build());
    }
  }

  @Test
  void models() throws IOException {
    Files.copy(Path.of("models/day-traffic.csv"), folder.resolve("day-traffic.csv"));
    for (String name : Bundled.names()) {
      fuzz(
          Network.example(name).yaml().replaceAll("#.*", ""),
          200,
          text -> Network.load(Fixtures.write(folder, "m.yaml", text)).check());
    }
  }

  @Test
  void tablesAndTraces() {
    Map.of(
            "name,arrivals,service,next\na,1,2,b\nb,0.5,3,\n",
            "tables: {queues: t.csv}",
            "from,to,p,kind\na,a,0.5,\na,b,0.2,signal\n",
            "{queues: {a: {}, b: {}}, tables: {routes: t.csv}}",
            "time,value\n2026-03-02 09:00,4\n2026-03-02 09:05,6.5\n2026-03-02 09:10,1\n",
            "{time_unit: s, until: 9, queues: {a: {arrivals: {file: t.csv, holds: counts}}}}",
"""
Date,Slot,Series,n
,,,per h
13/03/26,11PM-12AM,a,1.2K
14/03/26,12AM-1AM,a,5 req/s
14/03/26,12AM-1AM,b,5
Total,,,9
""",
            "{time_unit: s, clock: '23:30', queues: {a: {arrivals: {file: t.csv, holds: rates,"
                + " where: {Series: a}}}}}",
            "day,hour,minute,calls\nMon,23,30,4\nTue,0,0,6\n,0,30,1\n",
            "{time_unit: h, queues: {a: {arrivals: {file: t.csv, holds: counts}}}}",
            "time\n2026-10-25 02:45 CEST\n[25/Oct/2026:02:15:00 +0100]\n20261025T030000Z\n",
            "{time_unit: s, queues: {a: {arrivals: {file: t.csv, holds: events}}}}",
            "time_ms,n\n1700000000000,4\n1700000015000,6\n",
            "{time_unit: min, queues: {a: {arrivals: {file: t.csv, holds: counts}}}}",
            "name,arrivals (1/s),Notes\na,1.2K,x\nb,3 per min,\nTotal,1203,\n",
            "{time_unit: s, tables: {queues: t.csv}}",
            "time\n0.5\n1.25\n7\n",
            "{until: 9, queues: {a: {arrivals: {file: t.csv, holds: events}}}}")
        .forEach(
            (table, model) -> {
              Path file = Fixtures.write(folder, "m.yaml", model);
              fuzz(
                  table,
                  400,
                  text -> {
                    Fixtures.write(folder, "t.csv", text);
                    Network.load(file);
                  });
            });
  }

  @Test
  void jmtFiles() throws IOException {
    fuzz(
        Files.readString(Path.of("models/web-farm.jsimg")).replaceAll("\\n\\s*", ""),
        2000,
        text -> Network.load(Fixtures.write(folder, "m.jsimg", text)));
  }

  /** Damages each part of a workbook in turn, and then the zip file itself. */
  @Test
  void workbooks() throws IOException {
    Map<String, String> parts = new TreeMap<>();
    try (java.util.zip.ZipFile zip =
        new java.util.zip.ZipFile(
            Files.write(folder.resolve("w.xlsx"), TablesTest.workbook()).toFile())) {
      for (java.util.zip.ZipEntry entry : Collections.list(zip.entries())) {
        parts.put(
            entry.getName(),
            new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
      }
    }
    Path model =
        Fixtures.write(
            folder,
            "m.yaml",
            "{time_unit: s, queues: {a: {arrivals: {file: w.xlsx, holds: counts}}}}");
    Consumer<byte[]> reader =
        bytes -> {
          try {
            Files.write(folder.resolve("w.xlsx"), bytes);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          Network.load(model);
        };
    for (String name :
        List.of(
            "xl/worksheets/sheet1.xml",
            "xl/styles.xml",
            "xl/sharedStrings.xml",
            "xl/workbook.xml")) {
      fuzz(
          parts.get(name),
          150,
          text -> {
            Map<String, String> changed = new TreeMap<>(parts);
            changed.put(name, text);
            reader.accept(zipped(changed));
          });
    }
    fuzz(
        new String(zipped(parts), StandardCharsets.ISO_8859_1),
        150,
        text -> reader.accept(text.getBytes(StandardCharsets.ISO_8859_1)));
  }

  private static byte[] zipped(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (java.util.zip.ZipOutputStream zip = new java.util.zip.ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        java.util.zip.ZipEntry entry = new java.util.zip.ZipEntry(part.getKey());
        entry.setTimeLocal(LocalDateTime.of(2026, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
