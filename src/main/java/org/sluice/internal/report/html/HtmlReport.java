package org.sluice.internal.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.ode.Tolerance;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.report.RunReport;
import org.sluice.internal.report.StructureReport;
import org.sluice.internal.report.chart.Palette;
import org.sluice.internal.report.chart.SignGraph;
import org.sluice.internal.report.chart.TrajectoryChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.RunWording;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.util.Resources;
import org.sluice.internal.util.Words;

/** A run as one page that needs nothing else. Users' text goes in only escaped, or as JSON data. */
public final class HtmlReport {
  private static final int MOST_QUEUES = 24;
  private static final int MOST_SOURCE = 200_000;
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private final RunReport run;
  private final Analysis analysis;
  private final RunWording findings;
  private final int[] shown;

  public HtmlReport(RunReport run) {
    this.run = run;
    analysis = run.analysis();
    findings = new RunWording(analysis);
    shown = findings.notable(MOST_QUEUES);
  }

  public String page() {
    String source = run.parametric().source().text();
    Map<String, String> parts =
        Map.of(
            "title",
            Text.markup(analysis.model().name()),
            "headline",
            Text.markup(findings.headline()),
            "lead",
            paragraph(findings.fluidVerdict()) + paragraph(analysis.model().description()),
            "measures",
            measures(),
            "structure",
            structure(),
            "approximate",
            approximate(),
            "source",
            "<pre>"
                + Text.markup(command())
                + "</pre><pre>"
                + Text.markup(
                    source.length() > MOST_SOURCE
                        ? source.substring(0, MOST_SOURCE) + "\n# (cut short here)"
                        : source)
                + "</pre>",
            "data",
            data(),
            "style",
            resource("report.css"),
            "script",
            resource("report.js"));
    return SLOT.matcher(resource("report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group(1))));
  }

  private static String resource(String name) {
    return Resources.text("/org/sluice/report/" + name);
  }

  private static String paragraph(String text) {
    return text.isBlank() ? "" : "<p>" + Text.markup(text) + "</p>\n";
  }

  private static String table(String caption, List<List<String>> rows) {
    return (caption.isEmpty() ? "" : "<h3>" + Text.markup(caption) + "</h3>")
        + IntStream.range(0, rows.size())
            .mapToObj(
                r ->
                    rows.get(r).stream()
                        .map(
                            cell ->
                                r == 0
                                    ? "<th>" + Text.markup(cell) + "</th>"
                                    : "<td>" + Text.markup(cell) + "</td>")
                        .collect(Collectors.joining("", "<tr>", "</tr>\n")))
            .collect(Collectors.joining("", "<div class=\"scroll\"><table>", "</table></div>\n"));
  }

  private String measures() {
    return (shown.length < analysis.size()
            ? paragraph(
                "These are the "
                    + shown.length
                    + " most notable of "
                    + Words.count(analysis.size())
                    + " queues; summary.json has all.")
            : "")
        + analysis.results().stream()
            .map(solution -> table(findings.standing(solution), findings.measures(solution, shown)))
            .collect(Collectors.joining())
        + (findings.cycles(shown).size() > 1 ? table("Cycles", findings.cycles(shown)) : "")
        + (findings.operational()
            ? table(
                "Totals over the run, by " + analysis.best().method().word(),
                findings.totals(shown))
            : "");
  }

  private String structure() {
    LongRunState rest = analysis.rest();
    Compiled compiled = analysis.problem().compiled();
    if (rest == null || !Solvers.supports(MethodId.FLUID, compiled)) {
      return paragraph("This model has no fluid equilibrium, so there are no signs to show.");
    }
    Monotonicity structure =
        Monotonicity.of(
            compiled, analysis.problem().until(), rest.frozen(), rest.steady(), rest.equilibrium());
    List<List<String>> verdicts = new ArrayList<>(List.of(List.of("property", "verdict")));
    verdicts.addAll(new StructureReport(structure, List.of()).verdicts());
    return paragraph(structure.guarantee())
        + (structure.cooperative().faults().isEmpty()
            ? ""
            : paragraph(
                "Edges at fault: "
                    + StructureReport.faults(analysis.model(), structure.cooperative())
                    + "."))
        + "<div class=\"pair\"><div>"
        + new SignGraph(structure).svg()
        + "</div>"
        + table("", verdicts)
        + "</div>";
  }

  private String approximate() {
    return Stream.of(
                analysis.results().stream().map(findings::standing),
                Stream.of(findings.outlook()).filter(text -> !text.isEmpty()),
                run.warnings().stream())
            .flatMap(lines -> lines)
            .map(line -> "<li>" + Text.markup(line) + "</li>")
            .collect(Collectors.joining("\n", "<ul>", "</ul>"))
        + (analysis.results().size() > 1 ? table("", findings.distances()) : "");
  }

  /** A command that gives these numbers again. */
  private String command() {
    Request request = run.request();
    Settings settings = request.settings();
    String file = run.parametric().source().file();
    List<String> words =
        new ArrayList<>(
            List.of(
                "sluice",
                "run",
                file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)));
    BiConsumer<String, Object> flag =
        (name, value) ->
            words.addAll(
                List.of(
                    name,
                    value instanceof Double number ? Words.number(number, 15) : value.toString()));
    run.parametric()
        .settings()
        .forEach((name, value) -> flag.accept("--set", name + "=" + Words.number(value, 15)));
    flag.accept(
        "--method",
        analysis.results().stream()
            .map(solution -> solution.method().word())
            .collect(Collectors.joining(",")));
    flag.accept("--until", analysis.problem().until());
    flag.accept("--points", request.points());
    if (!request.queues().isEmpty()) {
      flag.accept("--queues", String.join(",", request.queues()));
    }
    if (!settings.tolerance().equals(Tolerance.DEFAULT)) {
      flag.accept("--rtol", settings.tolerance().relative());
      flag.accept("--atol", settings.tolerance().absolute());
    }
    analysis
        .results()
        .forEach(
            solution ->
                solution
                    .trajectory()
                    .facts()
                    .forEach(
                        (name, value) -> {
                          if (List.of("runs", "seed", "correction").contains(name)) {
                            flag.accept("--" + name, value.toString().replaceAll("[\\[\\] ]", ""));
                          }
                        }));
    return words.stream()
        .map(word -> word.matches("[\\w./,=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  private String data() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int[] first = findings.notable(6);
    Json.write(
        bytes,
        out -> {
          out.put("axis", TrajectoryChart.axis(analysis.model()));
          out.put("times", analysis.problem().times());

          out.put(
              "methods",
              analysis.results().stream()
                  .map(
                      solution ->
                          Map.of(
                              "name",
                              solution.method().word(),
                              "colour",
                              String.format(Locale.ROOT, "#%06x", Palette.of(solution.method()))))
                  .toList());
          out.array(
              "queues",
              () ->
                  IntStream.of(shown)
                      .forEach(
                          k ->
                              out.object(
                                  () -> {
                                    out.put("name", analysis.name(k));
                                    out.put("shown", Arrays.binarySearch(first, k) >= 0);
                                    out.put("steady", analysis.steadyMean(k));
                                    out.array(
                                        "results",
                                        () ->
                                            analysis
                                                .results()
                                                .forEach(
                                                    solution ->
                                                        out.object(
                                                            () -> {
                                                              solution
                                                                  .trajectory()
                                                                  .series()
                                                                  .forEach(
                                                                      (series, table) ->
                                                                          out.put(
                                                                              series.word(),
                                                                              DoubleStream.of(
                                                                                      table.column(
                                                                                          k))
                                                                                  .map(
                                                                                      HtmlReport
                                                                                          ::rounded)
                                                                                  .toArray()));
                                                              out.put(
                                                                  "peak",
                                                                  new double[] {
                                                                    solution
                                                                        .trajectory()
                                                                        .measures()
                                                                        .peakTime()[k],
                                                                    solution
                                                                        .trajectory()
                                                                        .measures()
                                                                        .peak()[k]
                                                                  });
                                                              if (analysis
                                                                      .problem()
                                                                      .compiled()
                                                                      .uses(Feature.DEADLINE)
                                                                  && !solution
                                                                      .trajectory()
                                                                      .paths()
                                                                      .isEmpty()) {
                                                                out.put(
                                                                    "path",
                                                                    solution
                                                                        .trajectory()
                                                                        .paths()
                                                                        .get(0)
                                                                        .column(k));
                                                              }
                                                            })));
                                  })));
        });
    return bytes.toString(UTF_8).replace("<", "\\u003c");
  }

  private static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(5)).doubleValue()
        : value;
  }
}
