package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.sluice.internal.model.Client;
import org.sluice.internal.report.chart.BifurcationChart;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.BifurcationText;
import org.sluice.internal.study.dynamics.Attractor;
import org.sluice.internal.study.dynamics.Cycle;
import org.sluice.internal.study.dynamics.Diagram;
import org.sluice.internal.study.dynamics.FixedPoint;

/** The equilibria and the cycles along a parameter. */
public record BifurcationReport(Diagram diagram, List<String> warnings) implements Report {
  @Override
  public Notes notes() {
    List<String> all = new ArrayList<>(warnings);
    if (!diagram.complete()) {
      all.add(
          diagram.byRuns()
              ? "at some values the runs did not settle in time, so outcomes may be missing"
              : "a branch could not be followed to its end, so equilibria or cycles may be"
                  + " missing");
    }
    return new Notes(null, all);
  }

  @Override
  public String text() {
    return new BifurcationText(diagram).text();
  }

  @Override
  public void json(Json out) {
    out.put("parameter", diagram.parameter());
    out.put("method", diagram.method().word());
    out.put("complete", diagram.complete());
    out.array("branches", diagram.branches(), branch -> equilibria(out, branch));
    out.array("cycles", diagram.cycles(), branch -> cycles(out, branch));
    out.array("outcomes", diagram.outcomes(), branch -> outcomes(out, branch));
    out.array("points", diagram.points(), point -> point(out, point));
  }

  private static <T> List<Object> along(List<Diagram.At<T>> branch, Function<T, Object> value) {
    return branch.stream().map(Diagram.At::found).map(value).toList();
  }

  private static <T> void values(Json out, List<Diagram.At<T>> branch) {
    out.put("values", branch.stream().map(Diagram.At::value).toList());
  }

  private void equilibria(Json out, List<Diagram.At<FixedPoint>> branch) {
    values(out, branch);
    out.put("stable", along(branch, FixedPoint::stable));
    queues(out, node -> along(branch, own -> own.state()[node]));
  }

  private void cycles(Json out, List<Diagram.At<Cycle>> branch) {
    values(out, branch);
    out.put("period", along(branch, Cycle::period));
    out.put("stable", along(branch, Cycle::stable));
    out.put("regular", along(branch, Cycle::regular));
    out.objects(
        "queues",
        diagram.shown(),
        diagram.model()::node,
        node -> {
          out.put("amplitude", along(branch, own -> own.amplitude(node)));
          out.put("low", along(branch, own -> own.low()[node]));
          out.put("high", along(branch, own -> own.high()[node]));
        });
  }

  private void outcomes(Json out, List<Diagram.At<Attractor>> branch) {
    List<Client> clients = diagram.model().clients();
    out.put("outcome", branch.get(0).found().fate().word());
    values(out, branch);
    queues(out, node -> along(branch, own -> own.mean()[node]));
    out.values(
        "goodput",
        clients.size(),
        c -> clients.get(c).name(),
        c -> along(branch, own -> own.goodput()[c]));
  }

  private void point(Json out, Diagram.Point point) {
    out.put("kind", point.kind().word());
    out.put("value", point.value());
    out.put("margin", point.margin());
    out.put("period", point.period());
    queues(out, node -> point.state()[node]);
  }

  private void queues(Json out, IntFunction<Object> value) {
    int[] shown = diagram.shown();
    out.values(
        "queues", shown.length, k -> diagram.model().node(shown[k]), k -> value.apply(shown[k]));
  }

  public Figure figure() {
    return new BifurcationChart(diagram).figure();
  }

  @Override
  public void files(Output out) {
    if (!diagram.branches().isEmpty() || !diagram.cycles().isEmpty() || diagram.byRuns()) {
      out.chart("bifurcation", this::figure);
    }
  }
}
