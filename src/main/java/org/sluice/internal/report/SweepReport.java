package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.SweepChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.SweepRow;
import org.sluice.internal.report.text.SweepText;
import org.sluice.internal.result.SweepPlan;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;

/** Gathers what is shown of a sweep's rows, in memory that does not grow with the grid. */
public final class SweepReport implements Report {
  private final SweepPlan plan;
  private final SweepJob job;
  private final SweepChart chart;
  private final SweepText text;
  private final List<String> names;
  private final Map<String, Long> statuses = new TreeMap<>();
  private final List<Finding> warnings;

  private final Map<String, Long> methods = new TreeMap<>();

  /** Of the rows that have measures; null before the first. */
  private @Nullable Accuracy worst;

  public SweepReport(SweepPlan plan) {
    this.plan = plan;
    job = plan.job();
    names = job.measures();
    chart = new SweepChart(job, plan.model());
    text = new SweepText(job, plan.model());
    warnings = new ArrayList<>(plan.findings());
  }

  /** Takes the rows of the next point. */
  public void accept(List<SweepRow> rows) {
    chart.accept(rows);
    rows.forEach(this::note);
  }

  public void warn(Finding finding) {
    warnings.add(finding);
  }

  private void note(SweepRow row) {
    if (statuses.merge(row.kind(), 1L, Long::sum) == 1 && !row.kind().equals(row.status())) {
      warnings.add(new StudyFinding.FirstBadPoint(row.status()));
    }
    if (!row.method().isEmpty()) {
      methods.merge(row.method(), 1L, Long::sum);
      Accuracy own = accuracy(row);
      worst = worst == null ? own : worst.worst(own);
    }
    text.accept(row);
  }

  /** A row that was stored without its basis has that of the method which all share. */
  private Accuracy accuracy(SweepRow row) {
    double error = row.measures()[SweepJob.ERROR];
    if (Double.isNaN(error)) {
      return plan.unboundedRow().about(plan.model());
    }
    Accuracy.Ground shared =
        job.by(MethodId.SIMULATION)
            ? Accuracy.Ground.SIMULATION
            : error == plan.unboundedRow().error()
                ? Accuracy.Ground.ESTIMATE
                : Accuracy.Ground.EXACT;
    return new Accuracy(
        error,
        row.basis().isEmpty()
            ? shared
            : Accuracy.Ground.valueOf(row.basis().toUpperCase(Locale.ROOT)));
  }

  public Accuracy accuracy() {
    return worst == null ? Accuracy.UNCHECKED : worst;
  }

  /** The method that gave most rows. */
  private String method() {
    return methods.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(job.searches() ? MethodId.FLUID.word() : job.method());
  }

  /** Writes the fields of one row. */
  public void row(Json out, SweepRow row) {
    List<Axis> axes = job.axes();
    out.values("parameters", axes.size(), a -> axes.get(a).name(), a -> job.value(row.point(), a));
    out.put("queue", row.queue());
    for (int m = 0; m < row.measures().length; m++) {
      out.put(names.get(m), row.measures()[m]);
    }
    out.put("status", row.status());
    if (job.searches()) {
      out.put("method", row.method().isEmpty() ? null : row.method());
      out.put("basis", row.basis());
    }
    for (int k = 0; job.structure() && k < Monotonicity.VERDICTS.size(); k++) {
      out.put(Monotonicity.VERDICTS.get(k), row.verdict(k));
    }
  }

  @Override
  public Notes notes() {
    return Notes.of(plan.model(), warnings);
  }

  @Override
  public String text() {
    MethodChoice choice = plan.choice();
    boolean measures = !job.extras().isEmpty();
    return text.text(
        choice == null
            ? AccuracyWording.ofRows(plan.model(), measures, accuracy(), methods.keySet())
            : AccuracyWording.ofStudy(plan.model(), measures, accuracy(), choice),
        statuses);
  }

  @Override
  public void json(Json out) {
    out.put("method", method());
    out.accuracy(accuracy());
    out.put("points", job.points());
    out.put("statuses", statuses);
  }

  @Override
  public void files(Output out) {
    out.chart("sweep", this::figure);
  }

  public Figure figure() {
    return chart.figure(plan.model().name());
  }
}
