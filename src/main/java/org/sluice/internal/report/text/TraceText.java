package org.sluice.internal.report.text;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.ReaderNotes;
import org.sluice.internal.util.Words;

/** How each of a model's traces was read, in one sentence each. */
public final class TraceText {
  private static final int MAX_TRACES = 10;

  private TraceText() {}

  public static List<String> sentences(Model model) {
    Units units = Units.of(model);
    return model.notes().traces().stream().map(trace -> sentence(trace, units)).toList();
  }

  /** Empty if the model has no traces. */
  public static String paragraph(Model model) {
    List<String> sentences = sentences(model);
    return sentences.stream()
            .limit(MAX_TRACES)
            .map(sentence -> Words.printable(sentence) + "\n")
            .collect(Collectors.joining("", sentences.isEmpty() ? "" : "\n", ""))
        + Text.more(sentences.size() - MAX_TRACES, "--json gives every trace");
  }

  public static List<Map<String, Object>> fields(Model model) {
    return model.notes().traces().stream()
        .<Map<String, Object>>map(
            trace ->
                new TreeMap<>(
                    Map.of(
                        "file", trace.file(),
                        "column", trace.column(),
                        "read_as", trace.unit(),
                        "from", trace.from(),
                        "to", trace.to(),
                        "total", trace.total())))
        .toList();
  }

  private static String sentence(ReaderNotes.TraceReading trace, Units units) {
    return "Read "
        + Words.quote(trace.column())
        + " in "
        + Words.printable(trace.file())
        + " as "
        + trace.unit()
        + ", from "
        + (units.clock() == null ? units.brief(trace.from()) : units.clock().dated(trace.from()))
        + " to "
        + units.brief(trace.to())
        + ": "
        + (trace.total() < 100
            ? Words.number(trace.total(), 3)
            : Words.count(Math.rint(trace.total())))
        + (trace.flow()
            ? ""
            : " server-" + (units.time().isEmpty() ? "units of time" : units.time()))
        + " in all.";
  }
}
