package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.format.text.Csv;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Signal;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Words;

/** Streams the tables of a large network into the same readers that YAML goes through. */
record TableReader(Fields tables, Folder folder, Values values, Names names, QueueReader queues) {
  static final List<String> KEYS = List.of("queues", "routes", "decimal");
  private static final Set<String> WORD_KEYS =
      Stream.concat(QueueReader.ROUTINGS.stream(), Stream.of("when_full", "signal_effect"))
          .collect(Collectors.toSet());

  private static final double BYTES_A_QUEUE = 700;
  private static final double BYTES_A_ROUTE = 120;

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
          Memory.require(
              BYTES_A_QUEUE * csv.rowEstimate(), Memory.Use.QUEUES, (double) csv.rowEstimate());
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

  void readRoutes(RouteTable routes, List<Template<Signal>> signals) {
    Node file = tables.get("routes");
    if (file != null) {
      values.problems.attempt(
          file.at(), () -> readRoutes(open(file, "from", Csv.MOST_ROWS), routes, signals));
    }
  }

  private void readRoutes(Csv csv, RouteTable routes, List<Template<Signal>> signals) {
    Memory.require(
        BYTES_A_QUEUE * queues.size() + BYTES_A_ROUTE * csv.rowEstimate(),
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
          Node.Scalar probability = number(row, p);
          boolean signal =
              kind >= 0
                  && !row.text(kind).isEmpty()
                  && values.word(text(row, kind), "kind", "customer", "signal").equals("signal");
          if (source < 0 || target < 0) {
            values.part(() -> values.number(probability, "p", Range.PROBABILITY, 0));
          } else if (!signal) {
            routes.add(source, target, probability);
          } else if (probability.number() != 0) {
            signals.add(values.part(() -> signal(source, target, probability)));
          }
        });
  }

  private Template<Signal> signal(int from, int to, Node probability) {
    Template<Quantity> share = values.number(probability, "p", Range.PROBABILITY, 0);
    return binding ->
        new Signal(from, share.at(binding), Constant.ZERO, to, Batch.ONE, Routing.LEAVE);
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
