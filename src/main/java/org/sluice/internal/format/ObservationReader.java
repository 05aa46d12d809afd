package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Amount;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Label;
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
 * Reads a file of measurements. It has times, and either a column for each series, or a column that
 * names the queue and one of lengths.
 */
final class ObservationReader {
  private final Csv csv;
  private final Model model;
  private final Observations.Layout layout;
  private final List<String> known;
  private final Problems problems = new Problems();
  private final List<Observations.Column> columns = new ArrayList<>();

  /** The file's column for each of those, unless one column names the queue. */
  private final List<Integer> measured = new ArrayList<>();

  ObservationReader(TextFile file, Model model, Hints hints, Observations.Layout layout) {
    this.model = model;
    this.layout = layout;
    Set<String> expected = new HashSet<>(Set.of("time", "timestamp", "datetime"));
    layout.columns().keySet().forEach(heading -> expected.add(Csv.key(heading)));
    csv = new Csv(file, expected, hints);
    known = model.queues().stream().map(Queue::name).toList();
  }

  Observations read() {
    TimeColumns timing =
        new TimeColumns(
            csv,
            csv.find("time") < 0 ? List.of() : List.of("time"),
            column -> known.contains(csv.header().get(column)) || named(column) != null,
            false);
    if (timing.all().isEmpty()) {
      csv.require("time");
    }
    IntPredicate sets =
        k ->
            named(k) == null
                && queue(csv.header().get(k)) == null
                && model.parameters().containsKey(csv.header().get(k));
    int[] setting = csv.columns().filter(sets.and(k -> !timing.all().contains(k))).toArray();
    int[] others =
        csv.columns().filter(sets.negate().and(k -> !timing.all().contains(k))).toArray();
    IntPredicate names =
        k ->
            csv.kind(k) == Kind.TEXT
                && csv.sample(k).stream().allMatch(cell -> queue(cell) != null);
    int naming =
        IntStream.of(others)
            .filter(names.and(k -> layout.columns().isEmpty()))
            .findFirst()
            .orElse(-1);
    if (naming >= 0) {
      measured.add(lengths(others));
    } else if (layout.columns().isEmpty()) {
      byHeading(others);
    } else {
      IntStream.of(others)
          .filter(k -> named(k) != null)
          .forEach(k -> add(k, requireNonNull(named(k))));
    }
    if (measured.isEmpty() && !problems.any()) {
      String wanted =
          layout.columns().isEmpty()
              ? "a queue's name"
              : Words.list(layout.columns().keySet().stream().map(Words::quote).toList(), 6);
      throw csv.at(0)
          .error(
              "no column is headed %s; the headings are %s",
              wanted, Words.list(csv.header().stream().map(Words::quote).toList(), 12));
    }
    Times times = new Times(csv, timing, model.unit(), model.clock());
    Ints series = new Ints();
    Map<String, Double> settings = new LinkedHashMap<>();
    // Until the times are known, a cell has the number of its row in their place.
    List<Observations.Cell> cells = new ArrayList<>();
    csv.forEach(
        problems,
        row -> {
          if (naming >= 0 && queue(row.text(naming)) == null && Margins.total(row.text(naming))) {
            return;
          }
          int first = naming < 0 ? 0 : place(row, naming);
          for (int k = 0; k < measured.size(); k++) {
            if (!row.missing(measured.get(k))) {
              cells.add(
                  new Observations.Cell(
                      series.size(), 0, first + k, value(row, measured.get(k), first + k)));
            }
          }
          for (int column : setting) {
            if (!row.missing(column)
                && settings.computeIfAbsent(csv.header().get(column), name -> row.number(column))
                    != row.number(column)) {
              throw row.wrong(
                  column,
                  "this column sets a parameter for the whole file, so it must hold one value");
            }
          }
          times.add(row);
          series.add(first);
        });
    problems.throwIfAny();
    return new Observations(
        csv.name(),
        columns,
        timed(cells, times.finish(series.toArray(), false, false)),
        settings,
        csv.warnings());
  }

