package org.sluice.internal.report.data;

import java.util.stream.Stream;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.text.BasisWording;

/** Which methods take a model, as JSON. */
public record CheckJson(Compiled compiled) {

  public void json(Json out) {
    out.put("valid", true);
    out.put("name", compiled.model().name());
    out.put("queues", compiled.model().size());
    out.put("parameters", compiled.model().parameters());
    out.object(
        "methods",
        () ->
            Stream.of(MethodId.values())
                .forEach(
                    method ->
                        out.object(
                            method.word(),
                            () -> {
                              out.put("supported", Solvers.supports(method, compiled));
                              out.put(
                                  "reason",
                                  Solvers.of(method)
                                      .refusal(compiled)
                                      .map(BasisWording::of)
                                      .orElse(null));
                            })));
  }
}
