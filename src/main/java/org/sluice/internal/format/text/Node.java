package org.sluice.internal.format.text;

import java.util.List;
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
