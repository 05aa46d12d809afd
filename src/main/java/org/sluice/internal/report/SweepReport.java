package org.sluice.internal.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.SweepChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.SweepJournal;
import org.sluice.internal.report.text.FaultWording;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.MethodWording;
import org.sluice.internal.report.text.SweepRow;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.util.Words;

/** Runs a sweep and gathers what is shown of it, in memory that does not grow with the grid. */
public final class SweepReport implements Report {
  private static final int MOST_ROWS = 40;

  private final SweepJob job;
  private final Compiled base;
  private final FaultWording faults;
  private final SweepChart chart;
  private final List<List<String>> shown = new ArrayList<>();
  private final Map<String, Long> statuses = new TreeMap<>();
  private final List<Finding> warnings;

  public SweepReport(SweepJob job, Compiled base) {
    this.job = job;
    this.base = base;
    faults = FaultWording.about(base);
    chart = new SweepChart(job);
    warnings = LongRunState.caveats(base, job.request().methods().get(0) == MethodId.FLUID);
  }

  /**
   * Solves every point, or with a folder every point that is not yet there, and passes on all rows
   * in order.
   */
  public void run(
      SweepJob.Runner runner,
      Settings settings,
      @Nullable Path folder,
      Consumer<SweepRow> listener) {
    Consumer<List<SweepRow>> sink =
        rows -> {
          chart.accept(rows);
          rows.forEach(this::note);
          rows.forEach(listener);
          settings.progress().accept((rows.get(0).point() + 1.0) / job.points());
        };
    if (folder == null) {
      runner.run(job, 0, settings.threads(), outcomes -> sink.accept(rows(outcomes)));
      return;
    }
    try (SweepJournal journal = new SweepJournal(job, folder)) {
      long done = journal.resume(sink);
      if (done > 0) {
        warnings.add(new StudyFinding.Resumed(done));
      }
      runner.run(
          job,
          done,
          settings.threads(),
          outcomes -> {
            List<SweepRow> rows = rows(outcomes);
            journal.append(rows);
            sink.accept(rows);
          });
      journal.finish();
    } catch (IOException e) {
      throw Output.unwritable(folder, e);
    }
  }

  private List<SweepRow> rows(List<SweepJob.Outcome> outcomes) {
    List<SweepRow> rows = new ArrayList<>(outcomes.size());
    for (SweepJob.Outcome outcome : outcomes) {
      rows.add(SweepRow.of(job, outcome, faults));
    }
    return rows;
  }

  private void note(SweepRow row) {
    int colon = row.status().indexOf(':');
    String status = colon < 0 ? row.status() : row.status().substring(0, colon);
    if (statuses.merge(status, 1L, Long::sum) == 1 && colon >= 0) {
      warnings.add(new StudyFinding.FirstBadPoint(row.status()));
    }
    if (shown.size() < MOST_ROWS) {
      double[] measures = row.measures();
      shown.add(
          Stream.of(
                  IntStream.range(0, job.axes().size())
                      .mapToObj(axis -> Words.number(job.value(row.point(), axis), 6)),
                  Stream.of(row.queue()),
                  IntStream.range(0, measures.length)
                      .mapToObj(m -> m == 4 ? Text.percent(measures[m]) : Text.cell(measures[m])),
                  Stream.of(status, row.cooperative()).limit(job.structure() ? 2 : 1))
              .flatMap(cells -> cells)
              .toList());
    }
  }

  /** Writes one row as a JSON object. */
  public void row(Json out, SweepRow row) {
    out.object(
        () -> {
          out.object(
              "parameters",
              () ->
                  IntStream.range(0, job.axes().size())
                      .forEach(
                          axis ->
                              out.put(job.axes().get(axis).name(), job.value(row.point(), axis))));
          out.put("queue", row.queue());
          for (int m = 0; m < row.measures().length; m++) {
            out.put(SweepJob.MEASURES.get(m), row.measures()[m]);
          }
          out.put("status", row.status());
          if (job.structure()) {
            out.put("cooperative", row.verdict());
          }
        });
  }

  @Override
  public List<String> warnings() {
    return FindingWording.all(warnings, base);
  }

  @Override
  public String text() {
    MethodId method = job.request().methods().get(0);
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                Stream.of(
                        job.axes().stream().map(Axis::name),
                        Stream.of(
                                "queue",
                                "peak",
                                "at",
                                "final",
                                "steady",
                                "overshoot",
                                "settles at",
                                "status",
                                "cooperative")
                            .limit(job.structure() ? 9 : 8))
                    .flatMap(names -> names)
                    .toList()));
    rows.addAll(shown);
    return Text.wrap(
            base.model().name()
                + ": "
                + Text.count(job.points(), "point")
                + ", by "
                + method.word()
                + " ("
                + MethodWording.standing(method, base)
                + ")")
        + "\n"
        + Text.table(rows)
        + Text.more(
            job.points() * job.queues().size() - MOST_ROWS, "--out or --json gives every row")
        + "\n"
        + Text.wrap(
            "Rows: "
                + statuses.entrySet().stream()
                    .map(status -> Words.count((double) status.getValue()) + " " + status.getKey())
                    .collect(Collectors.joining(", "))
                + ".");
  }

  @Override
  public void json(Json out) {
    out.put("method", job.request().methods().get(0).word());
    out.put("points", job.points());
    out.put("statuses", statuses);
  }

  @Override
  public void files(Output out) {
    out.chart("sweep", this::figure);
  }

  public Figure figure() {
    return chart.figure(base.model().name());
  }
}
