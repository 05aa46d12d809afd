package org.sluice.internal.report.text;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;

/** Which methods take a model, for a person. */
public record CheckText(Compiled compiled, Map<MethodId, Fault> refusals) {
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
                method -> String.format(Locale.ROOT, "  %-12s%s\n", method.word(), verdict(method)))
            .collect(Collectors.joining());
  }

  private String verdict(MethodId method) {
    return reason(method)
        .map(
            why ->
                "no: "
                    + (refusals.get(method) instanceof MethodFault.Unsupported
                        ? "it does not support "
                        : "")
                    + why)
        .orElse("yes");
  }

  /** The feature that the method does not support, or else why it would be refused. */
  public Optional<String> reason(MethodId method) {
    return Optional.ofNullable(refusals.get(method))
        .map(
            fault ->
                fault instanceof MethodFault.Unsupported unsupported
                    ? BasisWording.of(unsupported.what())
                    : FaultWording.cause(fault));
  }
}
