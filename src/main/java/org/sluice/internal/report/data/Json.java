package org.sluice.internal.report.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.plan.Accuracy;

/** Streams one JSON document. A number that does not exist is written as null. */
public final class Json {
  private final JsonGenerator generator;

  private interface Write {
    void run() throws IOException;
  }

  private Json(JsonGenerator generator) {
    this.generator = generator;
  }

  public static void write(OutputStream stream, Consumer<Json> fields) {
    unchecked(
        () -> {
          JsonGenerator generator =
              JsonFactory.builder()
                  .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                  .build()
                  .createGenerator(stream);
          Json json = new Json(generator);
          json.object(() -> fields.accept(json));
          generator.writeRaw('\n');
          generator.flush();
        });
  }

  private static void unchecked(Write write) {
    try {
      write.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Lays the rest out for a person to read. */
  void indent() {
    generator.useDefaultPrettyPrinter();
  }

  public void object(Runnable fields) {
    unchecked(generator::writeStartObject);
    fields.run();
    unchecked(generator::writeEndObject);
  }

  public void object(String name, Runnable fields) {
    unchecked(() -> generator.writeFieldName(name));
    object(fields);
  }

  public void array(String name, Runnable items) {
    unchecked(() -> generator.writeArrayFieldStart(name));
    items.run();
    unchecked(generator::writeEndArray);
  }

  /** Takes text, a number, a truth value, an array of doubles, a list or map of those, or null. */
  public void put(String name, @Nullable Object value) {
    unchecked(
        () -> {
          generator.writeFieldName(name);
          value(value);
        });
  }

  private void value(@Nullable Object value) throws IOException {
    if (value instanceof Double number) {
      number(number);
    } else if (value instanceof double[] numbers) {
      generator.writeStartArray();
      for (double number : numbers) {
        number(number);
      }
      generator.writeEndArray();
    } else if (value instanceof Collection<?> items) {
      generator.writeStartArray();
      for (Object item : items) {
        value(item);
      }
      generator.writeEndArray();
    } else if (value instanceof Map<?, ?> map) {
      object(() -> map.forEach((key, item) -> put(key.toString(), item)));
    } else {
      generator.writeObject(value);
    }
  }

  private void number(double number) throws IOException {
    if (Double.isFinite(number)) {
      generator.writeNumber(number);
    } else {
      generator.writeNull();
    }
  }

  public void accuracy(Accuracy accuracy) {
    accuracy("accuracy", accuracy);
  }

  public void accuracy(String name, Accuracy accuracy) {
    object(
        name,
        () -> {
          put("error", accuracy.error());
          put("basis", accuracy.basis().word());
        });
  }
}
