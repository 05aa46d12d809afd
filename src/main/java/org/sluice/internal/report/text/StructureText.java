package org.sluice.internal.report.text;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
    Map<Sign, Long> signs = new TreeMap<>();
    structure.signs().edges().forEach(edge -> signs.merge(edge.sign(), 1L, Long::sum));
    String faults = faults(model, structure.cooperative());
    StringBuilder text = new StringBuilder(Text.title(model.name() + ": structure"));
    text.append(Text.wrap(guarantee()))
        .append(faults.isEmpty() ? "\n" : Text.title("Edges at fault: " + faults + "."));
    verdicts().forEach(row -> text.append("  %-26s%s\n".formatted(row.get(0), row.get(1))));
    text.append("\n" + Text.wrap("Edges: " + (signs.isEmpty() ? "none" : Text.tally(signs)) + "."));
    Linearisation local = structure.local();
    boolean driven = structure.stability() == Monotonicity.Stability.DRIVEN;
    return text + (local == null ? "" : new LinearisationText(local, driven).text());
  }

  /** The first few edges that break a verdict; empty if none does. */
  public static String faults(Model model, Verdict verdict) {
    int more = verdict.faults().size() - MAX_LISTED;
    List<String> first =
        verdict.faults().stream().limit(MAX_LISTED).map(edge -> edge(model, edge)).toList();
    return Words.list(first, MAX_LISTED) + (more > 0 ? " and " + Words.count(more) + " more" : "");
  }

  private static String edge(Model model, Edge edge) {
    String sign = edge.sign() == Sign.NEGATIVE ? "negative" : edge.sign().word();
    return "%s -> %s (%s%s)"
        .formatted(
            model.node(edge.from()),
            model.node(edge.to()),
            sign,
            edge.delayed() ? ", delayed" : "");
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
    boolean driven = structure.stability() == Monotonicity.Stability.DRIVEN;
    return order(structure.cooperative(), driven ? ". " : ", and no oscillation can attract. ")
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
        ? "The signs do not prove that ordered starts stay ordered. "
        : "The fluid model is not cooperative: more work in one queue can mean less in another, so"
            + " it may overshoot and oscillate. ";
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
