package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.util.Words;

/** The keys of one mapping, matched in any letter case. Unknown and repeated keys are problems. */
final class Fields {
  private final Location at;
  private final List<String> allowed;
  private final Node.@Nullable Entry[] entries;
  private final Problems problems;
  private long present;

  Fields(Node node, String what, List<String> allowed, Problems problems) {
    this.at = node.at();
    this.allowed = allowed;
    this.problems = problems;
    entries = new Node.Entry[allowed.size()];
    for (Node.Entry entry : entries(node, what, problems)) {
      String key = entry.key().text();
      int index = allowed.indexOf(Csv.key(key));
      if (index < 0) {
        problems.add(
            entry.key().at(),
            "unknown key " + Words.quote(key) + " in " + what + "; " + Words.suggest(key, allowed));
      } else if (entries[index] != null) {
        problems.add(entry.key().at(), "the key " + Words.quote(key) + " appears twice in " + what);
      } else {
        entries[index] = entry;
        present |= 1L << index;
      }
    }
  }

  /** The entries of a mapping; an empty value is an empty mapping. */
  static List<Node.Entry> entries(@Nullable Node node, String what, Problems problems) {
    if (!(node instanceof Node.Mapping mapping)) {
      if (node != null && !node.blank()) {
        problems.add(
            node.at(),
            what + " is " + node.shown() + "; it must be a mapping such as {key: value}");
      }
      return List.of();
    }
    List<Node.Entry> all = mapping.entries();
    List<Node.Entry> kept = new ArrayList<>(all.size());
    for (int k = 0; k < all.size(); k++) {
      Node.Entry entry = all.get(k);
      String joined = entry.value() instanceof Node.Scalar scalar ? scalar.text() : "";
      int first = k;
      // Inside {...} YAML cuts "min(a, b)" and "0,5" at the comma, leaving keys with no value.
      while (k + 1 < all.size()
          && all.get(k + 1).value().blank()
          && cut(joined, all.get(k + 1).key().text())) {
        joined += "," + all.get(++k).key().text();
      }
      if (k > first) {
        problems.add(
            entry.value().at(),
            "inside {...} a value with a comma needs quotes: write "
                + Words.printable(entry.key().text())
                + ": "
                + Words.quote(joined));
        entry = new Node.Entry(entry.key(), new Node.Scalar(joined, entry.value().at()));
      }
      kept.add(entry);
    }
    return kept;
  }

  private static boolean cut(String before, String after) {
    return before.length() < 10_000
        && (before.chars().filter(c -> c == '(').count()
                > before.chars().filter(c -> c == ')').count()
            || (before.matches("-?\\d+") && after.matches("\\d+")));
  }

  /** The entries of a mapping whose keys are the user's names, each once. */
  static List<Node.Entry> named(@Nullable Node node, String what, Problems problems) {
    Set<String> seen = new HashSet<>();
    List<Node.Entry> kept = new ArrayList<>();
    for (Node.Entry entry : entries(node, what, problems)) {
      if (entry.key().blank()) {
        problems.add(entry.key().at(), "a name in " + what + " is empty");
      } else if (seen.add(entry.key().text())) {
        kept.add(entry);
      } else {
        problems.add(
            entry.key().at(), "the key " + entry.key().shown() + " appears twice in " + what);
      }
    }
    return kept;
  }

  static List<Node> items(@Nullable Node node, String what, Problems problems) {
    if (node instanceof Node.Sequence sequence) {
      return sequence.items();
    }
    if (node != null && !node.blank()) {
      problems.add(node.at(), what + " is " + node.shown() + "; it must be a list such as [a, b]");
    }
    return List.of();
  }

  Location at() {
    return at;
  }

  @Nullable Node get(String key) {
    // Few keys are present, so looking through those beats looking through all that are allowed.
    for (long rest = present; rest != 0; rest &= rest - 1) {
      int index = Long.numberOfTrailingZeros(rest);
      if (allowed.get(index).equals(key)) {
        return requireNonNull(entries[index]).value();
      }
    }
    return null;
  }

  /** Some of the allowed keys as a set of bits, for {@link #hasAny}. */
  static long mask(List<String> allowed, String... keys) {
    return Stream.of(keys).mapToLong(key -> 1L << allowed.indexOf(key)).sum();
  }

  boolean hasAny(long mask) {
    return (present & mask) != 0;
  }

  boolean has(String key) {
    return get(key) != null;
  }

  @Nullable Node require(String key, String what) {
    if (!has(key)) {
      problems.add(at, what + " needs `" + key + "`");
    }
    return get(key);
  }

  /** Reports a problem at a key that is present, when {@code wrong} holds. */
  void refuse(String key, boolean wrong, String why) {
    refuse(problems, key, wrong, why);
  }

  void refuse(Problems into, String key, boolean wrong, String why) {
    Node.Entry entry = wrong ? entries[allowed.indexOf(key)] : null;
    if (entry != null) {
      into.add(entry.key().at(), "`" + key + "` " + why);
    }
  }

  /** The one of these keys that is present, or the empty text. */
  String oneOf(String... keys) {
    String found = "";
    for (String key : keys) {
      if (has(key) && found.isEmpty()) {
        found = key;
      } else if (has(key)) {
        refuse(key, true, "conflicts with `" + found + "`; keep one of them");
      }
    }
    return found;
  }
}
