package org.sluice.internal.format;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.time.DateOrder;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.util.Words;

/**
 * The keys of one mapping, matched in any letter case, and their values. Unknown and repeated keys
 * are problems. A value that is missing or wrong reads as its default.
 */
final class Fields {
  private final Location at;
  private final String what;
  private final Values values;
  private final List<String> keys = new ArrayList<>();
  private final List<Node.Entry> entries = new ArrayList<>();

  /** {@code what} names the mapping in messages. */
  Fields(Node node, String what, List<String> allowed, Values values) {
    this.at = node.at();
    this.what = what;
    this.values = values;
    for (Node.Entry entry : values.entries(node, what)) {
      String written = entry.key().text();
      String key = Csv.key(written);
      if (!allowed.contains(key)) {
        values.problems.add(
            entry.key().at(),
            "unknown key '%s' in %s; %s",
            written,
            what,
            Words.suggest(written, allowed));
      } else if (has(key)) {
        values.problems.add(entry.key().at(), "the key '%s' appears twice in %s", written, what);
      } else {
        keys.add(key);
        entries.add(entry);
      }
    }
  }

  /** The keys of a named part, such as a group. */
  Fields(Node.Entry part, String kind, List<String> allowed, Values values) {
    this(part.value(), kind + " " + part.key().shown(), allowed, values);
  }

  Location at() {
    return at;
  }

  @Nullable Node get(String key) {
    int index = keys.indexOf(key);
    return index < 0 ? null : entries.get(index).value();
  }

  boolean has(String key) {
    return keys.contains(key);
  }

  boolean hasAny(List<String> some) {
    return !Collections.disjoint(keys, some);
  }

  /** Reports a problem of the whole mapping, when {@code wrong} holds. */
  void check(boolean wrong, String why) {
    if (wrong) {
      values.problems.add(at, "%s %s", what, why);
    }
  }

  @Nullable Node require(String key) {
    check(!has(key), "needs `" + key + "`");
    return get(key);
  }

  /** Reports a problem at a key that is present, when {@code wrong} holds. */
  void refuse(String key, boolean wrong, String why) {
    refuse(values.problems, key, wrong, why);
  }

  void refuse(Problems into, String key, boolean wrong, String why) {
    if (wrong && has(key)) {
      into.add(entries.get(keys.indexOf(key)).key().at(), "`%s` %s", key, why);
    }
  }

  /** The one of these keys that is present, or the empty text. */
  String oneOf(String... choices) {
    String found = "";
    for (String key : choices) {
      if (has(key) && found.isEmpty()) {
        found = key;
      } else if (has(key)) {
        refuse(key, true, "conflicts with `" + found + "`; keep one of them");
      }
    }
    return found;
  }

  Template<Quantity> number(String key, Range range, double otherwise) {
    return number(key, range, Quantity.of(otherwise));
  }

  Template<Quantity> number(String key, Range range, Quantity otherwise) {
    return values.number(get(key), key, range, otherwise);
  }

  /** A number that has no default. */
  Template<Quantity> number(String key, Range range) {
    return values.number(require(key), key, range, Quantity.ONE);
  }

  String text(String key) {
    return values.text(get(key), key);
  }

  String word(String key, String... words) {
    return values.word(get(key), key, words);
  }

  /** One of an enumeration's constants, by its name; by default the first. */
  <E extends Enum<E>> E choice(String key, E[] options) {
    if (!has(key)) {
      return options[0];
    }
    String[] words =
        Stream.of(options).map(option -> Csv.key(option.name())).toArray(String[]::new);
    return options[Math.max(0, List.of(words).indexOf(word(key, words)))];
  }

  List<Node.Entry> named(String key) {
    return values.named(get(key), key);
  }

  List<Node> items(String key) {
    return values.items(get(key), key);
  }

  /** The keys that say how to read a file, where those that are missing are as in {@code outer}. */
  Hints hints(Hints outer) {
    Charset encoding = outer.encoding();
    try {
      encoding = has("encoding") ? TextFile.charsetNamed(text("encoding")) : encoding;
    } catch (IllegalArgumentException e) {
      values.wrong(
          Objects.requireNonNull(get("encoding")), "encoding", String.valueOf(e.getMessage()));
    }
    return new Hints(
        switch (word("decimal", "point", "comma")) {
          case "point" -> Numerals.Mark.POINT;
          case "comma" -> Numerals.Mark.COMMA;
          default -> outer.decimal();
        },
        DateOrder.named(word("dates", "day-first", "month-first", "year-first")),
        word("time_format", Hints.TIME_FORMATS.toArray(String[]::new)),
        text("sheet"),
        encoding,
        true);
  }
}
