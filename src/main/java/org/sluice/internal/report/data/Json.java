package org.sluice.internal.report.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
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

  /** An object for a value that exists, and else null. */
  public <T> void object(String name, Optional<T> value, Consumer<T> fields) {
    value.ifPresentOrElse(own -> object(name, () -> fields.accept(own)), () -> put(name, null));
  }

  /** An object that has an object for each item, under the item's key. */
  public <T> void objects(
      String name, Iterable<T> items, Function<T, String> key, Consumer<T> fields) {
    object(name, () -> items.forEach(item -> object(key.apply(item), () -> fields.accept(item))));
  }

  public void objects(String name, int[] items, IntFunction<String> key, IntConsumer fields) {
    objects(name, IntStream.of(items).boxed().toList(), key::apply, fields::accept);
  }

  public void objects(String name, int count, IntFunction<String> key, IntConsumer fields) {
    objects(name, IntStream.range(0, count).toArray(), key, fields);
  }

  /** An object that has a value for each number below the count, under its key. */
  public void values(String name, int count, IntFunction<String> key, IntFunction<Object> value) {
    object(name, () -> IntStream.range(0, count).forEach(k -> put(key.apply(k), value.apply(k))));
  }

  /** An array that has an object for each item. */
  public <T> void array(String name, Iterable<T> items, Consumer<T> fields) {
    array(name, () -> items.forEach(item -> object(() -> fields.accept(item))));
  }

  public void array(String name, Runnable items) {
    unchecked(() -> generator.writeArrayFieldStart(name));
    items.run();
    unchecked(generator::writeEndArray);
  }

  /** Takes text, a number, a truth value, an array, a list or a map of those, or null. */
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
    } else if (value instanceof Object[] items) {
      value(Arrays.asList(items));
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
