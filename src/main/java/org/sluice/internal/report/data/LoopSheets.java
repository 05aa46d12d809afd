package org.sluice.internal.report.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.util.Doubles;

/** The clients and the variables of a run, as tables. */
public record LoopSheets(Analysis analysis) {
  public void write(Output out) {
    Model model = analysis.model();
    if (!model.clients().isEmpty()) {
      out.text(
          "clients.csv",
          sheet(
                  "client",
                  model.clients().stream().map(Client::name).toList(),
                  Stream.concat(
                          Responses.Count.ALL.stream().map(Responses.Count::word),
                          Series.OF_A_CLIENT.stream().map(Series::word))
                      .toList(),
                  this::client)
              ::csv);
    }
    if (!model.variables().isEmpty()) {
      out.text(
          "variables.csv",
          sheet(
                  "variable",
                  model.variables().stream().map(Variable::name).toList(),
                  List.of("mean"),
                  (found, v) -> List.of(found.responses().variables().get(v).values()))
              ::csv);
    }
  }

  private List<double[]> client(Trajectory found, int c) {
    Experience met = found.waits() == null ? null : found.waits().ofClient(analysis.model(), c);
    return Stream.concat(
            found.responses().clients().get(c).rates().stream().map(Experience.Curve::values),
            Series.OF_A_CLIENT.stream()
                .map(
                    kind ->
                        met == null
                            ? Doubles.filled(analysis.problem().times().length, Double.NaN)
                            : met.curve(kind).values()))
        .toList();
  }

  private Sheet sheet(
      String kind,
      List<String> names,
      List<String> columns,
      BiFunction<Trajectory, Integer, List<double[]>> series) {
    List<List<Object>> rows = new ArrayList<>();
    double[] times = analysis.problem().times();
    for (Solution solution : analysis.results()) {
      List<List<double[]>> all =
          IntStream.range(0, names.size())
              .mapToObj(k -> series.apply(solution.trajectory(), k))
              .toList();
      for (int t = 0; t < times.length; t++) {
        for (int k = 0; k < names.size(); k++) {
          List<Object> row =
              new ArrayList<>(List.of(times[t], solution.method().word(), names.get(k)));
          for (double[] values : all.get(k)) {
            row.add(values[t]);
          }
          rows.add(row);
        }
      }
    }
    return new Sheet(
            kind + "s",
            Stream.concat(Stream.of("time", "method", kind), columns.stream()).toList(),
            rows)
        .withClock(analysis.model(), 0);
  }
}
