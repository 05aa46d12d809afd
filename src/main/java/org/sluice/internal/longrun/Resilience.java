package org.sluice.internal.longrun;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.steady.Steady;

/** Whether a network with feedback comes back after a shock, under the rates that stay. */
public enum Resilience {
  /** It comes back from every start that was tried. */
  SAFE,
  /** It is calm, but a large enough shock keeps it down. */
  VULNERABLE,
  /** It is down from every start. */
  OVERLOADED;

  /** A client is served well while this share of its requests succeed. */
  public static final double WELL = 0.9;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Nothing without feedback, where the search was not conclusive, or where the story is a cycle.
   */
  public static Optional<Resilience> of(Steady steady) {
    List<Steady.Outcome> outcomes = steady.outcomes();
    if (!steady.frozen().loops()
        || outcomes.isEmpty()
        || Set.of(
                Steady.Regime.UNKNOWN,
                Steady.Regime.UNSETTLED,
                Steady.Regime.DEADLOCK,
                Steady.Regime.FROZEN)
            .contains(steady.regime())) {
      return Optional.empty();
    }
    long calm = outcomes.stream().filter(Resilience::calm).count();
    if (calm < outcomes.size()) {
      return Optional.of(calm == 0 ? OVERLOADED : VULNERABLE);
    }
    return steady.stable() || !steady.model().clients().isEmpty()
        ? Optional.of(SAFE)
        : Optional.empty();
  }

  /** Whether nothing grows, and every client is served well. */
  public static boolean calm(Steady.Outcome outcome) {
    return !FluidFate.grows(outcome) && !(success(outcome) < WELL);
  }

  /** The least share of any client's requests that succeed; 1 if there are none. */
  public static double success(Steady.Outcome outcome) {
    return Stream.of(outcome.loops().clients())
        .filter(rates -> rates[Responses.Count.REQUESTS.index()] != 0)
        .mapToDouble(
            rates ->
                rates[Responses.Count.GOODPUT.index()] / rates[Responses.Count.REQUESTS.index()])
        .reduce(1, Math::min);
  }
}
