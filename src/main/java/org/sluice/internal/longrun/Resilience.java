package org.sluice.internal.longrun;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Event;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/** Whether a network with feedback comes back after a shock, under the rates that stay. */
public enum Resilience {
  /** It comes back from every start that was tried. */
  SAFE,
  /** It is calm, but a large enough shock keeps it down. */
  VULNERABLE,
  /** It is down from every start. */
  OVERLOADED;

  /** A client is served well while this fraction of its requests succeed. */
  public static final double WELL = 0.9;

  private static final double FEW = 0.005;
  private static final int SAMPLES = 1000;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Nothing without feedback, where the search was not conclusive, or where the story is a cycle.
   */
  static Optional<Resilience> of(Steady steady) {
    List<Steady.Outcome> outcomes = steady.outcomes();
    if (!steady.frozen().loops()
        || outcomes.isEmpty()
        || idle(outcomes.get(0))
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
    // A simulation that overturned the fluid tried no shock.
    boolean tried = !(steady.basis() instanceof Basis.Simulated);
    return tried && (steady.stable() || !steady.model().clients().isEmpty())
        ? Optional.of(SAFE)
        : Optional.empty();
  }

  private static boolean idle(Steady.Outcome outcome) {
    return outcome.loops().clients().length > 0
        && Stream.of(outcome.loops().clients())
            .allMatch(rates -> rates[Responses.Count.REQUESTS.index()] == 0);
  }

  /**
   * Whether some attempts fail in equilibrium and others do not. How many then depends on
   * randomness, which the fluid only approximates.
   */
  static boolean byProbability(Steady steady) {
    return steady.basis() instanceof Basis.Integrated
        && steady.outcomes().stream()
            .filter(outcome -> !Tail.grows(outcome))
            .flatMap(outcome -> Stream.of(outcome.loops().clients()))
            .mapToDouble(
                rates ->
                    rates[Responses.Count.GOODPUT.index()]
                        / rates[Responses.Count.ATTEMPTS.index()])
            .anyMatch(timely -> timely > 1 - WELL && timely < 1 - FEW);
  }

  /** The time within a period at which most comes from outside, against what can be served. */
  static double busiest(Compiled compiled, double until) {
    double span = Math.max(until, Horizon.lastChange(compiled));
    List<Event> outside = compiled.process().events().stream().filter(Event::external).toList();
    return DoubleStream.concat(
            DoubleStream.of(Problem.grid(span, SAMPLES)),
            DoubleStream.of(Timeline.edges(compiled.schedules(), span)).limit(SAMPLES))
        .filter(time -> time > 0)
        .boxed()
        .max(Comparator.comparingDouble(time -> load(compiled, outside, Timeline.justBefore(time))))
        .orElse(until);
  }

  /** The rate from outside, over the least that any working queue can serve. */
  private static double load(Compiled compiled, List<Event> outside, double time) {
    double bottleneck =
        IntStream.range(0, compiled.model().size())
            .mapToDouble(
                i ->
                    compiled.model().queue(i).service().nominal().at(time)
                        * compiled.stations().servers(i).nominal().at(time))
            .filter(rate -> rate > 0)
            .min()
            .orElse(0);
    return outside.stream().mapToDouble(event -> event.rate().nominal().at(time)).sum()
        / (Doubles.TINY + bottleneck);
  }

  /** Whether nothing grows, and every client is served well. */
  public static boolean calm(Steady.Outcome outcome) {
    return !Tail.grows(outcome) && !(success(outcome) < WELL);
  }

  /** The least fraction of any client's requests that succeed; 1 if there are none. */
  public static double success(Steady.Outcome outcome) {
    return Stream.of(outcome.loops().clients())
        .filter(rates -> rates[Responses.Count.REQUESTS.index()] != 0)
        .mapToDouble(Resilience::success)
        .reduce(1, Math::min);
  }

  /**
   * The same of one client. The requests that end are the fairer measure of noisy rates, unless
   * many never do.
   */
  public static double success(double[] rates) {
    double ended = rates[Responses.Count.GOODPUT.index()] + rates[Responses.Count.FAILURES.index()];
    double made = rates[Responses.Count.REQUESTS.index()];
    return rates[Responses.Count.GOODPUT.index()] / (ended > WELL * made ? ended : made);
  }
}
