package org.sluice.internal.report.text;

import java.util.AbstractList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sluice.internal.model.Model;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.structure.Edge;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.structure.Sign;
import org.sluice.internal.structure.Verdict;
import org.sluice.internal.util.Words;

/** The signs of a network and what they guarantee, for a person. */
public record StructureText(Monotonicity structure) {
  private static final int MAX_LISTED = 8;

  public String text() {
    Model model = structure.model();
    Map<Sign, Long> counts =
        structure.signs().edges().stream()
            .collect(Collectors.groupingBy(Edge::sign, TreeMap::new, Collectors.counting()));
    Linearisation local = structure.local();
    return Text.wrap(model.name() + ": structure")
        + "\n"
        + Text.wrap(guarantee())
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
        + (local == null
            ? ""
            : new LinearisationText(local, structure.stability() == Monotonicity.Stability.DRIVEN)
                .text());
  }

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
            return model.node(edge.from())
                + " -> "
                + model.node(edge.to())
                + " ("
                + (edge.sign() == Sign.NEGATIVE ? "negative" : edge.sign().word())
                + (edge.delayed() ? ", delayed)" : ")");
          }
        },
        MAX_LISTED);
  }

  private String flip(Verdict verdict) {
    Model model = structure.model();
    int[] flipped = verdict.flipped();
    int[] witness = verdict.witness();
    String answer = Text.verdict(verdict.afterFlip());
    if (flipped != null && flipped.length > 0) {
      return answer + ", counting downwards " + Words.list(model.names(flipped), MAX_LISTED);
    }
    String cause =
        verdict.faults().stream().anyMatch(edge -> edge.sign() == Sign.MIXED)
            ? "mixed edge "
            : "loop ";
    return witness == null
        ? answer
        : answer + ", because of the " + cause + Words.list(model.names(witness), MAX_LISTED);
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

  /** What the verdicts guarantee, in two sentences. */
  public String guarantee() {
    return order(
            structure.cooperative(),
            structure.stability() == Monotonicity.Stability.DRIVEN
                ? "."
                : ", and no oscillation can attract.")
        + " "
        + switch (structure.stability()) {
          case NO_EQUILIBRIUM ->
              unstable(structure.regime())
                  + switch (structure.randomRegime()) {
                    case EQUILIBRIUM ->
                        " That is so of the fluid model only: the random network is stable.";
                    case UNKNOWN -> " Whether that is so of the random network is not known.";
                    default -> "";
                  };
          case DRIVEN ->
              "Its rates keep changing, so no one steady state is promised"
                  + (Boolean.TRUE.equals(structure.signs().nonExpansive())
                      ? ", only that two trajectories never move apart in summed distance."
                      : ".");
          case CONSERVES ->
              "It conserves customers, so where it ends depends on how many it starts with.";
          case REPELS -> "Its equilibrium repels: an eigenvalue there has a positive real part.";
          case GLOBAL ->
              "Every start leads to the one steady state, because two trajectories never move apart"
                  + " in summed distance and the equilibrium attracts those near it.";
          case LOCAL ->
              "Starts near the equilibrium return to it; that all starts do is not proved.";
          case OPEN -> "That every start leads to one steady state is not proved.";
        };
  }

  private static String order(Verdict cooperative, String ending) {
    if (Boolean.TRUE.equals(cooperative.holds())) {
      return "The fluid model is cooperative: more work in one queue never means less in another,"
          + " so a start with more work everywhere keeps more work everywhere"
          + ending;
    }
    if (Boolean.TRUE.equals(cooperative.afterFlip())) {
      return "The fluid model is cooperative once some queues are counted downwards: starts ordered"
          + " that way stay ordered"
          + ending;
    }
    return cooperative.holds() == null
        ? "The signs do not prove that ordered starts stay ordered."
        : "The fluid model is not cooperative: more work in one queue can mean less in another, so"
            + " it may overshoot and swing.";
  }

  private static String unstable(Steady.Regime regime) {
    return switch (regime) {
      case CYCLE -> "It does not settle: it runs in a cycle.";
      case FROZEN ->
          "It does not settle in the ordinary way: a queue freezes, with the same customers going"
              + " round for good.";
      case COEXISTING ->
          "Where it ends depends on where it starts: more than one outcome exists at the same"
              + " rates.";
      case SATURATED ->
          "It has no steady state, because a queue saturates and grows without bound.";
      default -> "It had not settled when the search for its long-run behaviour ended.";
    };
  }
}
