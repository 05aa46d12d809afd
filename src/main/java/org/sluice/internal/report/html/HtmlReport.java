package org.sluice.internal.report.html;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.report.chart.SignGraph;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.report.text.LoopWording;
import org.sluice.internal.report.text.RunWording;
import org.sluice.internal.report.text.StructureText;
import org.sluice.internal.report.text.TraceText;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.report.text.WaitWording;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.util.Resources;
import org.sluice.internal.util.Words;

/** A run as one page that needs nothing else. */
public record HtmlReport(
    RunResult run, ParametricModel parametric, Request request, List<String> warnings) {
  private static final int MAX_QUEUES = 24;
  private static final int MAX_PARAMETERS = 40;
  private static final int MAX_SOURCE = 200_000;
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  public String page() {
    int[] shown = new Headline(run.analysis()).notable(MAX_QUEUES);
    return Html.page("report.html", slot -> part(slot, shown));
  }

  private Html part(String slot, int[] shown) {
    Analysis analysis = run.analysis();
    Html html = new Html();
    return switch (slot) {
      case "title" -> html.text(analysis.model().name());
      case "headline" -> html.text(finding(analysis));
      case "parameters" -> parameters(html);
      case "lead" ->
          html.paragraph(AccuracyWording.of(analysis))
              .paragraph(new Headline(analysis).asides())
              .paragraph(analysis.model().description());
      case "measures" -> measures(html, shown);
      case "approximate" -> approximate(html);
      case "structure" -> structure(html);
      case "command" -> html.text(new Reproduction(analysis, parametric, request).command());
      case "source" -> html.text(source());
      case "data" -> html.markup(new PageData(analysis, shown).json(out -> {}));
      case "style" ->
          html.markup(Resources.text(UPLOT + "uPlot.min.css") + Html.resource("report.css"));
      case "script" -> html.markup(script());
      default -> throw new IllegalArgumentException(slot);
    };
  }

  /** The page's modules as one, so that it needs no other file. */
  private static String script() {
    return Resources.text(UPLOT + "uPlot.iife.min.js")
        + Stream.of("dom.js", "panels.js", "chart.js", "charts.js", "report.js")
            .map(name -> Html.resource(name).replaceAll("(?m)^import .*$", ""))
            .collect(Collectors.joining());
  }

  private String source() {
    String text = parametric.source().text();
    return text.length() > MAX_SOURCE
        ? text.substring(0, MAX_SOURCE) + "\n# (cut short here)"
        : text;
  }

  /** The headline, after any doubt about it. */
  static String finding(Analysis analysis) {
    Accuracy accuracy = analysis.best().overall();
    String doubt = accuracy.checked() ? "Roughly: " : "Unchecked: ";
    return (AccuracyWording.doubtful(accuracy.about(analysis.model())) ? doubt : "")
        + new Headline(analysis).text();
  }

  private Html parameters(Html html) {
    Model model = run.analysis().model();
    model.parameters().entrySet().stream()
        .limit(MAX_PARAMETERS)
        .forEach(own -> html.element("li", own.getKey() + " = " + Words.number(own.getValue(), 8)));
    int more = model.parameters().size() - MAX_PARAMETERS;
    return html.element("li", more > 0 ? "and " + Words.count(more) + " more" : "")
        .element("li", "until " + Units.of(model).brief(run.analysis().problem().until()));
  }

  private Html measures(Html html, int[] shown) {
    Analysis analysis = run.analysis();
    RunWording wording = new RunWording(run);
    new LoopWording(analysis).tables().forEach(rows -> html.table("", rows));
    WaitWording.of(analysis).ifPresent(waits -> waits(html, waits, shown));
    if (shown.length < analysis.size()) {
      String some = shown.length + " most notable of " + Words.count(analysis.size());
      html.paragraph("These are the " + some + " queues; summary.json has all.");
    }
    wording
        .tabulated()
        .forEach(own -> html.table(wording.standing(own), wording.measures(own, shown)));
    if (wording.anyCutOff(shown)) {
      html.paragraph("* After the run ends, under its last rates.");
    }
    html.table("Cycles", wording.cycles(shown));
    if (RunWording.operational(analysis)) {
      html.table(
          "Totals over the run, by " + analysis.best().method().word(), wording.totals(shown));
    }
    return html;
  }

  private void waits(Html html, WaitWording waits, int[] shown) {
    html.table("Journeys", waits.journeyTable()).table("Waits", waits.queues(shown));
    Units units = Units.of(run.analysis().model());
    for (WaitWording.Subject queue : waits.tabulated(PageData.FIRST_SHOWN)) {
      html.table(
          queue.name() + ", by interval", WaitWording.intervals(queue.met().periods(), units));
    }
  }

  private Html structure(Html html) {
    Monotonicity structure = run.structure().orElse(null);
    if (structure == null) {
      return html.paragraph(
          run.hasStructure()
              ? "The signs take long to prove here; `sluice structure` gives them."
              : "This model has no fluid equilibrium, so there are no signs to show.");
    }
    html.paragraph(new StructureText(structure).guarantee());
    if (!structure.cooperative().faults().isEmpty()) {
      String edges = StructureText.faults(structure.model(), structure.cooperative());
      html.paragraph("Edges at fault: " + edges + ".");
    }
    List<List<String>> verdicts = new ArrayList<>(List.of(List.of("property", "verdict")));
    verdicts.addAll(new StructureText(structure).verdicts());
    return html.markup("<div class=\"pair\"><div>" + new SignGraph(structure).svg() + "</div>")
        .table("", verdicts)
        .markup("</div>");
  }

  private Html approximate(Html html) {
    RunWording wording = new RunWording(run);
    List<String> notes = new ArrayList<>();
    run.analysis().results().forEach(solution -> notes.add(wording.standing(solution)));
    notes.add(wording.longRun());
    notes.addAll(TraceText.sentences(run.analysis().model()));
    notes.addAll(warnings);
    html.markup("<ul>");
    notes.forEach(note -> html.element("li", note));
    html.markup("</ul>");
    return run.analysis().results().size() > 1 ? html.table("", wording.distances()) : html;
  }
}
