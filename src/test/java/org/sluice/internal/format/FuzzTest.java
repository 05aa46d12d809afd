package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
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
    for (int round = 0; round < rounds; round++) {
      String damaged = damage(text, random);
      try {
        reader.accept(damaged);
      } catch (InputException e) {
        refused++;
        assertThat(e.getMessage()).as(damaged).matches("(?s)[^\\n]*:\\d+:\\d+: .*");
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
            "60 + x * pulse(10, 12) - min(t, 2)^2 / 3",
            "exp(-(t - 5)^2) * abs(sin(pi * t)) + sqrt(`x`)")) {
      fuzz(
          expression,
          1500,
          text ->
              Network.builder()
                  .set("until", 20)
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
            "time\n0.5\n1.25\n7\n",
            "{until: 9, queues: {a: {arrivals: {file: t.csv, holds: events}}}}")
        .forEach(
            (table, model) -> {
              Path file = Fixtures.write(folder, "m.yaml", model);
              fuzz(
                  table,
                  700,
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
}
