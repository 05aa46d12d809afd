package org.sluice.internal.steady;

import java.util.Optional;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.process.Features;

/** Why a steady state is, or is not, exact. */
public sealed interface Basis extends Finding {
  /** {@code closed} says that the product form was normalised over conserved totals. */
  record Proved(Theorem theorem, boolean closed) implements Basis {}

  /** The Markov chain itself was solved, on this many states. */
  record Chain(int states) implements Basis {}

  /** It is the fluid equilibrium, because no rule for the product form names this feature. */
  record Uncovered(Features.Use use) implements Basis {}

  /** It is the fluid equilibrium, because a theorem's condition fails at the part of this name. */
  record Broken(Breach breach, String part) implements Basis {}

  /** The fluid switches because of this feature, so it was integrated for a long time. */
  record Integrated(Features.Use use) implements Basis {}

  /**
   * The fluid model was wrong about the regime, so these are the averages of a long simulation.
   *
   * @param faded whether the fluid has a cycle, which the mean of the runs does not keep
   */
  record Simulated(boolean faded) implements Basis {}

  /** A few long simulations of a network that the fluid does not take, or cannot decide. */
  record Tried() implements Basis {}

  /**
   * The means are where the method of this name ends up. {@code verdict} is what the regime rests
   * on.
   */
  record Measured(String method, Basis verdict) implements Basis {}

  enum Breach {
    STALLS,
    OUTGROWS_SPEED_TABLE,
    GENERAL_SERVICE,
    LOSSES_FEED_OTHERS,
    ABANDONERS_ROUTED_APART,
    MEMBER_LOSES_CUSTOMERS,
    MEMBER_GENERAL_SERVICE,
    GROUP_STALLS,
    GROUP_LOSSES_FEED_OTHERS,
    SIGNALS_OUT_OF_STEP,
    EFFECT_MEETS_LIMIT,
    FIRING_OUT_OF_STEP,
    BAG_NEVER_TAKEN,
    BAG_NEVER_PUT,
    BAG_UNBALANCED,
    NOT_CONSERVED,
    FRACTIONAL_POPULATION,
    SHARES_SATURATED_STATION,
    TOO_MANY_TERMS;

    Optional<Basis> when(boolean broken, String part) {
      return broken ? Optional.of(new Broken(this, part)) : Optional.empty();
    }
  }
}
