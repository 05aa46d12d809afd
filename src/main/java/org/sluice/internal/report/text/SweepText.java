package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.util.Words;

/** The first rows of a sweep and a count of the rest, for a person. */
public final class SweepText {
  private static final int MAX_ROWS = 40;

  private final SweepJob job;
  private final Model model;
  private final List<List<String>> rows = new ArrayList<>();
  private boolean anyLate;

  public SweepText(SweepJob job, Model model) {
    this.job = job;
    this.model = model;
    Units units = Units.of(model);
    List<String> header = new ArrayList<>(job.axes().stream().map(Axis::name).toList());
    header.add("queue");
    job.extras()
        .forEach(
            measure -> header.add(measure.time() ? units.heading(measure.word()) : measure.word()));
    header.addAll(
        job.extras().isEmpty()
            ? List.of(
                "peak",
                units.heading("at"),
                "final",
                "steady",
                "overshoot",
                units.heading("settles at"))
            : List.of("peak"));
    header.addAll(job.structure() ? List.of("status", "cooperative") : List.of("status"));
    rows.add(header);
  }

  public void accept(SweepRow row) {
    if (rows.size() > MAX_ROWS) {
      return;
    }
    List<String> cells = new ArrayList<>();
    IntStream.range(0, job.axes().size())
        .forEach(axis -> cells.add(Words.number(job.value(row.point(), axis), 6)));
    boolean latePeak = row.measure("eventual_peak_time") > row.measure("peak_time");
    boolean lateSettling =
        Double.isNaN(row.measure("settling_time"))
            && !Double.isNaN(row.measure("eventual_settling_time"));
    cells.add(row.queue());
    for (int m = 0; m < job.extras().size(); m++) {
      double value = row.measures()[SweepJob.MEASURES.size() + m];
      cells.add(job.extras().get(m).share() ? Text.share(value) : Text.cell(value));
    }
    cells.add(cell(row, "peak", latePeak));
    anyLate |= latePeak || (lateSettling && job.extras().isEmpty());
    if (job.extras().isEmpty()) {
      cells.addAll(
          List.of(
              cell(row, "peak_time", latePeak),
              Text.cell(row.measure("final")),
              Text.cell(row.measure("steady")),
              Text.percent(row.measure("overshoot")),
              cell(row, "settling_time", lateSettling)));
    }
    cells.add(row.kind());
    if (job.structure()) {
      cells.add(row.cooperative());
    }
    rows.add(cells);
  }

  private static String cell(SweepRow row, String measure, boolean late) {
    return late
        ? Text.cell(row.measure("eventual_" + measure)) + "*"
        : Text.cell(row.measure(measure));
  }

  public String text(String accuracy, Map<String, Long> statuses) {
    String counts =
        statuses.entrySet().stream()
            .map(status -> Words.count((double) status.getValue()) + " " + status.getKey())
            .collect(Collectors.joining(", "));
    return Text.wrap(model.name() + ": " + Text.count(job.points(), "point"))
        + "\n"
        + Text.wrap(accuracy)
        + "\n"
        + Text.table(rows)
        + Text.more(
            job.points() * job.queues().size() - MAX_ROWS, "--out or --json gives every row")
        + (anyLate ? "  * after the run ends, under its last rates\n" : "")
        + "\n"
        + Text.wrap("Rows: " + counts + ".");
  }
}