  /** What the layout says that a column observes. Its heading may be given without its unit. */
  private @Nullable String named(int column) {
    return Stream.of(csv.header().get(column), csv.bare(column))
        .flatMap(
            heading ->
                layout.columns().entrySet().stream().filter(own -> matches(own.getKey(), heading)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  private static boolean matches(String given, String heading) {
    return Csv.key(given.strip()).equals(Csv.key(heading.strip()));
  }

  /** The queue of this name, or the only one that has it in another letter case. */
  private @Nullable String queue(String name) {
    List<String> alike = known.stream().filter(name::equalsIgnoreCase).toList();
    return alike.contains(name) ? name : alike.size() == 1 ? alike.get(0) : null;
  }

  private int place(Row row, int column) {
    String queue = queue(row.text(column));
    if (queue == null) {
      throw row.wrong(column, "that is not a queue; " + Words.suggest(row.text(column), known));
    }
    Observations.Column own =
        new Observations.Column(queue, "`" + queue + "`", Parser.Dimension.UNSTATED, 1);
    if (!columns.contains(own)) {
      columns.add(own);
    }
    return columns.indexOf(own);
  }

  /** The columns that are headed with a queue, or with a series such as {@code api.throughput}. */
  private void byHeading(int[] candidates) {
    Set<String> owners = new HashSet<>(known);
    model.followed().forEach(journey -> owners.add(journey.name()));
    model.variables().forEach(variable -> owners.add(variable.name()));
    for (int column : candidates) {
      String heading = csv.header().get(column);
      String bare = csv.bare(column).strip();
      String queue = queue(queue(heading) == null ? bare : heading);
      boolean series =
          owners.contains(bare)
              || owners.contains(bare.substring(0, Math.max(0, bare.lastIndexOf('.'))));
      if (queue != null || series) {
        add(column, "`" + (queue == null ? bare : queue) + "`");
      } else if (csv.kind(column) == Kind.NUMBER && !csv.aside(column) && !Margins.total(heading)) {
        problems.add(
            csv.at(column),
            "the column '%s' is not a queue; %s. If it is another series, say which with the option"
                + " `column`",
            heading,
            Words.suggest(heading, known).replaceFirst("\\?$", ""));
      } else if (!csv.aside(column)) {
        csv.warn("the column '%s' is not a queue, and is not read", heading);
      }
    }
  }

  private void add(int column, String observes) {
    String heading = csv.header().get(column);
    boolean twice =
        columns.stream()
            .anyMatch(
                own ->
                    layout.columns().isEmpty()
                        ? own.observes().equals(observes)
                        : own.heading().equals(heading));
    if (twice) {
      problems.add(csv.at(column), "the column '%s' appears twice", heading);
      return;
    }
    Label label = label(column, observes);
    if (label.unit() != null && model.unit() == null) {
      problems.add(csv.at(column), "the column '%s' has a unit, so " + Unit.NEEDED, heading);
      return;
    }
    measured.add(column);
    columns.add(
        new Observations.Column(
            heading, observes, dimension(label), label.factor() * toModel(label)));
  }

  /** A queue's own name is no unit, whatever it ends with. */
  private Label label(int column, String observes) {
    return observes.equalsIgnoreCase("`" + csv.header().get(column) + "`")
        ? Label.NONE
        : csv.label(column);
  }

  private static Parser.Dimension dimension(Label label) {
    return label.unit() == null
        ? Parser.Dimension.UNSTATED
        : label.per() ? Parser.Dimension.RATE : Parser.Dimension.TIME;
  }

  private double toModel(Label label) {
    double span = label.unit() == null ? 1 : label.span(requireNonNull(model.unit()));
    return label.per() ? 1 / span : span;
  }

  /** A unit in the cell, as in "12 ms", goes before that of the heading. */
  private double value(Row row, int column, int place) {
    Observations.Column own = columns.get(place);
    Label heading = label(column, own.observes());
    Amount amount = row.finite(column);
    if (amount.label().unit() == null) {
      return amount.value()
          * row.factor(column, amount, heading)
          * toModel(model.unit() == null ? Label.NONE : heading);
    }
    if (model.unit() == null) {
      throw row.wrong(column, "it has a unit, so " + Unit.NEEDED);
    }
    if (own.dimension() != Parser.Dimension.UNSTATED
        && own.dimension() != dimension(amount.label())) {
      throw row.wrong(column, "its column has both times and rates");
    }
    columns.set(
        place,
        new Observations.Column(
            own.heading(), own.observes(), dimension(amount.label()), own.factor()));
    return amount.value() * toModel(amount.label());
  }

  private int lengths(int[] candidates) {
    int[] numbers =
        IntStream.of(candidates).filter(k -> csv.kind(k) == Kind.NUMBER && !csv.aside(k)).toArray();
    return Stream.of("length", "mean", "value")
        .mapToInt(csv::find)
        .filter(column -> column >= 0)
        .findFirst()
        .orElseGet(() -> numbers.length == 1 ? numbers[0] : csv.require("length"));
  }

  private List<Observations.Cell> timed(List<Observations.Cell> byRow, Moments moments) {
    double shift = shift(moments);
    double[] starts = DoubleStream.of(moments.times()).sorted().distinct().toArray();
    if (layout.averaged() && !moments.ranges() && starts.length < 2) {
      throw csv.at(0).error("an average lasts until the next row, and this file has only one time");
    }
    List<Observations.Cell> cells = new ArrayList<>();
    Set<List<Number>> seen = new HashSet<>();
    for (Observations.Cell cell : byRow) {
      int row = (int) cell.from();
      int line = moments.lines()[row];
      double time = moments.times()[row] + shift;
      double width =
          moments.ranges()
              ? moments.widths()[row]
              : layout.averaged() ? width(starts, moments.times()[row]) : 0;
      if (time < 0) {
        String why =
            moments.clock() == null ? "" : ", and this row comes before the model's `clock`";
        throw new Location(csv.name(), line, 1)
            .error("the time is %s; it must be 0 or more%s", time, why);
      }
      if (!seen.add(List.of(time, cell.column())) && seen.size() == cells.size()) {
        csv.warn(
            "times repeat, first on line %s; all rows are fitted as measurements of the same run",
            line);
      }
      cells.add(new Observations.Cell(time, time + width, cell.column(), cell.value()));
    }
    return cells;
  }

  /** Until the next row. One that is much later than both its neighbours' spacing follows a gap. */
  private static double width(double[] starts, double start) {
    int k = Math.min(starts.length - 2, Arrays.binarySearch(starts, start));
    double own = starts[k + 1] - starts[k];
    boolean inside = k > 0 && k + 2 < starts.length;
    double usual =
        inside ? Math.max(starts[k] - starts[k - 1], starts[k + 2] - starts[k + 1]) : own;
    return own > 1.5 * usual ? starts[k] - starts[k - 1] : own;
  }

  /** What to add to the file's times: they follow the model's clock, if it has one. */
  private double shift(Moments moments) {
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
