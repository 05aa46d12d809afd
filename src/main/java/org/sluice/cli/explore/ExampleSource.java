package org.sluice.cli.explore;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sluice.Examples;
import org.sluice.Network;

/** A bundled example. It reads nothing from the disk. */
record ExampleSource(Map<String, String> files) implements Source {
  static ExampleSource named(String example) {
    return new ExampleSource(Examples.files(example));
  }

  /** Each example that is a model, with the comment that it begins with. */
  static List<Map<String, String>> gallery() {
    List<Map<String, String>> gallery = new ArrayList<>();
    for (Map.Entry<String, String> entry : Examples.list().entrySet()) {
      ExampleSource example = named(entry.getKey());
      if (example.name().endsWith(".yaml")) {
        gallery.add(
            Map.of("name", entry.getKey(), "title", entry.getValue(), "about", example.about()));
      }
    }
    return gallery;
  }

  private String about() {
    return text()
        .lines()
        .takeWhile(line -> line.startsWith("#"))
        .map(line -> line.substring(1).strip())
        .collect(Collectors.joining(" "));
  }

  @Override
  public String name() {
    return files.keySet().iterator().next();
  }

  @Override
  public String text() {
    return files.values().iterator().next();
  }

  @Override
  public String stamp() {
    return "";
  }

  @Override
  public String identity() {
    return name();
  }

  @Override
  public Network read(String text, Map<String, byte[]> data) {
    return Network.read(
        name(), text.getBytes(UTF_8), file -> data.computeIfAbsent(file, this::content));
  }

  private byte[] content(String file) {
    String content = files.get(file);
    if (content == null) {
      throw new UncheckedIOException(
          "an example has only its own files; download the model, and explore that file",
          new IOException(file));
    }
    return content.getBytes(UTF_8);
  }
}
