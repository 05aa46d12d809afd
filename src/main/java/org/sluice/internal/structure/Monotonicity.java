package org.sluice.internal.structure;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Model;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadySolver;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/** What the signs of a network's Jacobian prove. A null verdict could not be proved either way. */
public record Monotonicity(
    Model model,
    Signs signs,
    Verdict cooperative,
    Verdict competitive,
    @Nullable Boolean irreducible,
    Stability stability,
    Steady.Regime regime,
    Steady.Regime randomRegime,
    @Nullable Linearisation local) {
  /** Eigenvalues nearer 0 than these fractions of the Jacobian's size decide nothing. */
  private static final double CLEARLY_NEGATIVE = 1e-10;

  private static final double CLEARLY_POSITIVE = 1e-8;

  /** What is known of where the fluid ends up. */
  public enum Stability {
    /** It does not come to one equilibrium; the regime says what it does. */
    NO_EQUILIBRIUM,
    /** Its rates never stop changing. */
    DRIVEN,
    CONSERVES,
    REPELS,
    GLOBAL,
    LOCAL,
    OPEN
  }

  /** The names of the verdicts, in the order of {@link #verdicts}. */
  public static final List<String> VERDICTS =
      List.of(
          "cooperative",
          "competitive",
          "cooperative_after_flip",
          "competitive_after_flip",
          "irreducible",
          "non_expansive",
          "globally_stable");

  public List<@Nullable Boolean> verdicts() {
    return Arrays.asList(
        cooperative.holds(),
        competitive.holds(),
        cooperative.afterFlip(),
        competitive.afterFlip(),
        irreducible,
        signs.nonExpansive(),
        globallyStable());
  }

  /** As one of a study's many models; nothing is known of one that has no fluid. */
  public static List<@Nullable Boolean> verdicts(Compiled compiled, double asked) {
    double until = LongRunState.endOf(compiled, asked);
    return Probe.possible(compiled)
        ? of(compiled, until, LongRunState.at(compiled, until, Depth.DIAGRAM)).verdicts()
        : Arrays.asList(new Boolean[VERDICTS.size()]);
  }

  public @Nullable Boolean globallyStable() {
    return switch (stability) {
      case GLOBAL -> Boolean.TRUE;
      case CONSERVES, REPELS -> Boolean.FALSE;
      case NO_EQUILIBRIUM -> regime == Steady.Regime.UNSETTLED ? null : Boolean.FALSE;
      case DRIVEN ->
          (randomRegime == Steady.Regime.PERIODIC || randomRegime == Steady.Regime.SATURATED)
              ? Boolean.FALSE
              : null;
      case LOCAL, OPEN -> null;
    };
  }

  /** {@code longRun} is where the network ends up under its rates at {@code until}. */
  public static Monotonicity of(Compiled compiled, double until, LongRunState longRun) {
    Compiled frozen = longRun.frozen();
    Steady closure = longRun.closure();
    Steady steady = closure == null ? longRun.steady() : closure;
    Equilibrium rest = longRun.equilibrium();
    Model model = compiled.model();
    Signs signs = Signs.of(compiled, until);
    Verdict cooperative = Verdict.of(model.nodes(), signs.edges(), Sign.NEGATIVE);
    Boolean irreducible =
        Verdict.decide(
            connected(
                model.nodes(),
                signs.edges().stream().filter(edge -> edge.sign() != Sign.UNKNOWN).toList()),
            !connected(model.nodes(), signs.edges()));
    Linearisation local = null;
    Stability stability = Stability.OPEN;
    if (rest != null) {
      local = Linearisation.of(new VectorField(frozen), rest.means(), /* atRest= */ true);
      // Dominant columns, each with a path to a strictly dominant one, make the Jacobian stable.
      double slowest =
          new Drift(frozen.fluidTerms()).allSingleServer() && steady.open()
              ? -1
              : local.spectrum().slowest();
      stability = SteadySolver.conserves(frozen, rest) ? Stability.CONSERVES : near(slowest, signs);
    }
    if (compiled.loops()
        && steady.stable()
        && !steady.outcomes().isEmpty()
        && VectorField.takes(frozen)) {
      double[] state =
          DoubleStream.of(resting(steady)).map(value -> Double.isNaN(value) ? 0 : value).toArray();
      local = Linearisation.of(new VectorField(frozen), state, /* atRest= */ true);
      stability = near(local.spectrum().slowest(), signs);
    }
    stability = steady.stable() ? stability : Stability.NO_EQUILIBRIUM;
    return new Monotonicity(
        model,
        signs,
        cooperative,
        Verdict.of(model.nodes(), signs.edges(), Sign.POSITIVE),
        irreducible,
        compiled.schedulesEnd() ? stability : Stability.DRIVEN,
        steady.regime(),
        longRun.regime(),
        local);
  }

  public Spectrum spectrum() {
    return local == null ? Spectrum.NONE : local.spectrum();
  }

  /** The lengths and variables at which a fluid that was integrated came to rest. */
  public static double[] resting(Steady steady) {
    return steady.outcomes().isEmpty()
        ? Doubles.filled(steady.model().nodes(), Double.NaN)
        : DoubleStream.concat(
                DoubleStream.of(steady.fluid().means()),
                DoubleStream.of(steady.outcomes().get(0).loops().variables()))
            .toArray();
  }

  /** The same verdicts, with the Jacobian at another state. */
  public Monotonicity with(Linearisation other) {
    Stability known =
        other.atRest()
                && EnumSet.of(Stability.LOCAL, Stability.OPEN, Stability.REPELS).contains(stability)
            ? near(other.spectrum().slowest(), signs)
            : stability;
    return new Monotonicity(
        model, signs, cooperative, competitive, irreducible, known, regime, randomRegime, other);
  }

  /** If no two trajectories move apart, an equilibrium that attracts those near it attracts all. */
  private static Stability near(double slowest, Signs signs) {
    if (slowest < -CLEARLY_NEGATIVE) {
      return Boolean.TRUE.equals(signs.nonExpansive()) ? Stability.GLOBAL : Stability.LOCAL;
    }
    return slowest > CLEARLY_POSITIVE ? Stability.REPELS : Stability.OPEN;
  }

  private static boolean connected(int size, List<Edge> edges) {
    Ints from = new Ints();
    Ints to = new Ints();
    edges.forEach(
        edge -> {
          from.add(edge.from());
          to.add(edge.to());
        });
    return Graph.of(size, from, to).components().size() == 1;
  }
}
