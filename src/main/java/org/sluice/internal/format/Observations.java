package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sluice.internal.format.text.Csv;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.util.Words;

/** Observed mean lengths: a CSV file with a time column and a column for each of some queues. */
public record Observations(List<String> queues, List<Cell> cells) {
  /** {@code queue} is a place in the list of queues. */
  public record Cell(double time, int queue, double length) {}

  public static Observations read(TextFile file, Model model, Csv.Hints hints) {
    Csv csv = new Csv(file, Set.of("time"), hints, Csv.MOST_ROWS);
    int timeColumn = csv.require("time");
    Problems problems = new Problems();
    List<String> known = model.queues().stream().map(Queue::name).toList();
    int[] columns =
        IntStream.range(0, csv.header().size()).filter(column -> column != timeColumn).toArray();
    List<String> queues = new ArrayList<>();
    for (int column : columns) {
      String header = csv.header().get(column);
      List<String> alike =
          known.contains(header)
              ? List.of(header)
              : known.stream().filter(header::equalsIgnoreCase).toList();
      if (alike.size() != 1) {
        problems.add(
            csv.at(column),
            "the column "
                + Words.quote(header)
                + " is not a queue; "
                + Words.suggest(header, known));
      } else if (queues.contains(alike.get(0))) {
        problems.add(csv.at(column), "the column " + Words.quote(header) + " appears twice");
      }
      queues.add(alike.size() == 1 ? alike.get(0) : header);
    }
    TimeColumn times = new TimeColumn(timeColumn, model.timeUnit());
    List<Cell> cells = new ArrayList<>();
    csv.forEach(
        problems,
        row -> {
          double time = times.read(row) + 0.0;
          if (time < 0) {
            throw row.at(timeColumn)
                .error("the time is " + Words.number(time) + "; it must be 0 or more");
          }
          for (int k = 0; k < columns.length; k++) {
            if (!row.missing(columns[k])) {
              cells.add(new Cell(time, k, row.number(columns[k])));
            }
          }
        });
    times.checkUnit(csv.at(timeColumn), problems);
    problems.throwIfAny();
    return new Observations(queues, cells);
  }
}
