package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.everit.json.schema.Schema;
import org.everit.json.schema.ValidationException;
import org.everit.json.schema.loader.SchemaLoader;
import org.json.JSONArray;
import org.json.JSONObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Examples;
import org.sluice.Fixtures;
import org.sluice.Network;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.YamlReader;

class SchemaTest {
  private static final JSONObject SOURCE = new JSONObject(Examples.schema());
  private static final Schema SCHEMA = SchemaLoader.load(SOURCE);

  private static Object json(Node node) {
    if (node instanceof Node.Mapping mapping) {
      return new JSONObject(
          mapping.entries().stream()
              .collect(
                  Collectors.toMap(entry -> entry.key().text(), entry -> json(entry.value()))));
    }
    if (node instanceof Node.Sequence list) {
      return new JSONArray(list.items().stream().map(SchemaTest::json).toList());
    }
    Node.Scalar scalar = (Node.Scalar) node;
    if (scalar.blank() || scalar.text().equals("true")) {
      return scalar.blank() ? JSONObject.NULL : true;
    }
    return Double.isNaN(scalar.number()) ? scalar.text() : new BigDecimal(scalar.text());
  }

  private static void validate(String yaml) {
    SCHEMA.validate(json(YamlReader.read(yaml, "model")));
  }

  @Test
  void everyExampleFitsAndAMisspeltModelDoesNot() throws IOException {
    Bundled.names().forEach(name -> validate(Network.example(name).yaml()));
    validate(Files.readString(Path.of("src/test/resources/format-1/trained.yaml")));
    assertThatThrownBy(
            () -> validate(Files.readString(Fixtures.REFERENCE.resolve("misspelt.yaml"))))
        .isInstanceOf(ValidationException.class);
  }

  @Test
  void itKnowsExactlyTheKeysThatTheReaderDoes() {
    assertThat(SOURCE.getJSONObject("properties").keySet())
        .containsExactlyInAnyOrderElementsOf(ModelSource.KEYS);
    Map.of(
            "queue",
            QueueReader.KEYS,
            "signal",
            SignalReader.KEYS,
            "dispatcher",
            CouplingReader.DISPATCHER_KEYS,
            "group",
            GroupReader.KEYS,
            "fork",
            CouplingReader.FORK_KEYS,
            "client",
            LoopReader.CLIENT_KEYS,
            "variable",
            LoopReader.VARIABLE_KEYS,
            "transition",
            CouplingReader.TRANSITION_KEYS,
            "distribution",
            DistributionReader.KEYS)
        .forEach(
            (part, keys) ->
                assertThat(
                        ((JSONObject) SOURCE.query("/definitions/" + part + "/properties"))
                            .keySet())
                    .containsExactlyInAnyOrderElementsOf(keys));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{$schema: s.json, x-mine: 1, Format: 1.0, name: 2026, description: , Time Unit: MIN,"
            + " clock: '08:00', Queues: {a: }, signals: , groups: }",
        "{queues: {true: {Service: 2, when full: Skip, capacity: 3, next: true}, 7: {next: {}}},"
            + " signals: [{To: 7, Rate: 1}]}",
        "{queues: {a: {arrivals: {Steps: {0: 1}}, service_time: {Gamma: {Mean: 1, CV: 2}}}},"
            + " parameters: }"
      })
  void itAcceptsWhatTheReaderDoes(String yaml) {
    Network.parse(yaml);
    validate(yaml);
    assertThatThrownBy(() -> validate(yaml.replaceFirst("(?i)queues", "quues")))
        .isInstanceOf(ValidationException.class);
  }

  @Test
  void itStillNeedsTheKeysThatAreRequired() {
    assertThatThrownBy(() -> validate("signals: [{rate: 1}]"))
        .isInstanceOf(ValidationException.class);
    assertThatThrownBy(() -> validate("time_unit: fortnight"))
        .isInstanceOf(ValidationException.class);
  }
}
