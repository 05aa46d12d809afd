package org.sluice.internal.report.data;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.report.text.ClockFace;

/** Every series of a run, with a row for each time, method and queue. */
public record TrajectoryCsv(Analysis analysis) {
  public void write(Writer out) throws IOException {
    List<Series> kinds =
        Stream.concat(
                Series.USUAL.stream(),
                Series.OF_WAITS.stream().filter(kind -> analysis.problem().waits()))
            .toList();
    ClockFace clock = ClockFace.of(analysis.model());
    out.write(
        Cells.header(
            Stream.of(
                    Stream.of("time", "method", "queue"),
                    kinds.stream().map(Series::word),
                    Stream.of("clock").filter(name -> clock != null))
                .flatMap(names -> names)));
    String[] names =
        IntStream.range(0, analysis.size())
            .mapToObj(k -> Cells.text(analysis.name(k)))
            .toArray(String[]::new);
    double[] times = analysis.problem().times();
    StringBuilder line = new StringBuilder();
    for (Solution solution : analysis.results()) {
      @Nullable Table[] tables =
          kinds.stream().map(solution.trajectory().series()::get).toArray(Table[]::new);
      for (int t = 0; t < times.length; t++) {
        String start = Cells.number(times[t]) + "," + solution.method().word() + ",";
        String end = clock == null ? "\n" : "," + clock.cell(times[t]) + "\n";
        for (int k = 0; k < names.length; k++) {
          line.setLength(0);
          line.append(start).append(names[k]);
          for (Table table : tables) {
            line.append(',').append(Cells.number(table == null ? Double.NaN : table.get(t, k)));
          }
          out.append(line.append(end));
        }
      }
    }
  }
}
