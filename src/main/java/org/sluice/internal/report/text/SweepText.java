package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.util.Words;

/** The first rows of a sweep and a count of the rest, for a person. */
public final class SweepText {
  private static final int MOST_ROWS = 40;

  private final SweepJob job;
  private final Model model;
  private final List<List<String>> rows = new ArrayList<>();
  private boolean anyLate;

  public SweepText(SweepJob job, Model model) {
    this.job = job;
    this.model = model;
    Units units = Units.of(model);
    rows.add(
        Stream.concat(
                job.axes().stream().map(Axis::name),
                Stream.of(
                        "queue",
                        "peak",
                        units.heading("at"),
                        "final",
                        "steady",
                        "overshoot",
                        units.heading("settles at"),
                        "status",
                        "cooperative")
                    .limit(job.structure() ? 9 : 8))
            .toList());
  }

  public void accept(SweepRow row) {
    if (rows.size() > MOST_ROWS) {
      return;
    }
    List<String> cells = new ArrayList<>();
    IntStream.range(0, job.axes().size())
        .forEach(axis -> cells.add(Words.number(job.value(row.point(), axis), 6)));
    boolean latePeak = row.measure("eventual_peak_time") > row.measure("peak_time");
    boolean lateSettling =
        Double.isNaN(row.measure("settling_time"))
            && !Double.isNaN(row.measure("eventual_settling_time"));
    anyLate |= latePeak || lateSettling;
    cells.addAll(
        List.of(
            row.queue(),
            cell(row, "peak", latePeak),
            cell(row, "peak_time", latePeak),
            Text.cell(row.measure("final")),
            Text.cell(row.measure("steady")),
            Text.percent(row.measure("overshoot")),
            cell(row, "settling_time", lateSettling),
            row.kind()));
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
            job.points() * job.queues().size() - MOST_ROWS, "--out or --json gives every row")
        + (anyLate ? "  * after the run ends, under its last rates\n" : "")
        + "\n"
        + Text.wrap("Rows: " + counts + ".");
  }
}
