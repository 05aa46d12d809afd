package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Margins;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.trace.Moments;
import org.sluice.internal.format.trace.TimeColumns;
import org.sluice.internal.format.trace.Times;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.util.Words;

/**
 * Observed mean lengths: a file with times and either a column for each of some queues, or a column
 * that names the queue and one of lengths.
 */
public record Observations(List<String> queues, List<Cell> cells, List<String> warnings) {
  /** {@code queue} is a place in the list of queues. */
  public record Cell(double time, int queue, double length) {}

  public static Observations read(TextFile file, Model model, Hints hints) {
    Csv csv = new Csv(file, Set.of("time", "timestamp", "datetime"), hints);
    List<String> known = model.queues().stream().map(Queue::name).toList();
    TimeColumns columns =
        new TimeColumns(
            csv,
            csv.find("time") < 0 ? List.of() : List.of("time"),
            column -> known.contains(csv.header().get(column)),
            false);
    if (columns.all().isEmpty()) {
      csv.require("time");
    }
    int[] others = csv.columns().filter(column -> !columns.all().contains(column)).toArray();
    int naming =
        IntStream.of(others)
            .filter(
                column ->
                    csv.kind(column) == Kind.TEXT
                        && csv.sample(column).stream().allMatch(cell -> queue(cell, known) != null))
            .findFirst()
            .orElse(-1);
    Problems problems = new Problems();
    Map<Integer, String> measured =
        naming < 0 ? byHeading(csv, others, known, problems) : Map.of(lengths(csv, others), "");
    Times times = new Times(csv, columns, model.unit(), model.clock());
    List<String> queues = new ArrayList<>(naming < 0 ? measured.values() : List.of());
    List<List<Cell>> rows = new ArrayList<>();
    csv.forEach(
        problems,
        row -> {
          if (naming < 0
              || queue(row.text(naming), known) != null
              || !Margins.total(row.text(naming))) {
            List<Cell> cells = new ArrayList<>();
            measured.forEach(
                (column, name) -> {
                  int queue = naming < 0 ? queues.indexOf(name) : place(row, naming, known, queues);
                  if (!row.missing(column)) {
                    cells.add(new Cell(0, queue, row.number(column)));
                  }
                });
            times.add(row);
            rows.add(cells);
          }
        });
    problems.throwIfAny();
    int[] series =
        naming < 0
            ? new int[rows.size()]
            : rows.stream().mapToInt(cells -> cells.isEmpty() ? -1 : cells.get(0).queue).toArray();
    return new Observations(
        queues, timed(csv, rows, times.finish(series, false, false), model), csv.warnings());
  }

  /** The queue of this name, or the only one that has it in another letter case. */
  private static @Nullable String queue(String name, List<String> known) {
    List<String> alike =
        known.contains(name)
            ? List.of(name)
            : known.stream().filter(name::equalsIgnoreCase).toList();
    return alike.size() == 1 ? alike.get(0) : null;
  }

  private static int place(Row row, int column, List<String> known, List<String> queues) {
    String queue = queue(row.text(column), known);
    if (queue == null) {
      throw row.wrong(column, "that is not a queue; " + Words.suggest(row.text(column), known));
    }
    if (!queues.contains(queue)) {
      queues.add(queue);
    }
    return queues.indexOf(queue);
  }

  private static Map<Integer, String> byHeading(
      Csv csv, int[] columns, List<String> known, Problems problems) {
    Map<Integer, String> measured = new LinkedHashMap<>();
    for (int column : columns) {
      String heading = csv.header().get(column);
      String queue =
          queue(heading, known) == null ? queue(csv.bare(column), known) : queue(heading, known);
      if (queue != null && measured.containsValue(queue)) {
        problems.add(csv.at(column), "the column " + Words.quote(heading) + " appears twice");
      } else if (queue != null) {
        measured.put(column, queue);
      } else if (csv.kind(column) == Kind.NUMBER && !csv.aside(column) && !Margins.total(heading)) {
        problems.add(
            csv.at(column),
            "the column '%s' is not a queue; %s",
            heading,
            Words.suggest(heading, known));
      } else if (!csv.aside(column)) {
        csv.warn("the column " + Words.quote(heading) + " is not a queue, and is not read");
      }
    }
    return measured;
  }

  private static int lengths(Csv csv, int[] columns) {
    int[] numbers =
        IntStream.of(columns)
            .filter(column -> csv.kind(column) == Kind.NUMBER && !csv.aside(column))
            .toArray();
    return Stream.of("length", "mean", "value")
        .mapToInt(csv::find)
        .filter(column -> column >= 0)
        .findFirst()
        .orElseGet(() -> numbers.length == 1 ? numbers[0] : csv.require("length"));
  }

  private static List<Cell> timed(Csv csv, List<List<Cell>> rows, Moments moments, Model model) {
    double shift = shift(csv, moments, model);
    List<Cell> cells = new ArrayList<>();
    Set<List<Double>> seen = new HashSet<>();
    int repeated = 0;
    for (int k = 0; k < rows.size(); k++) {
      // A mean over a range belongs to its middle.
      double time = moments.times()[k] + shift + (moments.ranges() ? moments.widths()[k] / 2 : 0);
      if (time < 0) {
        throw new Location(csv.name(), moments.lines()[k], 1)
            .error(
                "the time is %s; it must be 0 or more%s",
                time,
                moments.clock() == null ? "" : ", and this row comes before the model's `clock`");
      }
      for (Cell cell : rows.get(k)) {
        cells.add(new Cell(time, cell.queue, cell.length));
        repeated =
            seen.add(List.of(time, (double) cell.queue)) || repeated > 0
                ? repeated
                : moments.lines()[k];
      }
    }
    if (repeated > 0) {
      csv.warn(
          "times repeat, first on line %s; all rows are fitted as measurements of the same run",
          repeated);
    }
    return cells;
  }

  /** What to add to the file's times: they follow the model's clock, if it has one. */
  private static double shift(Csv csv, Moments moments, Model model) {
    Clock own = moments.clock();
    if (own == null) {
      return 0;
    }
    double earliest = DoubleStream.of(moments.times()).min().orElse(0);
    if (model.clock() == null) {
      return -earliest;
    }
    Unit unit = Objects.requireNonNull(model.unit());
    double shift = model.clock().until(own, unit);
    if (shift + earliest > model.until() && shift + earliest >= Unit.D.in(unit, 1)) {
      throw csv.at(0)
          .error("all its times come after the model's run; set `clock` or `until` to cover them");
    }
    return shift;
  }
}
