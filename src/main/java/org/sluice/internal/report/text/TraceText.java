package org.sluice.internal.report.text;

import java.util.List;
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

  private static String sentence(ReaderNotes.TraceReading trace, Units units) {
    String from =
        units.clock() == null ? units.brief(trace.from()) : units.clock().dated(trace.from());
    String total =
        trace.total() < 100
            ? Words.number(trace.total(), 3)
            : Words.count(Math.rint(trace.total()));
    String unit = " server-" + (units.time().isEmpty() ? "units of time" : units.time());
    return "Read %s in %s as %s, "
            .formatted(Words.quote(trace.column()), Words.printable(trace.file()), trace.unit())
        + "from %s to %s: %s%s in all."
            .formatted(from, units.brief(trace.to()), total, trace.flow() ? "" : unit);
  }
}
