package org.sluice.internal.report.html;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.result.FlowDiagram;
import org.sluice.internal.result.RunResult;

/** A run as a live page shows it: the finding, the curves of every queue, and the diagram. */
public record RunView(RunResult run, List<String> warnings) {
  public String json() {
    Analysis analysis = run.analysis();
    int[] every = IntStream.range(0, analysis.size()).toArray();
    return new PageData(analysis, every)
        .json(
            out -> {
              out.put("finding", HtmlReport.finding(analysis));
              out.put("accuracy", AccuracyWording.of(analysis));
              out.put("checked", analysis.best().overall().checked());
              out.put("asksWaits", analysis.model().asksWaits());
              out.put("asides", new Headline(analysis).asides());
              out.put("warnings", warnings.stream().distinct().toList());
              out.put("parameters", analysis.model().parameters());
              diagram(out);
            });
  }

  private void diagram(Json out) {
    FlowDiagram diagram = run.diagram();
    out.put("boxes", diagram.boxes().stream().map(box -> List.of(box.name(), box.kind())).toList());
    out.array("arrows", () -> diagram.arrows().forEach(own -> out.object(() -> arrow(out, own))));
  }

  private static void arrow(Json out, FlowDiagram.Flow arrow) {
    out.put("from", arrow.from());
    out.put("to", arrow.to());
    out.put("kind", arrow.kind());
    out.put("flow", arrow.rates() == null ? null : PageData.rounded(arrow.rates()));
  }
}
