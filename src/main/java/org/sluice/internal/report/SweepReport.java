package org.sluice.internal.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.SweepChart;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.SweepJournal;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.FaultWording;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.SweepRow;
import org.sluice.internal.report.text.SweepText;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.MethodChoice;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.study.sweep.SweepJob;

/** Runs a sweep and gathers what is shown of it, in memory that does not grow with the grid. */
public final class SweepReport implements Report {
  private final SweepJob job;
  private final Compiled base;
  private final Settings settings;
  private final @Nullable Path folder;
  private final MethodChoice choice;
  private final FaultWording faults;
  private final SweepChart chart;
  private final SweepText text;
  private final List<String> names;
  private final Map<String, Long> statuses = new TreeMap<>();
  private final List<Finding> warnings;

  /** The widest bound that a row has on its own error. */
  private double worstRow = Double.NaN;

  /** {@code given} is the sweep by the method that was named or, if none was, by the quickest. */
  public SweepReport(SweepJob given, Compiled base, Request asked, @Nullable Path folder) {
    // A sweep goes on with the columns that it began with.
    boolean usual =
        given.extras().isEmpty()
            && given.aboutService(base.model())
            && (folder == null || !SweepJournal.holds(folder, given));
    SweepJob quickest = usual ? given.measuring(Measure.usual(base.model()), asked) : given;
    this.base = base;
    this.folder = folder;
    settings = asked.settings();
    choice = choose(quickest, asked);
    job = asked.methods().isEmpty() ? quickest.by(choice, asked) : quickest;
    names = job.measures();
    faults = FaultWording.about(base);
    chart = new SweepChart(job, base.model());
    text = new SweepText(job, base.model());
    warnings = choice.caveats(base);
  }

  private MethodChoice choose(SweepJob quickest, Request asked) {
    if (!asked.methods().isEmpty()) {
      return MethodChoice.named(asked, base, quickest.detail());
    }
    List<Analysis> surveys = MethodChoice.survey(asked, quickest.samples(), quickest.detail());
    if (folder != null && SweepJournal.holds(folder, quickest)) {
      // A sweep goes on by the method that it began with.
      MethodId method = asked.methodFor(base);
      return new MethodChoice(
          method,
          settings.runs(),
          MethodChoice.accuracyOf(method, surveys),
          surveys.size(),
          List.of());
    }
    return MethodChoice.among(
        surveys, asked, base, (double) quickest.points(), MethodChoice.Use.VALUES);
  }

  public SweepJob job() {
    return job;
  }

  /** Solves every point that is not yet in the folder, and passes on all rows in order. */
  public void run(SweepJob.Runner runner, Claim claim, Consumer<SweepRow> listener) {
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
      long done = journal.resume(sink, warnings::add);
      runner.run(
          job,
          done,
          settings.threads(),
          outcomes -> {
            List<SweepRow> rows = rows(outcomes);
            journal.append(rows);
            sink.accept(rows);
          });
      journal.finish(claim);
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
    if (statuses.merge(row.kind(), 1L, Long::sum) == 1 && !row.kind().equals(row.status())) {
      warnings.add(new StudyFinding.FirstBadPoint(row.status()));
    }
    double error = row.measures()[SweepJob.MEASURES.size() - 1];
    worstRow = error > worstRow || Double.isNaN(worstRow) ? error : worstRow;
    text.accept(row);
  }

  /**
   * Simulated rows bound their own error. For the rest it is that of the points that were checked.
   */
  public Accuracy accuracy() {
    return (choice.method() == MethodId.SIMULATION
            ? Accuracy.simulated(worstRow)
            : choice.accuracy())
        .about(base.model());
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
            out.put(names.get(m), row.measures()[m]);
          }
          out.put("status", row.status());
          if (job.structure()) {
            out.put("cooperative", row.verdict());
          }
        });
  }

  @Override
  public Optional<Model> traced() {
    return Optional.of(base.model());
  }

  @Override
  public List<String> warnings() {
    return FindingWording.all(warnings, base);
  }

  @Override
  public String text() {
    return text.text(
        AccuracyWording.ofStudy(
            base.model(), job.detail(), accuracy(), choice.method(), choice.checked()),
        statuses);
  }

  @Override
  public void json(Json out) {
    out.put("method", choice.method().word());
    out.accuracy(accuracy());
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
