package org.sluice.internal.report.data;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.StructureText;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.structure.Verdict;

/** The signs of a network and what they guarantee, as JSON. */
public record StructureJson(Monotonicity structure) {

  public void json(Json out) {
    Model model = structure.model();
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    verdicts.put("cooperative", structure.cooperative());
    verdicts.put("competitive", structure.competitive());
    verdicts.forEach((name, verdict) -> out.put(name, verdict.holds()));
    verdicts.forEach((name, verdict) -> out.put(name + "_after_flip", verdict.afterFlip()));
    out.object(
        "flipped",
        () ->
            verdicts.forEach(
                (name, verdict) ->
                    out.put(
                        name, verdict.flipped() == null ? null : model.names(verdict.flipped()))));
    out.object(
        "witness",
        () ->
            verdicts.forEach(
                (name, verdict) ->
                    out.put(
                        name, verdict.witness() == null ? null : model.names(verdict.witness()))));
    out.put("irreducible", structure.irreducible());
    out.put("non_expansive", structure.signs().nonExpansive());
    out.put("globally_stable", structure.globallyStable());
    out.put("guarantee", new StructureText(structure).guarantee());
    out.array(
        "edges",
        () ->
            structure
                .signs()
                .edges()
                .forEach(
                    edge ->
                        out.object(
                            () -> {
                              out.put("from", model.node(edge.from()));
                              out.put("to", model.node(edge.to()));
                              out.put("sign", edge.sign().word());
                              if (edge.delayed()) {
                                out.put("delay", edge.delay(model));
                              }
                            })));
    out.put("eigenvalues", structure.spectrum().eigenvalues());
    Linearisation local = structure.local();
    if (local != null) {
      out.object(
          "at",
          () ->
              IntStream.range(0, model.nodes())
                  .forEach(node -> out.put(model.node(node), local.shown(node))));
      out.array(
          "jacobian",
          () ->
              local
                  .matrix()
                  .forEach(
                      (i, j, value) ->
                          out.object(
                              () -> {
                                out.put("from", model.node(j));
                                out.put("to", model.node(i));
                                out.put("value", value + 0.0);
                              })));
    }
  }
}
