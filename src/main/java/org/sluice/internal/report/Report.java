package org.sluice.internal.report;

import java.io.OutputStream;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.ReaderNotes;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.TraceText;

/** One result, in each form that it can be given. */
public interface Report {
  /**
   * What follows a result: its warnings, and how the model's traces were read.
   *
   * @param traced the model, if the result follows its traces
   */
  record Notes(@Nullable Model traced, List<String> warnings) {
    public Notes {
      warnings = warnings.stream().distinct().toList();
    }

    static Notes of(@Nullable Model traced, List<Finding> findings) {
      return new Notes(traced, FindingWording.all(findings));
    }
  }

  /** For a person, without the notes. */
  String text();

  /** Writes the fields of the JSON document, except the notes. */
  void json(Json out);

  Notes notes();

  /** Adds its files, besides summary.json. */
  default void files(Output out) {}

  default String summary() {
    Notes notes = notes();
    return text()
        + (notes.traced == null ? "" : TraceText.paragraph(notes.traced))
        + notes.warnings.stream()
            .map(note -> Text.wrap("Note: " + note + "."))
            .collect(Collectors.joining("", notes.warnings.isEmpty() ? "" : "\n", ""));
  }

  default void document(OutputStream stream) {
    Notes notes = notes();
    Json.write(
        stream,
        out -> {
          json(out);
          if (notes.traced != null) {
            out.array("traces", notes.traced.notes().traces(), trace -> trace(out, trace));
          }
          out.put("warnings", notes.warnings);
        });
  }

  private static void trace(Json out, ReaderNotes.TraceReading trace) {
    out.put("column", trace.column());
    out.put("file", trace.file());
    out.put("from", trace.from());
    out.put("read_as", trace.unit());
    out.put("to", trace.to());
    out.put("total", trace.total());
  }
}
