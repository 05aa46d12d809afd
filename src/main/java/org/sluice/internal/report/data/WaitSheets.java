package org.sluice.internal.report.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;

/** The intervals and the journeys of a run, as tables. */
public record WaitSheets(Analysis analysis) {
  public void write(Output out) {
    if (analysis.problem().intervals().length > 0) {
      intervals().both(out);
    }
    if (analysis.problem().waits() && !analysis.model().journeys().isEmpty()) {
      out.text("journeys.csv", journeys()::csv);
    }
  }

  /** By the leading method, since a planner's sheet should have one row for an interval. */
  private Sheet intervals() {
    Waits waits = Objects.requireNonNull(analysis.best().trajectory().waits());
    List<List<Object>> rows = new ArrayList<>();
    for (int k = 0; k < analysis.size(); k++) {
      for (Period period : waits.queues().get(k).periods()) {
        rows.add(
            Stream.<Object>concat(
                    Stream.of(analysis.best().method().word(), analysis.name(k)),
                    Period.MEASURES.stream().map(period::measure))
                .toList());
      }
    }
    return new Sheet(
            "intervals",
            Stream.concat(Stream.of("method", "queue"), Period.MEASURES.stream()).toList(),
            rows)
        .withClock(analysis.model(), 2);
  }

  private Sheet journeys() {
    List<List<Object>> rows = new ArrayList<>();
    double[] times = analysis.problem().times();
    for (Solution solution : analysis.results()) {
      List<Experience> journeys =
          Objects.requireNonNull(solution.trajectory().waits()).named(analysis.model());
      for (int t = 0; t < times.length; t++) {
        for (int j = 0; j < journeys.size(); j++) {
          List<Object> row =
              new ArrayList<>(
                  List.of(
                      times[t],
                      solution.method().word(),
                      analysis.model().journeys().get(j).name()));
          for (Series kind : Series.OF_A_JOURNEY) {
            row.add(journeys.get(j).curve(kind).values()[t]);
          }
          rows.add(row);
        }
      }
    }
    return new Sheet(
            "journeys",
            Stream.concat(
                    Stream.of("time", "method", "journey"),
                    Series.OF_A_JOURNEY.stream().map(Series::word))
                .toList(),
            rows)
        .withClock(analysis.model(), 0);
  }
}
