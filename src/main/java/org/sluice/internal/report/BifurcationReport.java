package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.report.chart.DynamicsCharts;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.study.dynamics.Diagram;
import org.sluice.internal.util.Words;

/** The equilibria along a parameter. */
public record BifurcationReport(Diagram diagram, List<String> notes) implements Report {
  /** A stretch shorter than this share of the range is the error in placing its ends. */
  private static final double SLIVER = 1e-4;

  @Override
  public List<String> warnings() {
    return Stream.concat(
            notes.stream(),
            Stream.of("a branch could not be followed to its end, so equilibria may be missing")
                .filter(note -> !diagram.complete()))
        .toList();
  }

  @Override
  public String text() {
    double[] ends =
        DoubleStream.concat(
                DoubleStream.of(diagram.low(), diagram.high()),
                diagram.points().stream().mapToDouble(Diagram.Point::value))
            .sorted()
            .toArray();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of(diagram.parameter() + " from", "to", "stable equilibria", "unstable")));
    for (int k = 1; k < ends.length; k++) {
      int[] count = diagram.count((ends[k - 1] + ends[k]) / 2);
      if (ends[k] - ends[k - 1] > SLIVER * (diagram.high() - diagram.low())) {
        rows.add(
            List.of(
                number(ends[k - 1]),
                number(ends[k]),
                Integer.toString(count[0]),
                Integer.toString(count[1] - count[0])));
      }
    }
    String points =
        diagram.points().isEmpty()
            ? Text.wrap(
                diagram.branches().isEmpty()
                    ? "No equilibrium of the fluid model was found in this range."
                    : "No equilibrium of the fluid model was seen to appear, vanish or change its"
                        + " stability in this range.")
            : diagram.points().stream()
                .map(point -> Text.wrap(sentence(point)))
                .collect(Collectors.joining());
    return Text.wrap(
            diagram.model().name() + ": the fluid model's equilibria along " + diagram.parameter())
        + "\n"
        + points
        + "\n"
        + Text.table(rows);
  }

  private static String number(double value) {
    return Text.cell(value, 5);
  }

  private String sentence(Diagram.Point point) {
    return "At "
        + diagram.parameter()
        + " = "
        + number(point.value())
        + switch (point.kind()) {
          case FOLD -> " there is a fold: two equilibria meet, and beyond it both are gone.";
          case HOPF ->
              " there is a Hopf point: on one side a swing with a period of "
                  + Units.of(diagram.model()).span(point.period())
                  + " fades, and on the other it grows.";
          case SATURATION ->
              " there is saturation: the equilibrium of "
                  + Words.list(point.endless().stream().map(diagram.model()::node).toList(), 6)
                  + " grows without bound.";
          case EXCHANGE -> " an equilibrium changes its stability, without a swing.";
        };
  }

  @Override
  public void json(Json out) {
    out.put("parameter", diagram.parameter());
    out.put("complete", diagram.complete());
    out.array(
        "branches",
        () ->
            diagram
                .branches()
                .forEach(
                    branch ->
                        out.object(
                            () -> {
                              out.put(
                                  "values",
                                  branch.stream().mapToDouble(Diagram.Stop::value).toArray());
                              out.put(
                                  "stable",
                                  branch.stream().map(stop -> stop.rest().stable()).toList());
                              queues(
                                  out,
                                  node ->
                                      branch.stream()
                                          .mapToDouble(stop -> stop.rest().state()[node])
                                          .toArray());
                            })));
    out.array(
        "points",
        () ->
            diagram
                .points()
                .forEach(
                    point ->
                        out.object(
                            () -> {
                              out.put("kind", point.kind().word());
                              out.put("value", point.value());
                              out.put("period", point.period());
                              queues(out, node -> point.state()[node]);
                            })));
  }

  private void queues(Json out, IntFunction<Object> value) {
    out.object(
        "queues",
        () ->
            IntStream.of(diagram.shown())
                .forEach(node -> out.put(diagram.model().node(node), value.apply(node))));
  }

  public Figure figure() {
    return DynamicsCharts.of(diagram);
  }

  @Override
  public void files(Output out) {
    if (!diagram.branches().isEmpty()) {
      out.chart("bifurcation", this::figure);
    }
  }
}
