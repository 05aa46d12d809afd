package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sluice.Fixtures;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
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

  private static Expression formula(Schedule schedule) {
    return schedule.formula().orElseThrow();
  }

  private static Expression parsed(String text) {
    return Parser.parse(text, null, name -> true).expression();
  }

  @Test
  void everyNumberKeepsItsParametersByName() {
    Model model = source(MODEL).model(Map.of("load", 5.0));
    Queue a = model.queue(0);
    assertThat(formula(a.arrivals())).isEqualTo(parsed("load * (1 + pulse(1, 2))"));
    assertThat(formula(a.service())).isEqualTo(parsed("mu"));
    assertThat(a.service().at(0)).isEqualTo(10);
    assertThat(formula(a.servers())).isEqualTo(parsed("staff"));
    assertThat(formula(a.abandonment())).isEqualTo(parsed("mu / 10"));
    assertThat(a.quantities().get("capacity").formula()).isEqualTo(parsed("room + 1"));
    assertThat(a.speed().formula()).isEqualTo(parsed("1 + share * n"));
    assertThat(a.next().weights().get(0).formula()).isEqualTo(parsed("share"));
    assertThat(a.next().weights().get(1).symbolic()).isNull();
    assertThat(formula(model.queue(1).service())).isEqualTo(parsed("1 / (share / 2)"));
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
}
