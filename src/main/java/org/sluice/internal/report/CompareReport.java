package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

/** Several scenarios side by side, with the run of each. */
public record CompareReport(SideBySide compared, Map<String, RunResult> runs) implements Report {
  private List<String> warnings(String scenario) {
    return FindingWording.all(compared.run(scenario).warnings());
  }

  /** A warning that holds for only some scenarios names them. */
  @Override
  public Notes notes() {
    Map<String, List<String>> about = new LinkedHashMap<>();
    for (String name : runs.keySet()) {
      warnings(name)
          .forEach(note -> about.computeIfAbsent(note, key -> new ArrayList<>()).add(name));
    }
    List<String> warnings = new ArrayList<>();
    about.forEach(
        (note, names) ->
            warnings.add(
                names.size() == runs.size() ? note : "for " + Words.list(names, 8) + ", " + note));
    return new Notes(compared.run(compared.baseline()).model(), warnings);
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
    List<String> names = List.copyOf(runs.keySet());
    out.values(
        "values",
        names.size(),
        names::get,
        k -> compared.criterion().in(compared.run(names.get(k))));
    out.objects(
        "scenarios",
        runs.entrySet(),
        Map.Entry::getKey,
        run -> {
          new RunJson(run.getValue(), out).write();
          out.put("warnings", warnings(run.getKey()));
        });
  }

  public Figure figure() {
    return new CompareChart(compared).figure();
  }

  @Override
  public void files(Output out) {
    out.chart("compare", this::figure);
    out.text(
        "report.html",
        writer -> writer.write(new ComparePage(compared, notes().warnings()).page()));
  }
}
