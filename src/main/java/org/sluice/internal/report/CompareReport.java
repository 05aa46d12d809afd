package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.chart.CompareChart;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.RunJson;
import org.sluice.internal.report.html.ComparePage;
import org.sluice.internal.report.text.CompareText;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.study.compare.SideBySide;
import org.sluice.internal.util.Words;

/** Several scenarios side by side. */
public record CompareReport(SideBySide compared) implements Report {
  private static List<String> warnings(Analysis run) {
    return FindingWording.all(run.warnings());
  }

  /** One that holds for only some scenarios names them. */
  @Override
  public Optional<Model> traced() {
    return Optional.of(compared.runs().values().iterator().next().model());
  }

  @Override
  public List<String> warnings() {
    Map<String, List<String>> about = new LinkedHashMap<>();
    compared
        .runs()
        .forEach(
            (name, run) ->
                warnings(run)
                    .forEach(
                        note -> about.computeIfAbsent(note, key -> new ArrayList<>()).add(name)));
    return about.entrySet().stream()
        .map(
            note ->
                (note.getValue().size() == compared.runs().size()
                        ? ""
                        : "for " + Words.list(note.getValue(), 8) + ", ")
                    + note.getKey())
        .toList();
  }

  @Override
  public String text() {
    return new CompareText(compared).text();
  }

  @Override
  public void json(Json out) {
    out.put("criterion", compared.criterion().word());
    out.put("ranking", compared.ranking());
    out.put("distinct", compared.distinct(compared.ranking().get(0), compared.ranking().get(1)));
    out.object(
        "values",
        () -> compared.runs().forEach((name, run) -> out.put(name, compared.criterion().in(run))));
    out.object(
        "scenarios",
        () ->
            compared
                .runs()
                .forEach(
                    (name, run) ->
                        out.object(
                            name,
                            () -> {
                              new RunJson(new RunResult(run)).json(out);
                              out.put("warnings", warnings(run));
                            })));
  }

  public Figure figure() {
    return new CompareChart(compared).figure();
  }

  @Override
  public void files(Output out) {
    out.chart("compare", this::figure);
    out.text("report.html", writer -> writer.write(new ComparePage(compared, warnings()).page()));
  }
}
