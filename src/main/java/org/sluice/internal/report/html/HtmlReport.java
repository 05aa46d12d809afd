package org.sluice.internal.report.html;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.report.chart.SignGraph;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.report.text.LoopWording;
import org.sluice.internal.report.text.RunWording;
import org.sluice.internal.report.text.StructureText;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.TraceText;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.report.text.WaitWording;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.util.Resources;
import org.sluice.internal.util.Words;

/** A run as one page that needs nothing else. Users' text goes in only escaped, or as JSON data. */
public final class HtmlReport {

  private static final int MAX_QUEUES = 24;
  private static final int MAX_PARAMETERS = 40;
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final int MAX_SOURCE = 200_000;
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private final ParametricModel parametric;
  private final Request request;
  private final List<String> warnings;
  private final RunResult run;
  private final Analysis analysis;
  private final RunWording findings;
  private final Headline headline;
  private final int[] shown;

  public HtmlReport(
      RunResult run, ParametricModel parametric, Request request, List<String> warnings) {
    this.run = run;
    analysis = run.analysis();
    this.parametric = parametric;
    this.request = request;
    this.warnings = warnings;
    findings = new RunWording(run);
    headline = new Headline(analysis);
    shown = headline.notable(MAX_QUEUES);
  }

  public String page() {
    String source = parametric.source().text();
    Map<String, String> parts =
        new HashMap<>(
            Map.of(
                "title",
                Text.markup(analysis.model().name()),
                "headline",
                Text.markup(finding(analysis)),
                "lead",
                paragraph(AccuracyWording.of(analysis))
                    + paragraph(headline.asides())
                    + paragraph(analysis.model().description()),
                "measures",
                measures(),
                "structure",
                structure(),
                "approximate",
                approximate(),
                "source",
                "<pre>"
                    + Text.markup(new Reproduction(analysis, parametric, request).command())
                    + "</pre><pre>"
                    + Text.markup(
                        source.length() > MAX_SOURCE
                            ? source.substring(0, MAX_SOURCE) + "\n# (cut short here)"
                            : source)
                    + "</pre>",
                "data",
                new PageData(analysis, shown).json(out -> {}),
                "style",
                Resources.text(UPLOT + "uPlot.min.css") + resource("report.css"),
                "script",
                script()));
    parts.put("parameters", parameters());
    return SLOT.matcher(resource("report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group(1))));
  }

  private static String resource(String name) {
    return Resources.text("/org/sluice/web/" + name);
  }

  /** The page's modules as one, so that it needs no other file. */
  private static String script() {
    return Resources.text(UPLOT + "uPlot.iife.min.js")
        + Stream.of("dom.js", "panels.js", "chart.js", "charts.js", "report.js")
            .map(name -> resource(name).replaceAll("(?m)^import .*$", ""))
            .collect(Collectors.joining());
  }

  /** The headline, after any doubt about it. */
  static String finding(Analysis analysis) {
    Accuracy accuracy = analysis.best().overall();
    String doubt = accuracy.checked() ? "Roughly: " : "Unchecked: ";
    return (AccuracyWording.doubtful(accuracy.about(analysis.model())) ? doubt : "")
        + new Headline(analysis).text();
  }

  private String parameters() {
    Map<String, Double> values = analysis.model().parameters();
    int more = values.size() - MAX_PARAMETERS;
    return Stream.concat(
            values.entrySet().stream()
                .limit(MAX_PARAMETERS)
                .map(own -> own.getKey() + " = " + Words.number(own.getValue(), 8)),
            Stream.of(
                more > 0 ? "and " + Words.count(more) + " more" : "",
                "until " + Units.of(analysis.model()).brief(analysis.problem().until())))
        .filter(text -> !text.isEmpty())
        .map(text -> "<li>" + Text.markup(text) + "</li>")
        .collect(Collectors.joining());
  }

  static String paragraph(String text) {
    return text.isBlank() ? "" : "<p>" + Text.markup(text) + "</p>\n";
  }

  static String table(String caption, List<List<String>> rows) {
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
    return new LoopWording(analysis)
            .tables().stream().map(rows -> table("", rows)).collect(Collectors.joining())
        + WaitWording.of(analysis).map(this::waits).orElse("")
        + (shown.length < analysis.size()
            ? paragraph(
                "These are the "
                    + shown.length
                    + " most notable of "
                    + Words.count(analysis.size())
                    + " queues; summary.json has all.")
            : "")
        + findings.tabulated().stream()
            .map(solution -> table(findings.standing(solution), findings.measures(solution, shown)))
            .collect(Collectors.joining())
        + (findings.anyCutOff(shown)
            ? paragraph("* After the run ends, under its last rates.")
            : "")
        + (findings.cycles(shown).size() > 1 ? table("Cycles", findings.cycles(shown)) : "")
        + (RunWording.operational(analysis)
            ? table(
                "Totals over the run, by " + analysis.best().method().word(),
                findings.totals(shown))
            : "");
  }

  private String waits(WaitWording waits) {
    return (waits.journeyTable().size() > 1 ? table("Journeys", waits.journeyTable()) : "")
        + table("Waits", waits.queues(shown))
        + waits.tabulated(PageData.FIRST_SHOWN).stream()
            .map(
                queue ->
                    table(
                        queue.name() + ", by interval",
                        WaitWording.intervals(queue.met().periods(), Units.of(analysis.model()))))
            .collect(Collectors.joining());
  }

  private String structure() {
    if (!run.hasStructure()) {
      return paragraph("This model has no fluid equilibrium, so there are no signs to show.");
    }
    Monotonicity structure = run.structure().orElse(null);
    if (structure == null) {
      return paragraph("The signs take long to prove here; `sluice structure` gives them.");
    }
    List<List<String>> verdicts = new ArrayList<>(List.of(List.of("property", "verdict")));
    verdicts.addAll(new StructureText(structure).verdicts());
    return paragraph(new StructureText(structure).guarantee())
        + (structure.cooperative().faults().isEmpty()
            ? ""
            : paragraph(
                "Edges at fault: "
                    + StructureText.faults(analysis.model(), structure.cooperative())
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
                TraceText.sentences(analysis.model()).stream(),
                warnings.stream())
            .flatMap(lines -> lines)
            .map(line -> "<li>" + Text.markup(line) + "</li>")
            .collect(Collectors.joining("\n", "<ul>", "</ul>"))
        + (analysis.results().size() > 1 ? table("", findings.distances()) : "");
  }
}
