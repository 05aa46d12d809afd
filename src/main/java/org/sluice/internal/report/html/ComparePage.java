package org.sluice.internal.report.html;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import org.sluice.internal.report.chart.CompareChart;
import org.sluice.internal.report.text.CompareText;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.study.compare.SideBySide;

/** A comparison as one page with no script, for a reader who knows nothing of the methods. */
public record ComparePage(SideBySide compared, List<String> warnings) {
  public String page() {
    return Html.page("compare.html", this::part);
  }

  private Html part(String slot) {
    CompareText text = new CompareText(compared);
    Html html = new Html();
    switch (slot) {
      case "title" -> html.text(text.title());
      case "style" -> html.markup(Html.resource("report.css"));
      case "headline" -> html.text(text.headline());
      case "chart" -> html.markup(chart());
      case "baseline" -> html.text(compared.baseline());
      case "table" -> html.table("", text.table());
      case "scenarios" ->
          compared
              .runs()
              .forEach((name, run) -> html.element("h3", name).paragraph(new Headline(run).text()));
      case "accuracy" -> {
        html.paragraph(text.accuracy());
        warnings.forEach(note -> html.paragraph("Note: " + note + "."));
      }
      default -> throw new IllegalArgumentException(slot);
    }
    return html;
  }

  /** Java cannot draw without a font, and the page then has only its table. */
  private String chart() {
    try {
      byte[] svg = new CompareChart(compared).figure().svg().getBytes(StandardCharsets.UTF_8);
      return "<img style=\"max-width: 100%\" alt=\"A curve over time for each scenario; the table"
          + " below has their numbers\" src=\"data:image/svg+xml;base64,"
          + Base64.getEncoder().encodeToString(svg)
          + "\">";
    } catch (LinkageError | InternalError | java.awt.AWTError | RuntimeException noFont) {
      return "";
    }
  }
}
