package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.format.table.Amount;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Label;
import org.sluice.internal.format.table.Margins;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Signal;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Words;

/** Streams the tables of a large network into the same readers that YAML goes through. */
record TableReader(Fields tables, Folder folder, Values values, Names names, QueueReader queues) {
  static final List<String> KEYS = List.of("queues", "routes", "decimal", "encoding");
  static final List<String> FILE_KEYS = List.of("file", "sheet", "decimal", "encoding");
  private static final Set<String> WORD_KEYS = Set.of("signal_effect", "shift_end");

  private static final double BYTES_A_QUEUE = 700;
  private static final double BYTES_A_ROUTE = 120;

  void readQueues() {
    int room = QueueReader.MAX_QUEUES - queues.places.size();
    names.incomplete = tables.has("queues");
    read("queues", "name", room, this::readQueues);
  }

  void readRoutes(RouteTable routes, List<Template<Signal>> signals) {
    read("routes", "from", Csv.MAX_ROWS, csv -> readRoutes(csv, routes, signals));
  }

  /** A table is a file's name, or a mapping with `file` and the keys that say how to read it. */
  private void read(String role, String marker, int maxRows, Consumer<Csv> reader) {
    Node table = tables.get(role);
    Fields own =
        table instanceof Node.Mapping ? new Fields(table, "a table", FILE_KEYS, values) : null;
    Node file = own == null ? table : own.require("file");
    if (file == null) {
      return;
    }
    Hints hints = own == null ? tables.hints(Hints.NONE) : own.hints(tables.hints(Hints.NONE));
    try {
      TextFile text = folder.file(values.text(file, "a table's file"), file.at());
      Csv csv = new Csv(text, Set.of(marker), hints, role, maxRows);
      reader.accept(csv);
      csv.warnings().forEach(values.problems::warn);
    } catch (InputException located) {
      values.problems.add(file.at(), located);
    }
  }

  private void readQueues(Csv csv) {
    Memory.require(
        BYTES_A_QUEUE * csv.rowEstimate(), Memory.Use.QUEUES, (double) csv.rowEstimate());
    int name = csv.require("name");
    names.incomplete = false;
    List<String> keys =
        columns(csv, Stream.concat(Stream.of("name"), QueueReader.KEYS.stream()).toList());
    int[] read = csv.columns().filter(k -> k != name && !keys.get(k).isEmpty()).toArray();
    // A column of words has no unit, and its cells are no numbers.
    Map<Integer, Label> units = new HashMap<>();
    IntStream.of(read)
        .filter(
            k -> !WORD_KEYS.contains(keys.get(k)) && !QueueReader.NAME_OTHERS.contains(keys.get(k)))
        .forEach(k -> units.put(k, unit(csv, k)));
    csv.forEach(
        values.problems,
        row -> {
          List<Node.Entry> entries = new ArrayList<>();
          for (int k : read) {
            if (!row.text(k).isEmpty()) {
              Label unit = units.get(k);
              Node value = unit == null ? text(row, k) : number(row, k, unit);
              entries.add(new Node.Entry(new Node.Scalar(keys.get(k), value.at()), value));
            }
          }
          if (Margins.total(row.text(name)) && !entries.isEmpty()) {
            csv.warn(
                "'%s' on line %s is read as a queue, since it is not the sum of the rows above;"
                    + " remove the row if it is no queue",
                row.text(name), row.line());
          }
          queues.read(new Node.Entry(text(row, name), new Node.Mapping(entries, row.at(name))));
        });
  }

  private void readRoutes(Csv csv, RouteTable routes, List<Template<Signal>> signals) {
    Memory.require(
        BYTES_A_QUEUE * queues.places.size() + BYTES_A_ROUTE * csv.rowEstimate(),
        Memory.Use.ROUTES,
        (double) csv.rowEstimate());
    columns(csv, List.of("from", "to", "p", "kind"));
    int from = csv.require("from");
    int to = csv.require("to");
    int p = csv.require("p");
    int kind = csv.find("kind");
    Label unit = unit(csv, p);
    csv.forEach(
        values.problems,
        row -> {
          int source = names.find(text(row, from), "from", Names.Kind.QUEUE);
          Node.Scalar probability = number(row, p, unit);
          boolean signal =
              kind >= 0
                  && !row.text(kind).isEmpty()
                  && values.word(text(row, kind), "kind", "customer", "signal").equals("signal");
          int target =
              names.find(text(row, to), "to", signal ? Names.Kind.QUEUE : Names.Kind.DISPATCHER);
          if (source < 0 || target < 0) {
            values.part(() -> signal(source, target, probability));
          } else if (!signal) {
            routes.add(source, target, probability);
          } else if (probability.number() != 0) {
            signals.add(values.part(() -> signal(source, target, probability)));
          }
        });
  }

  private Template<Signal> signal(int from, int to, Node probability) {
    return values
        .number(probability, "p", Range.PROBABILITY, Quantity.ZERO)
        .map(p -> new Signal(from, p, Constant.ZERO, to, Batch.ONE, Routing.LEAVE));
  }

  /** The unit of a column. One that is written and not understood would change every value. */
  private Label unit(Csv csv, int column) {
    String written =
        csv.unitsCell(column).isEmpty()
            ? csv.header().get(column).substring(csv.bare(column).length()).strip()
            : csv.unitsCell(column);
    if (csv.label(column).equals(Label.NONE)
        && csv.kind(column) == Kind.NUMBER
        && written.matches("(?i).*(/|per ).*")) {
      values.problems.add(
          csv.at(column),
          "the unit '%s' is not known; write one such as 'per min' or '1/s'",
          written);
    }
    return written.isEmpty() ? Label.NONE : csv.label(column);
  }

  /** Each column's key, or the empty text where it is unknown, repeated or an aside. */
  private List<String> columns(Csv csv, List<String> allowed) {
    List<String> keys = new ArrayList<>();
    for (String name : csv.header()) {
      String key = Csv.key(csv.bare(keys.size()));
      boolean good = allowed.contains(key) && !keys.contains(key);
      if (!good && !csv.aside(keys.size())) {
        values.problems.add(
            csv.at(keys.size()),
            allowed.contains(key)
                ? "the column " + Words.quote(name) + " appears twice"
                : "unknown column " + Words.quote(name) + "; " + Words.suggest(name, allowed));
      }
      keys.add(good ? key : "");
    }
    return keys;
  }

  private static Node.Scalar text(Row row, int column) {
    return new Node.Scalar(row.text(column), row.at(column), Double.NaN);
  }

  /**
   * The cell as a number in any local spelling, with its own or its column's unit; or else as an
   * expression.
   */
  private Node.Scalar number(Row row, int column, Label heading) {
    Amount amount = row.amount(column);
    boolean named =
        !amount.label().noun().isEmpty()
            && values.parameters().stream().anyMatch(row.text(column)::endsWith);
    if (Double.isNaN(amount.value()) || named) {
      return text(row, column);
    }
    double value = amount.value() * row.factor(column, amount, heading);
    Label label = amount.label().unit() == null ? heading : amount.label();
    return label.unit() == null
        ? new Node.Scalar(row.text(column), row.at(column), value)
        : new Node.Scalar(Words.number(value, 15) + label.suffix(), row.at(column), Double.NaN);
  }
}
