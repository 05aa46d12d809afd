package org.sluice.internal.report;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.process.Flow;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.TrajectoryChart;
import org.sluice.internal.report.data.Cells;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.html.HtmlReport;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.RunWording;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.structure.Sign;
import org.sluice.internal.structure.Signs;
import org.sluice.internal.structure.Verdict;
import org.sluice.internal.study.ParametricModel;

/** A run, in every form. */
public record RunReport(Analysis analysis, ParametricModel parametric, Request request)
    implements Report {
  private static final int MOST_ROWS = 10;

  @Override
  public List<String> warnings() {
    return FindingWording.all(analysis.warnings(), analysis.problem().compiled());
  }

  public Figure figure() {
    return new TrajectoryChart(analysis).figure();
  }

  @Override
  public String text() {
    RunWording findings = new RunWording(analysis);
    Model model = analysis.model();
    int[] shown = findings.notable(MOST_ROWS);
    StringBuilder text =
        new StringBuilder(
            Text.wrap(
                model.name()
                    + ": "
                    + Text.count(model.size(), "queue")
                    + ", until "
                    + findings.time(analysis.problem().until())));
    text.append('\n')
        .append(Text.wrap(findings.headline()))
        .append(findings.fluidVerdict().isEmpty() ? "" : Text.wrap(findings.fluidVerdict()));
    for (Analysis.Solution solution : analysis.results()) {
      text.append('\n')
          .append(Text.wrap(findings.standing(solution)))
          .append(Text.table(findings.measures(solution, shown)));
    }
    text.append(
        Text.more(analysis.size() - MOST_ROWS, "choose with --queues, or see all with --json"));
    if (findings.cycles(shown).size() > 1) {
      text.append('\n').append(Text.table(findings.cycles(shown)));
    }
    if (findings.operational()) {
      text.append("\nTotals over the run, by ")
          .append(analysis.best().method().word())
          .append('\n')
          .append(Text.table(findings.totals(shown)));
    }
    if (analysis.results().size() > 1) {
      text.append('\n').append(Text.table(findings.distances()));
    }
    text.append('\n').append(findings.outlook());
    Compiled compiled = analysis.problem().compiled();
    if (Solvers.supports(MethodId.FLUID, compiled)) {
      Verdict verdict =
          Verdict.of(
              model.size(), Signs.of(compiled, analysis.problem().until()).edges(), Sign.NEGATIVE);
      text.append(
          Text.wrap(
              "Cooperative: "
                  + Text.verdict(verdict.holds())
                  + (verdict.faults().isEmpty()
                      ? "."
                      : ", because of " + StructureReport.faults(model, verdict) + ".")));
    }
    return text.toString();
  }

  @Override
  public void json(Json out) {
    out.put("name", analysis.model().name());
    out.put(
        "time_unit", analysis.model().timeUnit().isEmpty() ? null : analysis.model().timeUnit());
    out.put("parameters", analysis.model().parameters());
    out.put("times", analysis.problem().times());
    out.put("best", analysis.best().method().word());
    LongRunState rest = analysis.rest();
    if (rest == null) {
      out.put("steady", null);
    } else {
      out.object(
          "steady",
          () -> new SteadyReport(rest, analysis.problem().reported(), List.of()).json(out));
    }
    out.object(
        "methods",
        () ->
            analysis
                .results()
                .forEach(
                    solution ->
                        out.object(
                            solution.method().word(),
                            () -> {
                              out.put("seconds", solution.seconds());
                              out.put(
                                  "exact",
                                  Solvers.exact(solution.method(), analysis.problem().compiled()));
                              out.put("distance", analysis.distance(solution));
                              solution.trajectory().facts().forEach(out::put);
                              out.object(
                                  "queues",
                                  () ->
                                      IntStream.range(0, analysis.size())
                                          .forEach(
                                              k ->
                                                  out.object(
                                                      analysis.name(k),
                                                      () -> queue(out, solution.trajectory(), k))));
                            })));
  }

  private void queue(Json out, Trajectory trajectory, int k) {
    Measures measures = trajectory.measures();
    trajectory.series().forEach((series, table) -> out.put(series.word(), table.column(k)));
    out.put("peak", measures.peak()[k]);
    out.put("peak_time", measures.peakTime()[k]);
    out.put("final", measures.last()[k]);
    out.put("steady", measures.steady()[k]);
    out.put("overshoot", measures.overshoot(k));
    out.put("settling_time", measures.settlingTime()[k]);
    Measures.Cycle cycle = measures.cycles()[k];
    if (cycle == null) {
      out.put("oscillation", null);
    } else {
      RunWording findings = new RunWording(analysis);
      out.object(
          "oscillation",
          () -> {
            out.put("amplitude", cycle.amplitude());
            out.put("period", cycle.period());
            out.put("synchronised_with", findings.inStepWith(measures, k));
            out.put(
                "closed_form",
                findings
                    .formula(k)
                    .map(
                        paper ->
                            new TreeMap<>(
                                Map.of(
                                    "amplitude",
                                    paper.amplitude(),
                                    "period",
                                    paper.period(),
                                    "source",
                                    paper.source())))
                    .orElse(null));
          });
    }
    if (trajectory.totals().length > 0) {
      out.object(
          "totals",
          () ->
              Stream.of(Flow.values())
                  .forEach(flow -> out.put(flow.word(), trajectory.totals()[k][flow.index()])));
    }
    if (!trajectory.paths().isEmpty()) {
      out.put("paths", trajectory.paths().stream().map(path -> path.column(k)).toList());
    }
  }

  @Override
  public void files(Output out) {
    out.text("trajectory.csv", this::csv);
    out.chart("trajectory", this::figure);
    out.text("report.html", writer -> writer.write(new HtmlReport(this).page()));
  }

  private void csv(Writer out) throws IOException {
    out.write(
        Cells.header(
            Stream.concat(
                Stream.of("time", "method", "queue"),
                Stream.of(Series.values()).map(Series::word))));
    String[] names =
        IntStream.range(0, analysis.size())
            .mapToObj(k -> Cells.text(analysis.name(k)))
            .toArray(String[]::new);
    double[] times = analysis.problem().times();
    StringBuilder line = new StringBuilder();
    for (Analysis.Solution solution : analysis.results()) {
      @Nullable Table[] tables =
          Stream.of(Series.values()).map(solution.trajectory().series()::get).toArray(Table[]::new);
      for (int t = 0; t < times.length; t++) {
        String start = Cells.number(times[t]) + "," + solution.method().word() + ",";
        for (int k = 0; k < names.length; k++) {
          line.setLength(0);
          line.append(start).append(names[k]);
          for (Table table : tables) {
            line.append(',').append(Cells.number(table == null ? Double.NaN : table.get(t, k)));
          }
          out.append(line.append('\n'));
        }
      }
    }
  }
}
