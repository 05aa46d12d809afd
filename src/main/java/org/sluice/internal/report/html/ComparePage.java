package org.sluice.internal.report.html;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.sluice.internal.report.chart.CompareChart;
import org.sluice.internal.report.text.CompareText;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.compare.SideBySide;
import org.sluice.internal.util.Resources;

/** A comparison as one page with no script, for a reader who knows nothing of the methods. */
public record ComparePage(SideBySide compared, List<String> warnings) {
  public String page() {
    CompareText text = new CompareText(compared);
    return "<!DOCTYPE html>\n"
        + "<html lang=\"en\">\n"
        + "<head>\n"
        + "<meta charset=\"utf-8\">\n"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';"
        + " style-src 'unsafe-inline'; img-src data:\">\n"
        + "<title>"
        + Text.markup(text.title())
        + "</title>\n<style>"
        + Resources.text("/org/sluice/web/report.css")
        + "</style>\n</head>\n<body>\n<main>\n"
        + "<p id=\"finding\">"
        + Text.markup(text.headline())
        + "</p>\n<h1>"
        + Text.markup(text.title())
        + "</h1>\n"
        + chart()
        + "<h2>The numbers</h2>\n"
        + HtmlReport.paragraph(
            "Each is an average over many possible runs of events. In brackets is the difference"
                + " from "
                + compared.baseline()
                + ". A queue has settled once it stays within 5% of its usual length.")
        + HtmlReport.table("", text.table())
        + "<h2>What happens in each</h2>\n"
        + compared.runs().entrySet().stream()
            .map(
                run ->
                    "<h3>"
                        + Text.markup(run.getKey())
                        + "</h3>"
                        + HtmlReport.paragraph(new Headline(run.getValue()).text()))
            .collect(Collectors.joining())
        + "<h2>How sure this is</h2>\n"
        + HtmlReport.paragraph(text.accuracy())
        + warnings.stream()
            .map(note -> HtmlReport.paragraph("Note: " + note + "."))
            .collect(Collectors.joining())
        + "</main>\n</body>\n</html>\n";
  }

  /** Java cannot draw without a font, and the page then has only its table. */
  private String chart() {
    String svg;
    try {
      svg = new CompareChart(compared).figure().svg();
    } catch (LinkageError | InternalError | java.awt.AWTError | RuntimeException noFont) {
      return "";
    }
    return "<img style=\"max-width: 100%\" alt=\"A curve over time for each scenario; the table"
        + " below has their numbers\" src=\"data:image/svg+xml;base64,"
        + Base64.getEncoder().encodeToString(svg.getBytes(StandardCharsets.UTF_8))
        + "\">\n";
  }
}
