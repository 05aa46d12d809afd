package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sluice.internal.learn.Predicted;
import org.sluice.internal.util.Words;

/** Predictions and their errors, for a person. */
public record LearningText(Predicted result) {

  public String text() {
    List<List<String>> errors =
        new ArrayList<>(
            List.of(
                List.of(
                    "",
                    "rows",
                    "mean relative error",
                    "in 90% of rows at most",
                    "root-mean-square error")));
    for (Predicted.Part part : Predicted.Part.values()) {
      if (!Double.isNaN(result.rms(part))) {
        errors.add(
            List.of(
                part == Predicted.Part.TRAINING ? "trained on" : "judged on",
                Words.count((double) result.rows(part).count()),
                Text.cell(result.relativeError(part)),
                Text.cell(result.relativeErrorOfMost(part)),
                Text.cell(result.rms(part))));
      }
    }
    List<List<String>> first =
        new ArrayList<>(
            List.of(Stream.concat(Stream.of("row"), result.outputs().stream().limit(8)).toList()));
    for (int row = 0; row < Math.min(20, result.predicted().length); row++) {
      first.add(
          Stream.concat(
                  Stream.of(Integer.toString(row + 1)),
                  DoubleStream.of(result.predicted()[row]).limit(8).mapToObj(Text::cell))
              .toList());
    }
    return Text.wrap(
            (result.trained() > 0 ? "Trained a G-network for " : "Predicted ")
                + Text.count(result.outputs().size(), "output")
                + ".")
        + (result.trained() > 0
            ? ""
            : "\n"
                + Text.table(first)
                + Text.more(result.predicted().length - 20, "--out or --json gives every row"))
        + (errors.size() > 1 ? "\n" + Text.table(errors) : "");
  }
}
