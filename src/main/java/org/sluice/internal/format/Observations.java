package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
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
import org.sluice.internal.util.Ints;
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
    IntPredicate names = k -> csv.sample(k).stream().allMatch(cell -> queue(cell, known) != null);
    int naming =
        IntStream.of(others)
            .filter(names.and(k -> csv.kind(k) == Kind.TEXT))
            .findFirst()
            .orElse(-1);
    Problems problems = new Problems();
    List<String> queues = new ArrayList<>();
    List<Integer> measured =
        naming < 0
            ? byHeading(csv, others, known, queues, problems)
            : List.of(lengths(csv, others));
    Times times = new Times(csv, columns, model.unit(), model.clock());
    Ints series = new Ints();
    // Until the times are known, a cell has the number of its row in their place.
    List<Cell> cells = new ArrayList<>();
    csv.forEach(
        problems,
        row -> {
          if (naming >= 0
              && queue(row.text(naming), known) == null
              && Margins.total(row.text(naming))) {
            return;
          }
          int named = naming < 0 ? 0 : place(row, naming, known, queues);
          for (int k = 0; k < measured.size(); k++) {
            if (!row.missing(measured.get(k))) {
              cells.add(new Cell(series.size(), named + k, row.number(measured.get(k))));
            }
          }
          times.add(row);
          series.add(named);
        });
    problems.throwIfAny();
    Moments moments = times.finish(series.toArray(), false, false);
    return new Observations(queues, timed(csv, cells, moments, model), csv.warnings());
  }

  /** The queue of this name, or the only one that has it in another letter case. */
  private static @Nullable String queue(String name, List<String> known) {
    List<String> alike = known.stream().filter(name::equalsIgnoreCase).toList();
    return alike.contains(name) ? name : alike.size() == 1 ? alike.get(0) : null;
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

  /** The columns that are headed with a queue, which is added to {@code queues}. */
  private static List<Integer> byHeading(
      Csv csv, int[] columns, List<String> known, List<String> queues, Problems problems) {
    List<Integer> measured = new ArrayList<>();
    for (int column : columns) {
      String heading = csv.header().get(column);
      String queue = queue(queue(heading, known) == null ? csv.bare(column) : heading, known);
      if (queues.contains(queue)) {
        problems.add(csv.at(column), "the column '%s' appears twice", heading);
      } else if (queue != null) {
        queues.add(queue);
        measured.add(column);
      } else if (csv.kind(column) == Kind.NUMBER && !csv.aside(column) && !Margins.total(heading)) {
        String hint = Words.suggest(heading, known);
        problems.add(csv.at(column), "the column '%s' is not a queue; %s", heading, hint);
      } else if (!csv.aside(column)) {
        csv.warn("the column '%s' is not a queue, and is not read", heading);
      }
    }
    return measured;
  }

  private static int lengths(Csv csv, int[] columns) {
    int[] numbers =
        IntStream.of(columns).filter(k -> csv.kind(k) == Kind.NUMBER && !csv.aside(k)).toArray();
    return Stream.of("length", "mean", "value")
        .mapToInt(csv::find)
        .filter(column -> column >= 0)
        .findFirst()
        .orElseGet(() -> numbers.length == 1 ? numbers[0] : csv.require("length"));
  }

  private static List<Cell> timed(Csv csv, List<Cell> byRow, Moments moments, Model model) {
    double shift = shift(csv, moments, model);
    List<Cell> cells = new ArrayList<>();
    Set<Cell> seen = new HashSet<>();
    for (Cell cell : byRow) {
      int row = (int) cell.time;
      int line = moments.lines()[row];
      // A mean over a range belongs to its middle.
      double time =
          moments.times()[row] + shift + (moments.ranges() ? moments.widths()[row] / 2 : 0);
      if (time < 0) {
        String why =
            moments.clock() == null ? "" : ", and this row comes before the model's `clock`";
        throw new Location(csv.name(), line, 1)
            .error("the time is %s; it must be 0 or more%s", time, why);
      }
      if (!seen.add(new Cell(time, cell.queue, 0)) && seen.size() == cells.size()) {
        csv.warn(
            "times repeat, first on line %s; all rows are fitted as measurements of the same run",
            line);
      }
      cells.add(new Cell(time, cell.queue, cell.length));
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
