package org.sluice.internal.longrun;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.LongRunDriver;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/**
 * The outcomes of a network that has no equations to solve for them: from its own start, from an
 * empty network, and after a shock. The fluid finds them or, where it cannot say, simulation.
 */
public final class OutcomeSearch {
  /** The mean of a cycle that is still closing in is known to this fraction of its amplitude. */
  private static final double SWING = 0.1;

  private static final int POINTS = 401;
  private static final int MAX_FLUID_RUNS = 19;

  /** The first fluid run lasts this many of the slowest services. */
  private static final double TIME_SCALES = 64;

  private static final int SIMULATED_POINTS = 201;
  private static final int MAX_SIMULATIONS = 9;
  private static final int REPLICATIONS = 8;

  /** The seconds of work that one replication may take. */
  private static final double A_REPLICATION = 1.5;

  /**
   * What makes a fluid switch besides feedback. The first that a model has is named as the cause.
   */
  private static final List<Feature> SWITCHING =
      List.of(
          Feature.DEADLINE,
          Feature.OBSERVING_DISPATCH,
          Feature.BLOCK,
          Feature.LIMIT,
          Feature.FORK,
          Feature.ORDER,
          Feature.WEIGHTS);

  private final Compiled frozen;
  private final Model model;
  private final Depth depth;
  private final Solver equations;
  private final long began = System.nanoTime();
  private final List<Steady.Outcome> outcomes = new ArrayList<>();

  /** An outcome, with the network at the start that leads to it. */
  public record Reached(Compiled start, Steady.Outcome outcome) {}

  /** {@code frozen} has rates that stay. */
  OutcomeSearch(Compiled frozen, Depth depth) {
    this(frozen, depth, new FluidSolver());
  }

  /** What some equations do from each start, whether or not two outcomes are alike. */
  public static List<Reached> fromEveryStart(Compiled frozen, Solver equations, Depth depth) {
    OutcomeSearch search = new OutcomeSearch(frozen, depth, equations);
    Shocks shocks = new Shocks(frozen);
    Map<Steady.Origin, Compiled> starts = new EnumMap<>(Map.of(Steady.Origin.INITIAL, frozen));
    if (shocks.matter()) {
      shocks.emptied().ifPresent(empty -> starts.put(Steady.Origin.EMPTY, new Compiled(empty)));
      starts.put(Steady.Origin.BACKLOG, new Compiled(shocks.withBacklog()));
    }
    return starts.entrySet().stream()
        .map(
            own ->
                new Reached(
                    Shocks.nudged(own.getValue()), search.from(own.getValue(), own.getKey())))
        .toList();
  }

  private OutcomeSearch(Compiled frozen, Depth depth, Solver equations) {
    this.equations = equations;
    this.frozen = frozen;
    this.depth = depth;
    model = frozen.model();
  }

  /** What the fluid does from the model's initial lengths. */
  Steady.Outcome fromInitial() {
    return from(frozen, Steady.Origin.INITIAL);
  }

  /** What the fluid does after a run under the model's schedules, which then stay as they are. */
  Steady.Outcome after(Compiled compiled, double until, Problem.@Nullable Start start) {
    Problem run =
        Probe.problem(compiled, new double[] {0, until}, depth.tolerance).startingAt(start);
    return integrate(Steady.Origin.END_OF_RUN, 4 * until, run::prolonged);
  }

  private Steady.Outcome from(Compiled started, Steady.Origin origin) {
    Compiled uneven = Shocks.nudged(started);
    return integrate(origin, 0, times -> Probe.problem(uneven, times, depth.tolerance));
  }

  private Steady.Outcome integrate(
      Steady.Origin origin, double least, Function<double[], Problem> problems) {
    // Blocking and feedback make each step more expensive, and every such model needs the search.
    double seconds = depth.searchSeconds * (frozen.holds() || frozen.loops() ? 3 : 1);
    double first = Math.max(least, TIME_SCALES * Probe.timeScale(frozen));
    return follow(
        new LongRunDriver(first, 2, MAX_FLUID_RUNS, seconds),
        origin,
        span -> {
          Problem problem = Probe.withFlows(problems.apply(Problem.grid(span, POINTS)));
          return FluidOutcome.of(
              new Tail(frozen, problem, equations.solve(problem), Tail.Windows.quarters(span)),
              origin);
        });
  }

  private Steady.Outcome simulate(Compiled compiled, Steady.Origin origin, double first) {
    return follow(
        new LongRunDriver(first, 2, MAX_SIMULATIONS, Double.POSITIVE_INFINITY),
        origin,
        span ->
            Probe.simulate(
                    compiled,
                    Problem.grid(span, SIMULATED_POINTS),
                    Tail.Windows.quarters(span),
                    REPLICATIONS,
                    A_REPLICATION)
                .outcome(origin));
  }

  private Steady.Outcome follow(
      LongRunDriver driver, Steady.Origin origin, DoubleFunction<Steady.Outcome> run) {
    double[] none = Doubles.filled(model.size(), Double.NaN);
    Steady.Columns unknown =
        new Steady.Columns(
            none, none, none, none, new double[none.length], new boolean[none.length]);
    Steady.Averages loops = Steady.Averages.unknown(model);
    return Tail.follow(driver, run)
        .map(LongRunDriver.Last::result)
        .orElse(new Steady.Outcome(origin, Steady.Regime.UNSETTLED, unknown, none, none, loops));
  }

