package org.sluice.internal.learn;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * Which links each flow crosses: a CSV file with a row for each link, its name first, and a column
 * for each flow.
 */
public record RoutingMatrix(List<String> links, List<String> flows, List<double[]> fractions) {
  public static RoutingMatrix read(TextFile file, Hints hints, Consumer<String> warnings) {
    Csv csv = new Csv(file, Set.of("link"), hints);
    Problems problems = new Problems();
    RoutingMatrix matrix =
        new RoutingMatrix(
            new ArrayList<>(), csv.header().subList(1, csv.header().size()), new ArrayList<>());
    csv.forEach(
        problems,
        row -> {
          if (matrix.links.contains(row.text(0)) || matrix.flows.contains(row.text(0))) {
            throw row.at(0).error("the name " + Words.quote(row.text(0)) + " is used twice");
          }
          matrix.fractions.add(
              IntStream.range(1, csv.header().size())
                  .mapToDouble(column -> row.text(column).isEmpty() ? 0 : row.number(column))
                  .toArray());
          matrix.links.add(row.text(0));
        });
    for (int flow = 0; flow < matrix.flows.size() && !problems.full(); flow++) {
      if (matrix.linksOf(flow).isEmpty()) {
        problems.add(csv.at(flow + 1), "the flow '%s' crosses no link", matrix.flows.get(flow));
      }
    }
    if (matrix.flows.isEmpty()) {
      problems.add(
          csv.at(0),
          "a routing matrix needs a column of link names and then a column for each flow");
    }
    problems.throwIfAny();
    csv.warnings().forEach(warnings);
    return matrix;
  }

  List<String> linksOf(int flow) {
    return IntStream.range(0, links.size())
        .filter(link -> fractions.get(link)[flow] != 0)
        .mapToObj(links::get)
        .toList();
  }

  /** The flows, with a column added for the load of each link: Nesti's (3.2.1). */
  public Rows withLoads(Rows measured) {
    Map<String, double[]> columns = new LinkedHashMap<>(measured.columns());
    for (int link = 0; link < links.size(); link++) {
      double[] load = new double[measured.count()];
      for (int flow = 0; flow < flows.size(); flow++) {
        Doubles.addMultiple(load, fractions.get(link)[flow], measured.column(flows.get(flow)));
      }
      columns.put(links.get(link), load);
    }
    return new Rows(columns, measured.count());
  }
}
