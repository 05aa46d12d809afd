package org.sluice.internal.report.data;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Analysis;

/** The tables of a run, as CSV files and workbooks. */
public record RunSheets(Analysis analysis) {
  /** The k-th queue, journey, client or variable at the t-th output time, by the m-th method. */
  private record Row(int m, int t, int k) {}

  private record Interval(String queue, Period period) {}

  public void write(Output out) {
    Model model = analysis.model();
    out.text("trajectory.csv", trajectory()::csv);
    if (analysis.problem().intervals().length > 0) {
      intervals().both(out, "intervals");
    }
    if (analysis.problem().waits() && !model.journeys().isEmpty()) {
      out.text("journeys.csv", sheet(Tracked.JOURNEY)::csv);
    }
    if (!model.clients().isEmpty()) {
      out.text("clients.csv", sheet(Tracked.CLIENT)::csv);
    }
    if (!model.variables().isEmpty()) {
      out.text("variables.csv", sheet(Tracked.VARIABLE)::csv);
    }
  }

  /** A row for each method, time and subject. {@code count} is a method's number of subjects. */
  private Sheet<Row> overTime(IntUnaryOperator count) {
    List<String> methods = analysis.results().stream().map(own -> own.method().word()).toList();
    return new Sheet<>(
            () ->
                IntStream.range(0, methods.size())
                    .boxed()
                    .flatMap(m -> rows(m, count.applyAsInt(m))))
        .column("time", this::time)
        .column("method", row -> methods.get(row.m));
  }

  private Stream<Row> rows(int m, int subjects) {
    return LongStream.range(0, (long) analysis.problem().times().length * subjects)
        .mapToObj(r -> new Row(m, (int) (r / subjects), (int) (r % subjects)));
  }

  private double time(Row row) {
    return analysis.problem().times()[row.t];
  }

  private Sheet<Row> trajectory() {
    Sheet<Row> sheet = overTime(m -> analysis.size()).column("queue", row -> analysis.name(row.k));
    List<Series> kinds = new ArrayList<>(Series.USUAL);
    kinds.addAll(analysis.problem().waits() ? Series.OF_WAITS : List.of());
    for (Series kind : kinds) {
      @Nullable Table[] tables =
          analysis.results().stream()
              .map(own -> own.trajectory().series().get(kind))
              .toArray(Table[]::new);
      sheet.column(
          kind.word(), row -> tables[row.m] == null ? Double.NaN : tables[row.m].get(row.t, row.k));
    }
    return sheet.clock(analysis.model(), this::time);
  }

  private Sheet<Row> sheet(Tracked kind) {
    List<List<Tracked.Item>> items =
        analysis.results().stream()
            .map(own -> kind.items(analysis.model(), own.trajectory()))
            .toList();
    Sheet<Row> sheet = overTime(m -> items.get(m).size());
    sheet.column(kind.word(), row -> items.get(row.m).get(row.k).name());
    for (String name : kind.columns) {
      int column = kind.columns.indexOf(name);
      sheet.column(name, row -> items.get(row.m).get(row.k).value(column, row.t));
    }
    return sheet.clock(analysis.model(), this::time);
  }

  /** By the leading method, since a planner's sheet should have one row for an interval. */
  private Sheet<Interval> intervals() {
    List<Experience> queues = requireNonNull(analysis.best().trajectory().waits()).queues();
    List<Interval> rows = new ArrayList<>();
    for (int k = 0; k < analysis.size(); k++) {
      for (Period period : queues.get(k).periods()) {
        rows.add(new Interval(analysis.name(k), period));
      }
    }
    return new Sheet<>(rows::stream)
        .column("method", row -> analysis.best().method().word())
        .column("queue", Interval::queue)
        .measures(Period.MEASURES, Interval::period)
        .clock(analysis.model(), row -> row.period.start());
  }
}
