package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sluice.internal.format.text.Csv;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Signal;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Words;

/** Streams the tables of a large network into the same readers that YAML goes through. */
record TableReader(Fields tables, Folder folder, Values values, Names names, QueueReader queues) {
  static final List<String> KEYS = List.of("queues", "routes", "decimal");
  private static final Set<String> WORD_KEYS =
      Set.of("next", "late", "on_abandon", "when_full", "signal_effect");

  void readQueues() {
    Node file = tables.get("queues");
    if (file == null) {
      return;
    }
    boolean[] opened = {false};
    values.problems.attempt(
        file.at(),
        () -> {
          Csv csv = open(file, "name", QueueReader.MOST_QUEUES - queues.size());
          Memory.require(700.0 * csv.rowEstimate(), Memory.Use.QUEUES, (double) csv.rowEstimate());
          int name = csv.require("name");
          List<String> keys =
              columns(csv, Stream.concat(Stream.of("name"), QueueReader.KEYS.stream()).toList());
          opened[0] = true;
          csv.forEach(
              values.problems,
              row -> {
                List<Node.Entry> entries = new ArrayList<>();
                for (int column = 0; column < keys.size(); column++) {
                  String key = keys.get(column);
                  if (column != name && !key.isEmpty() && !row.text(column).isEmpty()) {
                    entries.add(
                        new Node.Entry(
                            new Node.Scalar(key, row.at(column)),
                            WORD_KEYS.contains(key) ? text(row, column) : number(row, column)));
                  }
                }
                queues.read(text(row, name), new Node.Mapping(entries, row.at(name)));
              });
        });
    if (!opened[0]) {
      names.markIncomplete();
    }
  }

  void readRoutes(List<Signal> signals) {
    Node file = tables.get("routes");
    if (file == null) {
      return;
    }
    values.problems.attempt(
        file.at(),
        () -> {
          Csv csv = open(file, "from", Csv.MOST_ROWS);
          Memory.require(
              700.0 * queues.size() + 120.0 * csv.rowEstimate(),
              Memory.Use.ROUTES,
              (double) csv.rowEstimate());
          columns(csv, List.of("from", "to", "p", "kind"));
          int from = csv.require("from");
          int to = csv.require("to");
          int p = csv.require("p");
          int kind = csv.find("kind");
          csv.forEach(
              values.problems,
              row -> {
                int source = names.find(text(row, from), "from");
                int target = names.find(text(row, to), "to");
                double probability = values.number(number(row, p), "p", Range.PROBABILITY, 0);
                boolean signal =
                    kind >= 0
                        && !row.text(kind).isEmpty()
                        && values
                            .word(text(row, kind), "kind", "customer", "signal")
                            .equals("signal");
                if (source < 0 || target < 0 || probability == 0) {
                  return;
                }
                if (signal) {
                  signals.add(
                      new Signal(
                          source, probability, Constant.ZERO, target, Batch.ONE, Routing.LEAVE));
                } else {
                  queues.route(source, target, probability);
                }
              });
        });
  }

  private Csv open(Node file, String marker, int mostRows) {
    return new Csv(
        folder.file(values.text(file, "a table's file"), file.at()),
        Set.of(marker),
        values.hints(tables.get("decimal"), null),
        mostRows);
  }

  /** Each column's key, or the empty text where it is unknown or repeated. */
  private List<String> columns(Csv csv, List<String> allowed) {
    List<String> keys = new ArrayList<>();
    for (String name : csv.header()) {
      String key = Csv.key(name);
      boolean good = allowed.contains(key) && !keys.contains(key);
      if (!good) {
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

  private static Node.Scalar text(Csv.Row row, int column) {
    return new Node.Scalar(row.text(column), row.at(column), Double.NaN);
  }

  /** The cell as a number in any local spelling, or else as an expression. */
  private static Node.Scalar number(Csv.Row row, int column) {
    return new Node.Scalar(row.text(column), row.at(column), row.numberOrNaN(column));
  }
}
