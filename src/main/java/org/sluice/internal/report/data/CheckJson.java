package org.sluice.internal.report.data;

import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.text.CheckText;

/** Which methods take a model, as JSON. */
public record CheckJson(CheckText check) {
  public void json(Json out) {
    Model model = check.compiled().model();
    out.put("valid", true);
    out.put("name", model.name());
    out.put("queues", model.size());
    out.put("parameters", model.parameters());
    out.object(
        "methods",
        () ->
            Stream.of(MethodId.values())
                .forEach(
                    method ->
                        out.object(
                            method.word(),
                            () -> {
                              out.put("supported", check.reason(method).isEmpty());
                              out.put("reason", check.reason(method).orElse(null));
                            })));
  }
}
