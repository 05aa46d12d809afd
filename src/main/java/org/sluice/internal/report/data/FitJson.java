package org.sluice.internal.report.data;

import java.util.stream.IntStream;
import org.sluice.internal.study.fit.Calibration;

/** Fitted parameters, as JSON. */
public record FitJson(Calibration fit) {

  public void json(Json out) {
    out.object(
        "parameters",
        () ->
            IntStream.range(0, fit.free().size())
                .forEach(
                    p ->
                        out.object(
                            fit.free().get(p),
                            () -> {
                              out.put("value", fit.values()[p]);
                              out.put("standard_error", fit.errors()[p]);
                            })));
    out.accuracy(fit.accuracy());
    out.put("rms", fit.rms());
    out.put("observations", fit.observations());
    out.put("method", fit.fitted().best().method().word());
  }
}
