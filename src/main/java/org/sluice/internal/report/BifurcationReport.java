package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.DynamicsCharts;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Grid;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.study.dynamics.Diagram;
import org.sluice.internal.util.Words;

/** The equilibria along a parameter. */
public record BifurcationReport(Diagram diagram, List<String> warnings) implements Report {
  /** A stretch shorter than this fraction of the range is the error in placing its ends. */
  private static final double SLIVER = 1e-4;

  @Override
  public Notes notes() {
    List<String> all = new ArrayList<>(warnings);
    if (!diagram.complete()) {
      all.add("a branch could not be followed to its end, so equilibria may be missing");
    }
    return new Notes(null, all);
  }

  @Override
  public String text() {
    String name = diagram.model().name();
    StringBuilder text =
        new StringBuilder(
            Text.title(name + ": the fluid model's equilibria along " + diagram.parameter()));
    if (diagram.points().isEmpty()) {
      String none =
          diagram.branches().isEmpty() ? "found" : "seen to appear, vanish or change its stability";
      text.append(Text.wrap("No equilibrium of the fluid model was " + none + " in this range."));
    }
    diagram.points().forEach(point -> text.append(Text.wrap(sentence(point))));
    DoubleStream points = diagram.points().stream().mapToDouble(Diagram.Point::value);
    double[] ends =
        DoubleStream.concat(DoubleStream.of(diagram.low(), diagram.high()), points)
            .sorted()
            .toArray();
    double sliver = SLIVER * (diagram.high() - diagram.low());
    IntFunction<int[]> count = k -> diagram.count((ends[k - 1] + ends[k]) / 2);
    return text
        + "\n"
        + Grid.of(
                IntStream.range(1, ends.length)
                    .filter(k -> ends[k] - ends[k - 1] > sliver)
                    .toArray())
            .numbers(diagram.parameter() + " from", 5, k -> ends[k - 1])
            .numbers("to", 5, k -> ends[k])
            .numbers("stable equilibria", k -> count.apply(k)[0])
            .numbers("unstable", k -> count.apply(k)[1] - count.apply(k)[0])
            .text();
  }

  private String sentence(Diagram.Point point) {
    Model model = diagram.model();
    return "At %s = %s ".formatted(diagram.parameter(), Text.cell(point.value(), 5))
        + switch (point.kind()) {
          case FOLD -> "there is a fold: two equilibria meet, and beyond it both are gone.";
          case HOPF ->
              "there is a Hopf point: on one side an oscillation with a period of "
                  + Units.of(model).span(point.period())
                  + " decays, and on the other it grows.";
          case SATURATION ->
              "there is saturation: the equilibrium of %s grows without bound."
                  .formatted(Words.list(point.endless().stream().map(model::node).toList(), 6));
          case EXCHANGE -> "an equilibrium changes its stability, without an oscillation.";
        };
  }

  @Override
  public void json(Json out) {
    out.put("parameter", diagram.parameter());
    out.put("complete", diagram.complete());
    out.array("branches", diagram.branches(), branch -> branch(out, branch));
    out.array("points", diagram.points(), point -> point(out, point));
  }

  private void branch(Json out, List<Diagram.Stop> branch) {
    out.put("values", branch.stream().map(Diagram.Stop::value).toList());
    out.put("stable", branch.stream().map(stop -> stop.equilibrium().stable()).toList());
    queues(out, node -> branch.stream().map(stop -> stop.equilibrium().state()[node]).toList());
  }

  private void point(Json out, Diagram.Point point) {
    out.put("kind", point.kind().word());
    out.put("value", point.value());
    out.put("period", point.period());
    queues(out, node -> point.state()[node]);
  }

  private void queues(Json out, IntFunction<Object> value) {
    int[] shown = diagram.shown();
    out.values(
        "queues", shown.length, k -> diagram.model().node(shown[k]), k -> value.apply(shown[k]));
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
