package org.sluice.internal.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.JacobianChart;
import org.sluice.internal.report.chart.SignGraph;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.DelayText;
import org.sluice.internal.report.text.StructureText;
import org.sluice.internal.result.StructureResult;
import org.sluice.internal.structure.Edge;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.structure.Spectrum;
import org.sluice.internal.structure.Verdict;
import org.sluice.internal.study.dynamics.MomentDynamics;

/** The signs of a network, and what they guarantee. */
public record StructureReport(StructureResult found) implements Report {
  public Monotonicity structure() {
    return found.structure();
  }

  @Override
  public Notes notes() {
    return Notes.of(null, found.findings());
  }

  @Override
  public void files(Output out) {
    SignGraph graph = new SignGraph(structure());
    out.text("structure.svg", writer -> writer.write(graph.svg()));
    out.text("structure.dot", graph::dot);
    Linearisation local = structure().local();
    if (local != null) {
      out.chart("jacobian", new JacobianChart(local)::figure);
    }
  }

  @Override
  public String text() {
    DelayText delays = new DelayText(structure().model());
    return new StructureText(structure()).text()
        + (found.margins() == null ? "" : delays.of(found.margins()))
        + (found.moments() == null ? "" : "\n" + delays.of(found.moments()));
  }

  @Override
  public void json(Json out) {
    Model model = structure().model();
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    verdicts.put("cooperative", structure().cooperative());
    verdicts.put("competitive", structure().competitive());
    verdicts.forEach((name, verdict) -> out.put(name, verdict.holds()));
    verdicts.forEach((name, verdict) -> out.put(name + "_after_flip", verdict.afterFlip()));
    out.object(
        "flipped", () -> verdicts.forEach((name, own) -> out.put(name, names(own.flipped()))));
    out.object(
        "witness", () -> verdicts.forEach((name, own) -> out.put(name, names(own.witness()))));
    out.put("irreducible", structure().irreducible());
    out.put("non_expansive", structure().signs().nonExpansive());
    out.put("globally_stable", structure().globallyStable());
    out.put("guarantee", new StructureText(structure()).guarantee());
    out.array("edges", structure().signs().edges(), edge -> edge(out, edge));
    out.put("eigenvalues", structure().spectrum().eigenvalues());
    if (structure().spectrum().kind() == Spectrum.Kind.MULTIPLIERS) {
      out.put("multipliers", structure().spectrum().multipliers());
    }
    out.object(
        "stability_margins",
        Optional.ofNullable(found.margins()),
        own -> {
          out.put("stable", own.stable());
          out.put("delay", own.delay());
          out.put("critical_delay", own.criticalDelay());
          out.put("critical_gain", own.gain());
        });
    MomentDynamics moments = found.moments();
    if (moments != null) {
      out.object(
          "moments",
          () -> {
            out.put(
                "outcomes",
                moments.outcomes().found().stream().map(own -> own.fate().word()).toList());
            out.put("eigenvalues", moments.spectrum().eigenvalues());
          });
    }
    Linearisation local = structure().local();
    if (local != null) {
      out.values("at", model.nodes(), model::node, local::shown);
      out.array(
          "jacobian",
          () -> local.matrix().forEach((i, j, x) -> out.object(() -> entry(out, i, j, x))));
    }
  }

  private @Nullable List<String> names(int @Nullable [] nodes) {
    return nodes == null ? null : structure().model().names(nodes);
  }

  private void edge(Json out, Edge edge) {
    out.put("from", structure().model().node(edge.from()));
    out.put("to", structure().model().node(edge.to()));
    out.put("sign", edge.sign().word());
    if (edge.delayed()) {
      out.put("delay", edge.delay(structure().model()));
    }
  }

  private void entry(Json out, int row, int column, double value) {
    out.put("from", structure().model().node(column));
    out.put("to", structure().model().node(row));
    // Adding 0 turns -0.0 into 0.0.
    out.put("value", value + 0.0);
  }
}
