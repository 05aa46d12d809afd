package org.sluice.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.BasisWording;
import org.sluice.internal.report.text.Text;

/** A valid model, and which methods support it. */
public record CheckReport(Compiled compiled) implements Report {
  @Override
  public List<String> warnings() {
    return compiled.model().warnings();
  }

  @Override
  public String text() {
    Model model = compiled.model();
    return Text.wrap(
            model.name()
                + " is valid: "
                + Text.count(model.size(), "queue")
                + ", "
                + Text.count(model.signals().size(), "signal")
                + ", "
                + Text.count(model.parameters().size(), "parameter")
                + ".")
        + "\n"
        + Stream.of(MethodId.values())
            .map(
                method ->
                    String.format(
                        Locale.ROOT,
                        "  %-12s%s\n",
                        method.word(),
                        Solvers.of(method)
                            .refusal(compiled)
                            .map(BasisWording::of)
                            .map(what -> "no: it does not support " + what)
                            .orElse("yes")))
            .collect(Collectors.joining());
  }

  @Override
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
