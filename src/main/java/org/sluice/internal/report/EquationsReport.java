package org.sluice.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.EquationsPython;
import org.sluice.internal.report.text.EquationsText;
import org.sluice.internal.report.text.Notation;
import org.sluice.internal.study.symbolic.Equations;
import org.sluice.internal.util.Words;

/** The fluid equations in one format. */
public record EquationsReport(Equations equations, Notation.Format format, List<String> warnings)
    implements Report {
  @Override
  public String text() {
    return format == Notation.Format.PYTHON
        ? new EquationsPython(equations).text()
        : new EquationsText(equations, format).text();
  }

  @Override
  public Notes notes() {
    return new Notes(null, warnings);
  }

  /** Notes become comments, so that what is printed can be compiled or run as it is. */
  @Override
  public String summary() {
    if (format == Notation.Format.TEXT) {
      return Report.super.summary();
    }
    String mark = format == Notation.Format.LATEX ? "% Note: " : "# Note: ";
    return warnings.stream()
        .map(note -> mark + Words.printable(note) + ".\n")
        .collect(Collectors.joining("", text(), ""));
  }

  @Override
  public void json(Json out) {
    out.put("format", format.name().toLowerCase(Locale.ROOT));
    out.put("equations", text());
  }

  public static String file(Notation.Format format) {
    return switch (format) {
      case TEXT -> "equations.txt";
      case LATEX -> "equations.tex";
      case PYTHON -> "equations.py";
    };
  }

  @Override
  public void files(Output out) {
    out.text(file(format), writer -> writer.write(text()));
  }
}
