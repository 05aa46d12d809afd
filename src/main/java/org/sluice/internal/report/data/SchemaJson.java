package org.sluice.internal.report.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sluice.internal.util.Resources;

/**
 * The schema of a model. Its source spells each key one way, for completion in an editor; this
 * widens it to all that the reader takes: any letter case, a space for an underscore, and an empty
 * value for an empty mapping, list or text.
 */
public final class SchemaJson {
  private SchemaJson() {}

  public static String text() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonParser parser =
        new JsonFactory().createParser(Resources.text("/org/sluice/model.schema.json"))) {
      parser.nextToken();
      Map<String, Object> schema = object(parser, "#");
      Json.write(
          bytes,
          out -> {
            out.indent();
            schema.forEach(out::put);
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toString(StandardCharsets.UTF_8);
  }

  private static Object value(JsonParser parser, String path) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      return object(parser, path);
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser, path + "/" + items.size()));
      }
      return items;
    }
    if (parser.currentToken().isBoolean()) {
      return parser.getBooleanValue();
    }
    return parser.currentToken().isNumeric() ? parser.getNumberValue() : parser.getText();
  }

  private static Map<String, Object> object(JsonParser parser, String path) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      fields.put(key, value(parser, path + "/" + key));
    }
    widen(fields, path);
    return fields;
  }

  private static void widen(Map<String, Object> schema, String path) {
    if (schema.get("properties") instanceof Map<?, ?> properties) {
      Map<Object, Object> patterns =
          new LinkedHashMap<>(
              schema.get("patternProperties") instanceof Map<?, ?> own ? own : Map.of());
      properties
          .keySet()
          .forEach(
              key ->
                  patterns.put(
                      "^" + anyCase(key) + "$", Map.of("$ref", path + "/properties/" + key)));
      // An editor may not expand YAML's merge key.
      patterns.put("^<<$", true);
      schema.put("patternProperties", patterns);
    }
    if (schema.remove("required") instanceof List<?> keys) {
      schema.put("allOf", keys.stream().map(SchemaJson::required).toList());
    }
    if (schema.remove("enum") instanceof List<?> words) {
      String any =
          words.stream().map(SchemaJson::anyCase).collect(Collectors.joining("|", "^ *(", ") *$"));
      schema.put(
          "anyOf",
          List.of(
              Map.of("enum", words),
              Map.of("allOf", List.of(Map.of("type", "string"), Map.of("pattern", any)))));
    }
    if (schema.get("type") instanceof String type) {
      schema.put(
          "type",
          type.equals("string")
              ? List.of(type, "number", "boolean", "null")
              : List.of(type, "null"));
    }
  }

  /** Some key has this name: it is not so that all have another. */
  private static Map<String, Object> required(Object key) {
    Map<String, Object> others = new LinkedHashMap<>(Map.of("type", "object"));
    others.put("propertyNames", Map.of("not", Map.of("pattern", "^(" + anyCase(key) + "|<<)$")));
    return Map.of("not", others);
  }

  private static String anyCase(Object word) {
    return word.toString()
        .chars()
        .mapToObj(
            c ->
                c == '_'
                    ? "[_ ]"
                    : "["
                        + (char) c
                        + (Character.isLetter(c) ? "" + Character.toUpperCase((char) c) : "")
                        + "]")
        .collect(Collectors.joining());
  }
}
