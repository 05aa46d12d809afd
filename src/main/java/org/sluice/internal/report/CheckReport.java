package org.sluice.internal.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.BasisWording;
import org.sluice.internal.report.text.FaultWording;
import org.sluice.internal.report.text.Text;

/** A valid model, and why each method that does not take it would refuse it. */
public record CheckReport(Model model, Map<MethodId, Fault> refusals) implements Report {
  @Override
  public Notes notes() {
    return new Notes(model, model.warnings());
  }

  /** The feature that the method does not support, or else why it would be refused. */
  public Optional<String> reason(MethodId method) {
    Fault fault = refusals.get(method);
    return fault instanceof MethodFault.Unsupported unsupported
        ? Optional.of(BasisWording.of(unsupported.what()))
        : Optional.ofNullable(fault).map(FaultWording::cause);
  }

  @Override
  public String text() {
    String parts =
        String.join(
            ", ",
            Text.count(model.size(), "queue"),
            Text.count(model.signals().size(), "signal"),
            Text.count(model.parameters().size(), "parameter"));
    StringBuilder text = new StringBuilder(Text.title(model.name() + " is valid: " + parts + "."));
    for (MethodId method : MethodId.values()) {
      String no =
          refusals.get(method) instanceof MethodFault.Unsupported
              ? "no: it does not support "
              : "no: ";
      text.append(
          "  %-12s%s\n".formatted(method.word(), reason(method).map(no::concat).orElse("yes")));
    }
    return text.toString();
  }

  @Override
  public void json(Json out) {
    out.put("valid", true);
    out.put("name", model.name());
    out.put("queues", model.size());
    out.put("parameters", model.parameters());
    out.objects(
        "methods",
        List.of(MethodId.values()),
        MethodId::word,
        method -> {
          out.put("supported", reason(method).isEmpty());
          out.put("reason", reason(method).orElse(null));
        });
  }
}
