package org.sluice.internal.report.data;

import java.util.stream.IntStream;
import org.sluice.internal.learn.Predicted;

/** Predictions and their errors, as JSON. */
public record LearningJson(Predicted result) {

  public void json(Json out) {
    for (Predicted.Part part : Predicted.Part.values()) {
      out.object(
          part == Predicted.Part.TRAINING ? "training" : "test",
          () -> {
            out.put("rows", result.rows(part).count());
            out.put("mean_relative_error", result.relativeError(part));
            out.put("rms", result.rms(part));
            out.put("relative_error_p90", result.relativeErrorOfMost(part));
            out.put("relative_errors", result.relativeErrors(part));
          });
    }
    if (result.trained() == 0) {
      out.object(
          "predictions",
          () ->
              IntStream.range(0, result.outputs().size())
                  .forEach(
                      k ->
                          out.put(
                              result.outputs().get(k), Predicted.column(result.predicted(), k))));
    }
  }
}
