package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Request;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.SweepChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.SweepRow;
import org.sluice.internal.report.text.SweepText;
import org.sluice.internal.result.SweepPlan;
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

  /** The widest bound that a row has on its own error. */
  private double worstRow = Double.NaN;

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
    double error = row.measures()[SweepJob.MEASURES.size() - 1];
    worstRow = error > worstRow || Double.isNaN(worstRow) ? error : worstRow;
    text.accept(row);
  }

  public Accuracy accuracy() {
    return plan.accuracy(worstRow);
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
    if (job.structure()) {
      out.put("cooperative", row.verdict());
    }
  }

  @Override
  public Notes notes() {
    return Notes.of(plan.model(), warnings);
  }

  @Override
  public String text() {
    boolean waits = job.detail() == Request.Detail.WAITS;
    return text.text(
        AccuracyWording.ofStudy(plan.model(), waits, accuracy(), plan.choice()), statuses);
  }

  @Override
  public void json(Json out) {
    out.put("method", plan.choice().method().word());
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
