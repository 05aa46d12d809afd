package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.util.Words;

/** The first rows of a sweep and a count of the rest, for a person. */
public final class SweepText {
  private static final int MAX_ROWS = 40;

  private final SweepJob job;
  private final Model model;
  private final List<SweepRow> rows = new ArrayList<>();

  public SweepText(SweepJob job, Model model) {
    this.job = job;
    this.model = model;
  }

  public void accept(SweepRow row) {
    if (rows.size() < MAX_ROWS) {
      rows.add(row);
    }
  }

  public String text(String accuracy, Map<String, Long> statuses) {
    boolean lengths = job.extras().isEmpty();
    boolean late = rows.stream().anyMatch(row -> peaksLate(row) || (lengths && settlesLate(row)));
    return Text.title(model.name() + ": " + Text.count(job.points(), "point"))
        + Text.title(accuracy)
        + table(lengths)
        + Text.more(job.points() * job.queues().size() - MAX_ROWS, Text.MORE_ROWS)
        + (late ? Text.AFTER_THE_END : "")
        + "\n"
        + Text.wrap("Rows: " + Text.tally(statuses) + ".");
  }

  /** {@code lengths} is whether to give every measure of the lengths, or only the peak. */
  private String table(boolean lengths) {
    Units units = Units.of(model);
    Grid<SweepRow> grid = Grid.of(rows);
    for (int a = 0; a < job.axes().size(); a++) {
      int axis = a;
      grid.column(job.axes().get(a).name(), row -> Words.number(job.value(row.point(), axis), 6));
    }
    grid.column("queue", SweepRow::queue);
    for (int m = 0; m < job.extras().size(); m++) {
      Measure measure = job.extras().get(m);
      int column = SweepJob.MEASURES.size() + m;

      String heading = measure.time() ? units.heading(measure.word()) : measure.word();
      grid.column(
          heading,
          row ->
              measure.fraction()
                  ? Text.fraction(row.measures()[column])
                  : Text.cell(row.measures()[column], digits(row)));
    }
    grid.column("peak", row -> cell(row, "peak", peaksLate(row)));
    if (lengths) {
      grid.column(units.heading("at"), row -> cell(row, "peak_time", peaksLate(row)))
          .column("final", row -> cell(row, "final", false))
          .column("steady", row -> cell(row, "steady", false))
          .column("overshoot", row -> Text.percent(row.measure("overshoot")))
          .column(units.heading("settles at"), row -> cell(row, "settling_time", settlesLate(row)));
    }
    return grid.column("status", SweepRow::kind)
        .columnIf(job.searches(), "error", SweepText::error)
        .columnIf(job.structure(), "cooperative", row -> row.word(0))
        .columnIf(
            job.structure(),
            "globally stable",
            row -> row.word(Monotonicity.VERDICTS.indexOf("globally_stable")))
        .text();
  }

  private static String error(SweepRow row) {
    double error = row.measures()[SweepJob.ERROR];
    return Double.isNaN(error)
        ? "-"
        : error <= Accuracy.exact(Tolerance.DEFAULT).error()
            ? "exact"
            : AccuracyWording.bound(error).replace(" of", "");
  }

  /** The digits that a row's error supports. */
  private static int digits(SweepRow row) {
    return row.measures()[SweepJob.ERROR] > 0.1
        ? 2
        : row.measures()[SweepJob.ERROR] > 0.005 ? 3 : 4;
  }

  private static boolean peaksLate(SweepRow row) {
    return row.measure("eventual_peak_time") > row.measure("peak_time");
  }

  private static boolean settlesLate(SweepRow row) {
    return Double.isNaN(row.measure("settling_time"))
        && !Double.isNaN(row.measure("eventual_settling_time"));
  }

  private static String cell(SweepRow row, String measure, boolean late) {
    return Text.cell(row.measure(late ? "eventual_" + measure : measure), digits(row))
        + (late ? "*" : "");
  }
}
