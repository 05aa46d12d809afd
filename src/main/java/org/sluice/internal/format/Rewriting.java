package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.text.YamlReader;
import org.sluice.internal.format.text.YamlWriter;

/** Changes to the tree of a model file: other values for its parameters, or schedules for them. */
final class Rewriting {
  /** The keys whose values may depend on the time. */
  private static final Set<String> TIMED = Set.of("arrivals", "service", "servers", "rate", "set");

  /** A name in an expression, but not the queue of a reading, nor a function. */
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)\\b(?:length|waiting|servers|busy_servers)\\s*\\([^,)]*|`([^`]*)`|([^\\s+*/^(),<>=!`-]++)(?!\\s*\\()");

  private Rewriting() {}

  /** A scalar's new text, given the keys that lead to it. */
  interface Change {
    String of(List<String> keys, Node.Scalar scalar);
  }

  static Node map(Node node, List<String> keys, Change change) {
    if (node instanceof Node.Mapping mapping) {
      return new Node.Mapping(
          mapping.entries().stream()
              .map(
                  own ->
                      new Node.Entry(
                          own.key(),
                          map(
                              own.value(),
                              Stream.concat(keys.stream(), Stream.of(own.key().text())).toList(),
                              change)))
              .toList(),
          mapping.at());
    }
    if (node instanceof Node.Sequence list) {
      return new Node.Sequence(
          list.items().stream().map(item -> map(item, keys, change)).toList(), list.at());
    }
    Node.Scalar scalar = (Node.Scalar) node;
    String text = change.of(keys, scalar);
    return text.equals(scalar.text()) ? scalar : new Node.Scalar(text, scalar.at());
  }

  static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /**
   * Sets these parameters, and gives each data file its whole path, for a copy in another folder.
   */
  static Change setting(Map<String, Double> values, Map<String, TextFile> files) {
    return (keys, scalar) -> {
      String key = keys.get(keys.size() - 1);
      Double value =
          keys.size() == 2 && keys.get(0).equalsIgnoreCase("parameters") ? values.get(key) : null;
      TextFile file =
          key.equalsIgnoreCase("file") || keys.get(0).equalsIgnoreCase("tables")
              ? files.get(scalar.text())
              : null;
      Path path = file == null ? null : file.path();
      return value != null
          ? number(value)
          : path != null ? path.toAbsolutePath().normalize().toString() : scalar.text();
    };
  }

  /**
   * The text with the same change, so that its comments stay. Empty if that does not read as the
   * changed tree, as where an alias shares a value.
   */
  static Optional<String> inPlace(String text, Node root, Change change) {
    List<Map.Entry<Node.Scalar, String>> edits = new ArrayList<>();
    Node changed =
        map(
            root,
            List.of(),
            (keys, scalar) -> {
              edits.add(Map.entry(scalar, change.of(keys, scalar)));
              return edits.get(edits.size() - 1).getValue();
            });
    edits.removeIf(edit -> edit.getKey().text().equals(edit.getValue()));
    edits.sort(Comparator.comparing(edit -> -edit.getKey().at().column()));
    String[] lines = text.split("\n", -1);
    for (Map.Entry<Node.Scalar, String> edit : edits) {
      Node.Scalar old = edit.getKey();
      int line = old.at().line() - 1;
      Matcher place =
          Pattern.compile("(['\"]?)" + Pattern.quote(old.text()) + "\\1").matcher(lines[line]);
      if (old.at().column() > lines[line].length() || !place.find(old.at().column() - 1)) {
        return Optional.empty();
      }
      String written =
          Double.isNaN(Numerals.plain(edit.getValue()))
              ? "'" + edit.getValue().replace("'", "''") + "'"
              : edit.getValue();
      lines[line] =
          lines[line].substring(0, place.start()) + written + lines[line].substring(place.end());
    }
    String edited = String.join("\n", lines);
    try {
      return Optional.of(edited)
          .filter(
              own ->
                  YamlWriter.write(YamlReader.read(own, "model"))
                      .equals(YamlWriter.write(changed)));
    } catch (InputException misplaced) {
      return Optional.empty();
    }
  }

  /**
   * Makes a parameter a schedule, whose steps are new parameters. The parameter itself becomes
   * their mean over the run, and is written out wherever the time may be read.
   */
  static Node scheduled(Node root, String name, List<String> steps, double[] bounds, double value) {
    Node.Mapping parameters = (Node.Mapping) requireNonNull(root.get("parameters"));
    Map<String, String> definitions = new HashMap<>();
    parameters
        .entries()
        .forEach(own -> definitions.put(own.key().text(), ((Node.Scalar) own.value()).text()));
    List<String> pulses = new ArrayList<>();
    List<String> parts = new ArrayList<>();
    List<Node.Entry> entries = new ArrayList<>();
    for (int k = 0; k < steps.size(); k++) {
      String step = steps.get(k).matches("\\w+") ? steps.get(k) : "`" + steps.get(k) + "`";
      String from = number(bounds[k]);
      pulses.add(
          step
              + (k + 1 < steps.size()
                  ? " * pulse(" + from + ", " + number(bounds[k + 1]) + ")"
                  : " * step(" + from + ")"));
      parts.add(number(bounds[k + 1] - bounds[k]) + " * " + step);
      entries.add(
          new Node.Entry(
              new Node.Scalar(steps.get(k), parameters.at()),
              new Node.Scalar(number(value), parameters.at())));
    }
    definitions.put(name, String.join(" + ", pulses));
    String mean = "(" + String.join(" + ", parts) + ") / " + number(bounds[steps.size()]);
    Node.Mapping changed =
        (Node.Mapping)
            map(
                root,
                List.of(),
                (keys, scalar) -> {
                  boolean part =
                      !Set.of("parameters", "scenarios", "ranges").contains(Csv.key(keys.get(0)))
                          && keys.size() <= 3;
                  return keys.size() == 2
                          && keys.get(0).equalsIgnoreCase("parameters")
                          && keys.get(1).equals(name)
                      ? mean
                      : part && TIMED.contains(Csv.key(keys.get(keys.size() - 1)))
                          ? expanded(scalar.text(), name, definitions)
                          : scalar.text();
                });
    UnaryOperator<Node> extended =
        own ->
            new Node.Mapping(
                Stream.concat(entries.stream(), ((Node.Mapping) own).entries().stream()).toList(),
                own.at());
    return new Node.Mapping(
        changed.entries().stream()
            .map(
                own ->
                    own.key().text().equalsIgnoreCase("parameters")
                        ? new Node.Entry(own.key(), extended.apply(own.value()))
                        : own)
            .toList(),
        changed.at());
  }

  /** An expression with one parameter written out, and any other that depends on it. */
  private static String expanded(String text, String name, Map<String, String> definitions) {
    if (text.strip().equals(name)) {
      return requireNonNull(definitions.get(name));
    }
    return NAME.matcher(text)
        .replaceAll(
            found -> {
              String word = found.group(1) != null ? found.group(1) : found.group(2);
              String definition = word == null ? null : definitions.get(word);
              String opened =
                  definition == null || name.equals(word)
                      ? definition
                      : expanded(definition, name, definitions);
              boolean depends = opened != null && (name.equals(word) || !opened.equals(definition));
              return Matcher.quoteReplacement(depends ? "(" + opened + ")" : found.group());
            });
  }
}
