package org.sluice.internal.report.text;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;

/** Which methods take a model, for a person. */
public record CheckText(Compiled compiled) {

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
}
