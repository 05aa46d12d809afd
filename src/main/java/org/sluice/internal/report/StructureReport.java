package org.sluice.internal.report;

import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.SignGraph;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.structure.Edge;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.structure.Sign;
import org.sluice.internal.structure.Verdict;
import org.sluice.internal.util.Words;

/** The signs of a network, and what they guarantee. */
public record StructureReport(Monotonicity structure, List<String> warnings) implements Report {
  private static final int MOST_LISTED = 8;

  public static String faults(Model model, Verdict verdict) {
    return Words.list(
        new AbstractList<String>() {
          @Override
          public int size() {
            return verdict.faults().size();
          }

          @Override
          public String get(int k) {
            Edge edge = verdict.faults().get(k);
            return model.queue(edge.from()).name()
                + " -> "
                + model.queue(edge.to()).name()
                + " ("
                + (edge.sign() == Sign.NEGATIVE ? "negative" : edge.sign().word())
                + (edge.delayed() ? ", delayed)" : ")");
          }
        },
        MOST_LISTED);
  }

  private String flip(Verdict verdict) {
    Model model = structure.model();
    int[] flipped = verdict.flipped();
    int[] witness = verdict.witness();
    return Text.verdict(verdict.afterFlip())
        + (flipped != null && flipped.length > 0
            ? ", counting downwards " + Words.list(model.names(flipped), MOST_LISTED)
            : witness == null
                ? ""
                : ", because of the "
                    + (verdict.faults().stream().anyMatch(edge -> edge.sign() == Sign.MIXED)
                        ? "mixed edge "
                        : "loop ")
                    + Words.list(model.names(witness), MOST_LISTED));
  }

  public List<List<String>> verdicts() {
    return List.of(
        List.of("cooperative", Text.verdict(structure.cooperative().holds())),
        List.of("competitive", Text.verdict(structure.competitive().holds())),
        List.of("cooperative after a flip", flip(structure.cooperative())),
        List.of("competitive after a flip", flip(structure.competitive())),
        List.of("irreducible", Text.verdict(structure.irreducible())),
        List.of("non-expansive", Text.verdict(structure.signs().nonExpansive())),
        List.of("globally stable", Text.verdict(structure.globallyStable())));
  }

  @Override
  public String text() {
    Model model = structure.model();
    Map<Sign, Long> counts =
        structure.signs().edges().stream()
            .collect(Collectors.groupingBy(Edge::sign, TreeMap::new, Collectors.counting()));
    List<String> slowest =
        structure.spectrum().eigenvalues().stream()
            .filter(value -> value[1] >= 0)
            .limit(4)
            .map(
                value ->
                    Words.number(value[0])
                        + (value[1] > 0 ? " +/- " + Words.number(value[1]) + "i" : ""))
            .toList();
    return Text.wrap(model.name() + ": structure")
        + "\n"
        + Text.wrap(structure.guarantee())
        + (structure.cooperative().faults().isEmpty()
            ? ""
            : Text.wrap("Edges at fault: " + faults(model, structure.cooperative()) + "."))
        + "\n"
        + verdicts().stream()
            .map(row -> String.format(Locale.ROOT, "  %-26s%s\n", row.get(0), row.get(1)))
            .collect(Collectors.joining())
        + "\n"
        + Text.wrap(
            "Edges: "
                + (counts.isEmpty()
                    ? "none"
                    : counts.entrySet().stream()
                        .map(
                            count ->
                                Words.count((double) count.getValue())
                                    + " "
                                    + count.getKey().name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.joining(", ")))
                + ".")
        + (slowest.isEmpty()
            ? ""
            : Text.wrap(
                "Slowest eigenvalues at the equilibrium: " + String.join(", ", slowest) + "."));
  }

  @Override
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
    out.put("guarantee", structure.guarantee());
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
                              out.put("from", model.queue(edge.from()).name());
                              out.put("to", model.queue(edge.to()).name());
                              out.put("sign", edge.sign().word());
                              if (edge.delayed()) {
                                out.put("delay", model.queue(edge.from()).deadline());
                              }
                            })));
    out.put("eigenvalues", structure.spectrum().eigenvalues());
  }

  @Override
  public void files(Output out) {
    SignGraph graph = new SignGraph(structure);
    out.text("structure.svg", writer -> writer.write(graph.svg()));
    out.text("structure.dot", graph::dot);
  }
}
