package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.expression.Printer;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;

class SymbolicModelTest {
  private static final String MODEL =
      """
      parameters: {load: 3, mu: 2 * load, share: 0.25, room: 10, staff: 2}
      queues:
        a:
          arrivals: load * (1 + pulse(1, 2))
          service: mu
          servers: staff
          capacity: room + 1
          abandon: mu / 10
          speed: 1 + share * n
          next: {b: share, c: 0.5}
        b: {service_time: {uniform: [0, share]}}
        c: {service: 4}
      """;

  private static ModelSource source(String yaml, Folder folder) {
    return new ModelSource("model", yaml, folder);
  }

  private static ModelSource source(String yaml) {
    return source(yaml, Folder.beside(Path.of("model")));
  }

  private static String text(Schedule schedule) {
    return Printer.text(schedule.formula().orElseThrow());
  }

  @Test
  void everyNumberKeepsItsParametersByName() {
    Model model = source(MODEL).model(Map.of("load", 5.0));
    Queue a = model.queue(0);
    assertThat(text(a.arrivals())).isEqualTo("load * (1 + pulse(1, 2))");
    assertThat(text(a.service())).isEqualTo("mu");
    assertThat(a.service().at(0)).isEqualTo(10);
    assertThat(text(a.servers())).isEqualTo("staff");
    assertThat(text(a.abandonment())).isEqualTo("mu / 10");
    assertThat(Printer.text(a.quantities().get("capacity").formula())).isEqualTo("room + 1");
    assertThat(Printer.text(a.speed().formula())).isEqualTo("1 + share * n");
    assertThat(Printer.text(a.next().weights().get(0).formula())).isEqualTo("share");
    assertThat(a.next().weights().get(1).symbolic()).isNull();
    assertThat(text(model.queue(1).service())).isEqualTo("1 / (share / 2)");
  }

  @Test
  void newValuesReuseWhatNoParameterTouchesAndReadNoFileAgain(@TempDir Path folder)
      throws IOException {
    Fixtures.write(folder, "queues.csv", "name,arrivals,service\na,load,9\nb,1,9\n");
    Fixtures.write(folder, "routes.csv", "from,to,p\na,b,load / 10\nb,a,0.1\n");
    ModelSource source =
        source(
            "{parameters: {load: 1}, tables: {queues: queues.csv, routes: routes.csv}}",
            Folder.beside(folder.resolve("model")));
    Model first = source.model(Map.of());
    Files.delete(folder.resolve("queues.csv"));
    Files.delete(folder.resolve("routes.csv"));
    Model second = source.model(Map.of("load", 4.0));
    assertThat(second.queue(1)).isSameAs(first.queue(1));
    assertThat(second.queue(0).arrivals().at(0)).isEqualTo(4);
    assertThat(second.queue(0).next().to(1)).isEqualTo(0.4);
  }

  @Test
  void eachValueIsCheckedAtItsPlaceAndLeavesNoTrace() {
    ModelSource source = source(MODEL);
    assertThatThrownBy(() -> source.model(Map.of("share", 0.75)))
        .hasMessage(
            "model:10:11: the probabilities in next sum to 1.25; they must sum to at most 1");
    assertThat(source.model(Map.of()).queue(0).next().total()).isEqualTo(0.75);
    assertThat(source.fractional(Map.of("staff", 2.5))).isTrue();
    assertThat(source.fractional(Map.of("share", 2.5))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-x^2",
        "(-x)^2",
        "2^x^2",
        "(2^x)^2",
        "1 - (x - 3)",
        "1 / (x / 3) / 2",
        "x * -2",
        "1e-7 * x - -x",
        "min(x, 2, 1 - x) + abs(-x)",
        "x / (2 * x)^-1"
      })
  void printedTextReadsBackToTheSameValue(String text) {
    Expression parsed = Parser.parse(text);
    assertThat(Parser.parse(Printer.text(parsed)).at(1.7, 0))
        .isCloseTo(parsed.at(1.7, 0), within(1e-14));
  }
}
