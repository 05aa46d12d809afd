package org.sluice.internal.report.html;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.Headline;

/** A run as a live page shows it: the finding, the curves of every queue, and the diagram. */
public record RunView(Analysis analysis, List<String> warnings) {
  public String json() {
    Headline headline = new Headline(analysis);
    int[] every = IntStream.range(0, analysis.size()).toArray();
    return new PageData(analysis, every)
        .json(
            out -> {
              out.put("finding", HtmlReport.finding(analysis));
              out.put("accuracy", AccuracyWording.of(analysis));
              out.put("checked", analysis.best().overall().checked());
              out.put("asksWaits", analysis.model().asksWaits());
              out.put("asides", headline.asides());
              out.put("warnings", warnings.stream().distinct().toList());
              out.put("parameters", analysis.model().parameters());
              diagram(out);
            });
  }

  private void diagram(Json out) {
    Wiring wiring = new Wiring(analysis.problem().compiled());
    int[] reported = analysis.problem().reported();
    boolean whole =
        reported.length == analysis.model().size()
            && IntStream.range(0, reported.length).allMatch(k -> reported[k] == k);
    ArrowFlows flows =
        whole ? new ArrowFlows(analysis.problem(), wiring, analysis.best().trajectory()) : null;
    out.put("boxes", wiring.boxes().stream().map(box -> List.of(box.name(), box.kind())).toList());
    out.array(
        "arrows",
        () -> {
          List<Wiring.Arrow> arrows = wiring.arrows();
          for (int a = 0; a < arrows.size(); a++) {
            Wiring.Arrow arrow = arrows.get(a);
            double[] flow = flows == null ? null : flows.of(a);
            out.object(
                () -> {
                  out.put("from", arrow.from());
                  out.put("to", arrow.to());
                  out.put("kind", arrow.kind().name().toLowerCase(Locale.ROOT));
                  out.put("flow", flow == null ? null : PageData.rounded(flow));
                });
          }
        });
  }
}
