package org.sluice.internal.structure;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadySolver;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/** What the signs of a network's Jacobian prove. A null verdict could not be proved either way. */
public record Monotonicity(
    Model model,
    Signs signs,
    Verdict cooperative,
    Verdict competitive,
    @Nullable Boolean irreducible,
    @Nullable Boolean globallyStable,
    Spectrum spectrum,
    String guarantee) {

  /**
   * {@code frozen} is the network at its end rates, and {@code rest} its fluid equilibrium there,
   * or null if its fluid switches and has no Jacobian to speak of.
   */
  public static Monotonicity of(
      Compiled compiled, double until, Compiled frozen, Steady steady, @Nullable Equilibrium rest) {
    Model model = compiled.model();
    Signs signs = Signs.of(compiled, until);
    Verdict cooperative = Verdict.of(model.size(), signs.edges(), Sign.NEGATIVE);
    boolean surely = connected(model.size(), signs.edges(), false);
    Boolean irreducible =
        surely ? Boolean.TRUE : connected(model.size(), signs.edges(), true) ? null : Boolean.FALSE;
    Spectrum spectrum = Spectrum.NONE;
    boolean dominated = false;
    if (rest != null) {
      Drift drift = new Drift(frozen.fluidCoupling());
      spectrum = Spectrum.of(new Jacobian(drift).at(rest.means()), i -> !rest.saturated(i));
      // Dominant columns, each with a path to a strictly dominant one, make the Jacobian stable.
      dominated = drift.allPlain() && steady.open();
    }
    double slowest =
        spectrum.resolved() && !spectrum.eigenvalues().isEmpty()
            ? spectrum.eigenvalues().get(0)[0] / Math.max(spectrum.scale(), 1e-300)
            : Double.NaN;
    boolean conserves = rest != null && SteadySolver.conserves(frozen, rest);
    boolean attracts = dominated || (!conserves && slowest < -1e-10);
    boolean unsettled = steady.regime() == Steady.Regime.UNSETTLED;
    boolean calm = Boolean.TRUE.equals(signs.nonExpansive());
    Boolean stable =
        ((!steady.stable() && !unsettled) || conserves || slowest > 1e-8)
            ? Boolean.FALSE
            : (calm && attracts) ? Boolean.TRUE : null;
    String why =
        !steady.stable()
            ? unstable(steady)
            : conserves
                ? "It conserves customers, so where it ends depends on how many it starts with."
                : slowest > 1e-8
                    ? "Its equilibrium repels: an eigenvalue there has a positive real part."
                    : calm && attracts
                        ? "Every start leads to the one steady state, because two trajectories"
                            + " never move apart in summed distance and the equilibrium attracts"
                            + " those near it."
                        : attracts
                            ? "Starts near the equilibrium return to it; that all starts do is not"
                                + " proved."
                            : "That every start leads to one steady state is not proved.";
    return new Monotonicity(
        model,
        signs,
        cooperative,
        Verdict.of(model.size(), signs.edges(), Sign.POSITIVE),
        irreducible,
        stable,
        spectrum,
        order(cooperative) + " " + why);
  }

  private static boolean connected(int size, List<Edge> edges, boolean withUnknown) {
    Ints from = new Ints();
    Ints to = new Ints();
    edges.stream()
        .filter(edge -> withUnknown || edge.sign() != Sign.UNKNOWN)
        .forEach(
            edge -> {
              from.add(edge.from());
              to.add(edge.to());
            });
    return Graph.of(size, from, to).components().size() == 1;
  }

  private static String order(Verdict cooperative) {
    if (Boolean.TRUE.equals(cooperative.holds())) {
      return "The fluid model is cooperative: no queue ever holds another back, so a start with"
          + " more work everywhere keeps more work everywhere, and no oscillation can"
          + " attract.";
    }
    if (Boolean.TRUE.equals(cooperative.afterFlip())) {
      return "The fluid model is cooperative once some queues are counted downwards: starts ordered"
          + " that way stay ordered, and no oscillation can attract.";
    }
    return cooperative.holds() == null
        ? "The signs do not prove that ordered starts stay ordered."
        : "The fluid model is not cooperative: more work in one queue can mean less in another, so"
            + " it may overshoot and swing.";
  }

  private static String unstable(Steady steady) {
    return switch (steady.regime()) {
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
