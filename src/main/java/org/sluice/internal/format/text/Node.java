package org.sluice.internal.format.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Words;

/** A YAML value that remembers where it stood. */
public sealed interface Node {
  Location at();

  /**
   * Text, with its value if it is a plain number and else NaN. A missing value is the empty text.
   */
  record Scalar(String text, Location at, double number) implements Node {
    public Scalar(String text, Location at) {
      this(text, at, Numerals.plain(text));
    }
  }

  record Entry(Scalar key, Node value) {}

  record Mapping(List<Entry> entries, Location at) implements Node {}

  record Sequence(List<Node> items, Location at) implements Node {}

  /**
   * The tree of some maps, lists, numbers and text. Each node's place is its path of keys, after
   * {@code origin}.
   */
  static Node of(Map<String, ?> root, String origin) {
    return of(root, origin, ": ", 1);
  }

  private static Node of(@Nullable Object value, String path, String separator, int depth) {
    Location at = new Location(path, 0, 0);
    if (depth > YamlReader.MAX_DEPTH + 1) {
      throw at.error("nested deeper than the limit of %s", YamlReader.MAX_DEPTH);
    }
    if (value instanceof Map<?, ?> map) {
      List<Entry> entries = new ArrayList<>();
      map.forEach(
          (key, item) -> {
            Node node = of(item, path + separator + Words.shorten(text(key), 80), ".", depth + 1);
            entries.add(new Entry(new Scalar(text(key), node.at()), node));
          });
      return new Mapping(entries, at);
    }
    if (value instanceof Collection<?> list) {
      List<Node> items = new ArrayList<>();
      list.forEach(item -> items.add(of(item, path + "[" + items.size() + "]", ".", depth + 1)));
      return new Sequence(items, at);
    }
    return new Scalar(text(value), at);
  }

  private static String text(@Nullable Object value) {
    String text = Objects.toString(value, "");
    return value instanceof Double && text.endsWith(".0")
        ? text.substring(0, text.length() - 2)
        : text;
  }

  /** The value of a key in any letter case, if this is a mapping that has it. */
  default @Nullable Node get(String key) {
    List<Entry> entries = this instanceof Mapping mapping ? mapping.entries : List.of();
    return entries.stream()
        .filter(entry -> entry.key.text.equalsIgnoreCase(key))
        .map(Entry::value)
        .findFirst()
        .orElse(null);
  }

  default boolean blank() {
    return this instanceof Scalar scalar && scalar.text.isEmpty();
  }

  /** The value as a message shows it. */
  default String shown() {
    if (this instanceof Scalar scalar) {
      return blank() ? "empty" : Words.quote(scalar.text);
    }
    return this instanceof Mapping ? "a mapping" : "a list";
  }
}
