package org.sluice.internal.report;

import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.TraceText;

/** One result, in each form that it can be given. */
public interface Report {
  /** For a person, without the warnings. */
  String text();

  /** Writes the fields of the JSON document, except the warnings. */
  void json(Json out);

  List<String> warnings();

  /** The model, where the result follows its traces. */
  default Optional<Model> traced() {
    return Optional.empty();
  }

  /** Adds its files, besides summary.json. */
  default void files(Output out) {}

  default String summary() {
    return text()
        + traced().map(TraceText::paragraph).orElse("")
        + warnings().stream()
            .distinct()
            .map(note -> Text.wrap("Note: " + note + "."))
            .collect(Collectors.joining("", warnings().isEmpty() ? "" : "\n", ""));
  }

  default void document(OutputStream stream) {
    Json.write(
        stream,
        out -> {
          json(out);
          traced().ifPresent(model -> out.put("traces", TraceText.fields(model)));
          out.put("warnings", warnings().stream().distinct().toList());
        });
  }
}
