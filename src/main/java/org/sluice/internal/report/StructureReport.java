package org.sluice.internal.report;

import java.util.List;
import org.sluice.internal.report.chart.JacobianChart;
import org.sluice.internal.report.chart.SignGraph;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.StructureJson;
import org.sluice.internal.report.text.StructureText;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Monotonicity;

/** The signs of a network, and what they guarantee. */
public record StructureReport(Monotonicity structure, List<String> warnings) implements Report {

  @Override
  public void files(Output out) {
    SignGraph graph = new SignGraph(structure);
    out.text("structure.svg", writer -> writer.write(graph.svg()));
    out.text("structure.dot", graph::dot);
    Linearisation local = structure.local();
    if (local != null) {
      out.chart("jacobian", new JacobianChart(local)::figure);
    }
  }

  @Override
  public String text() {
    return new StructureText(structure).text();
  }

  @Override
  public void json(Json out) {
    new StructureJson(structure).json(out);
  }
}
