package org.sluice.internal.study.dynamics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.OutcomeSearch;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.steady.Steady;

/**
 * Where a long run of the equations ends up. Only what is stable can be found so.
 *
 * @param mean of each queue and variable; infinite for a queue that grows without bound
 * @param goodput of each client
 * @param calm whether no queue grows and every client mostly succeeds
 * @param orbit null unless it oscillates
 */
public record Attractor(double[] mean, double[] goodput, boolean calm, @Nullable Orbit orbit) {
  /** What it does, which stays the same along a branch. */
  public enum Fate {
    SETTLES,
    OSCILLATES,
    /** It stays bounded, but too many requests fail. */
    COLLAPSES,
    GROWS;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The distinct ones that are reached from a few starts, and whether every start reached one. */
  public record Search(List<Attractor> found, boolean complete) {
    List<List<Object>> kinds() {
      return found.stream()
          .map(Attractor::kind)
          .sorted(Comparator.comparing(Object::toString))
          .toList();
    }
  }

  /** {@code frozen} has rates that stay. */
  public static Search search(Compiled frozen, MethodId method, Depth depth) {
    List<Attractor> found = new ArrayList<>();
    boolean complete = true;
    for (OutcomeSearch.Reached reached :
        OutcomeSearch.fromEveryStart(frozen, Solvers.of(method), depth)) {
      Steady.Outcome outcome = reached.outcome();
      Attractor plain = of(frozen, outcome);
      double period =
          DoubleStream.of(outcome.period()).filter(Double::isFinite).reduce(0, Math::max);
      boolean known =
          outcome.regime() == Steady.Regime.FROZEN && found.stream().anyMatch(plain::isOfAKind);
      Optional<Attractor> own =
          outcome.regime() == Steady.Regime.UNSETTLED
              ? Optional.empty()
              : period > 0
                  ? Orbit.follow(reached.start(), method, period, plain)
                  : Optional.of(plain);
      complete &= own.isPresent();
      own.filter(
              one ->
                  !known && found.stream().noneMatch(other -> other.resembles(one, frozen.model())))
          .ifPresent(found::add);
    }
    return new Search(found, complete);
  }

  private static Attractor of(Compiled frozen, Steady.Outcome outcome) {
    Steady.Columns queues = outcome.queues();
    DoubleStream lengths =
        IntStream.range(0, frozen.model().size())
            .mapToDouble(
                i ->
                    frozen.counts(i)
                        ? Double.NaN
                        : queues.saturated()[i] ? Double.POSITIVE_INFINITY : queues.mean()[i]);
    return new Attractor(
        DoubleStream.concat(lengths, DoubleStream.of(outcome.loops().variables())).toArray(),
        Stream.of(outcome.loops().clients())
            .mapToDouble(rates -> rates[Responses.Count.GOODPUT.index()])
            .toArray(),
        Resilience.calm(outcome),
        null);
  }

  /** The queues that grow without bound. */
  public List<Integer> endless() {
    return IntStream.range(0, mean.length).filter(i -> Double.isInfinite(mean[i])).boxed().toList();
  }

  public Fate fate() {
    return !endless().isEmpty()
        ? Fate.GROWS
        : !calm ? Fate.COLLAPSES : orbit == null ? Fate.SETTLES : Fate.OSCILLATES;
  }

  private List<Object> kind() {
    return List.of(fate(), endless(), orbit != null);
  }

  boolean isOfAKind(Attractor other) {
    return kind().equals(other.kind());
  }

  /** The greatest difference between their means, as a fraction of each. */
  double distance(Attractor other, IntPredicate counted) {
    return IntStream.range(0, mean.length)
        .filter(counted)
        .mapToDouble(i -> Math.abs(mean[i] - other.mean[i]) / Math.max(1, Math.abs(mean[i])))
        .filter(Double::isFinite)
        .reduce(0, Math::max);
  }

  /** A stock that has stopped filling holds what the start left, which is no second outcome. */
  private boolean resembles(Attractor other, Model model) {
    return isOfAKind(other)
        && ((orbit != null && other.orbit != null)
            ? orbit.cycle().resembles(other.orbit.cycle())
            : distance(other, i -> i < model.size() && !model.queue(i).service().is(0))
                <= SteadyTargets.BAND);
  }
}