  /** The steady state by the fluid. {@code reached} is the outcome of the run itself, if known. */
  Steady byFluid(Steady.@Nullable Outcome reached) {
    boolean ownOnly = depth == Depth.FLUID;
    outcomes.add(ownOnly && reached != null ? reached : fromInitial());
    // With more time, the model's own start might have shown another outcome than the rest.
    boolean hasty = depth == Depth.RUN && outcomes.get(0).regime() == Steady.Regime.UNSETTLED;
    boolean complete = ownOnly || otherStarts();
    if (reached != null && !ownOnly) {
      addIfNew(reached);
    }
    Feature cause =
        Stream.concat(Shocks.FEEDBACK.stream(), SWITCHING.stream())
            .filter(frozen::uses)
            .findFirst()
            .orElseThrow();
    Steady steady = steady(new Basis.Integrated(frozen.features().first(cause)));
    boolean alone = outcomes.size() == 1 && steady.regime() != Steady.Regime.UNSETTLED;
    return (!complete && steady.stable()) || (hasty && alone) ? steady.inDoubt() : steady;
  }

  /** The steady state by simulating its own start and, if it has feedback, an outage. */
  Optional<Steady> bySimulation() {
    if (!Probe.simulable(frozen)) {
      return Optional.empty();
    }
    double scale = Probe.timeScale(frozen);
    Steady.Outcome own = simulate(frozen, Steady.Origin.INITIAL, TIME_SCALES / 2 * scale);
    if (own.regime() == Steady.Regime.UNSETTLED) {
      return Optional.empty();
    }
    outcomes.add(own);
    if (!frozen.loops()) {
      return Optional.of(steady(new Basis.Tried()));
    }
    Compiled stopped = new Compiled(new Shocks(frozen).afterOutage(scale));
    Steady.Outcome shocked = simulate(stopped, Steady.Origin.BACKLOG, TIME_SCALES * scale);
    boolean complete = shocked.regime() != Steady.Regime.UNSETTLED;
    // Sampling error would part any two sets of means, so only the verdicts are compared.
    if (complete && Resilience.calm(shocked) != Resilience.calm(own)) {
      outcomes.add(shocked);
    }
    Steady steady = steady(new Basis.Tried());
    return Optional.of(!complete && Resilience.calm(own) ? steady.inDoubt() : steady);
  }

  /**
   * Tries an empty network and a backlog, and says whether no outcome can have been missed there.
   */
  private boolean otherStarts() {
    Shocks shocks = new Shocks(frozen);
    if (!shocks.matter()) {
      return true;
    }
    shocks.emptied().ifPresent(empty -> addIfNew(from(new Compiled(empty), Steady.Origin.EMPTY)));
    Steady.Outcome behind = from(new Compiled(shocks.withBacklog()), Steady.Origin.BACKLOG);
    addIfNew(behind);
    return behind.regime() != Steady.Regime.UNSETTLED || !frozen.remembers();
  }

  private void addIfNew(Steady.Outcome found) {
    if (found.regime() != Steady.Regime.UNSETTLED
        && outcomes.stream().noneMatch(known -> alike(known, found))) {
      outcomes.removeIf(known -> known.regime() == Steady.Regime.UNSETTLED);
      outcomes.add(found);
    }
  }

  /** A stock that has stopped filling holds what the start left, which is no second outcome. */
  private boolean alike(Steady.Outcome a, Steady.Outcome b) {
    double[] means = a.queues().mean();
    IntPredicate differs =
        i ->
            !model.queue(i).service().is(0)
                && Math.abs(means[i] - b.queues().mean()[i])
                    > SteadyTargets.BAND * Math.max(1, means[i]) + SWING * swing(a, i);
    return a.regime() == b.regime()
        && Arrays.equals(a.queues().saturated(), b.queues().saturated())
        && Resilience.calm(a) == Resilience.calm(b)
        && (a.regime() == Steady.Regime.FROZEN
            || IntStream.range(0, means.length).noneMatch(differs));
  }

  private static double swing(Steady.Outcome outcome, int queue) {
    return outcome.amplitude()[queue] > 0 ? outcome.amplitude()[queue] : 0;
  }

  private Steady steady(Basis basis) {
    return steady(frozen, outcomes, basis, (System.nanoTime() - began) / 1e9);
  }

  /** The steady state that some outcomes make up. Its numbers are those of the first. */
  static Steady steady(
      Compiled frozen, List<Steady.Outcome> outcomes, Basis basis, double seconds) {
    Model model = frozen.model();
    Steady.Outcome first = outcomes.get(0);
    Steady.Columns seen = first.queues();
    double[] lengths = new double[model.size()];
    Arrays.setAll(
        lengths,
        i -> seen.growth()[i] > 0 ? Drift.SATURATED : seen.mean()[i] - model.queue(i).floor());
    return new Steady(
        frozen,
        outcomes.size() > 1 ? Steady.Regime.COEXISTING : first.regime(),
        basis,
        new Equilibrium(lengths, "integration", new double[0]),
        Double.NaN,
        new Steady.Columns(
            resting(first),
            seen.busy(),
            seen.throughput(),
            seen.full(),
            seen.growth(),
            seen.saturated()),
        List.of(),
        outcomes,
        seconds);
  }

  /** The means of the queues that reach an equilibrium, as users see them. */
  static double[] resting(Steady.Outcome outcome) {
    return IntStream.range(0, outcome.period().length)
        .mapToDouble(
            i -> Double.isNaN(outcome.period()[i]) ? outcome.queues().mean()[i] : Double.NaN)
        .toArray();
  }
}
