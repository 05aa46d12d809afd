package org.sluice.internal.longrun;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.observe.LongRunDriver;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.Supply;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/**
 * The outcomes of a network that has no equations to solve for them: from its own start, from an
 * empty network, and after a shock. The fluid finds them or, where it cannot say, simulation.
 */
final class OutcomeSearch {
  private static final int POINTS = 401;
  private static final int MAX_FLUID_RUNS = 19;

  /** The first fluid run lasts this many of the slowest services. */
  private static final double TIME_SCALES = 64;

  private static final int SIMULATED_POINTS = 201;
  private static final int MAX_SIMULATIONS = 9;
  private static final int REPLICATIONS = 8;

  /** The seconds of work that one replication may take. */
  private static final double A_REPLICATION = 1.5;

  /** A backlog is this many times the length at which a queue's customers turn late. */
  private static final int BACKLOG = 10;

  private static final double MAX_BACKLOG = 1e8;

  /** The features by which a client or a rule answers to a length. */
  private static final List<Feature> FEEDBACK =
      List.of(
          Feature.CLIENTS,
          Feature.STATE_SERVERS,
          Feature.STATE_RATES,
          Feature.STATE_ROUTING,
          Feature.VARIABLES);

  /**
   * The other features that make a fluid switch. The first that a model has is named as the cause.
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
  private final long began = System.nanoTime();
  private final List<Steady.Outcome> outcomes = new ArrayList<>();

  /** {@code frozen} has rates that stay. */
  OutcomeSearch(Compiled frozen, Depth depth) {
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
    return integrate(origin, 0, times -> Probe.problem(started, times, depth.tolerance));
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
              new Tail(frozen, problem, Probe.fluid(problem), Tail.Windows.quarters(span)), origin);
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
    return Tail.follow(driver, run)
        .map(LongRunDriver.Last::result)
        .orElse(
            new Steady.Outcome(
                origin,
                Steady.Regime.UNSETTLED,
                unknown,
                none,
                none,
                Steady.Averages.unknown(model)));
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
        Stream.concat(FEEDBACK.stream(), SWITCHING.stream())
            .filter(frozen::uses)
            .findFirst()
            .orElseThrow();
    Steady steady = steady(new Basis.Integrated(frozen.features().first(cause)));
    boolean alone = outcomes.size() == 1 && steady.regime() != Steady.Regime.UNSETTLED;
    return (!complete && steady.stable()) || (hasty && alone) ? steady.inDoubt() : steady;
  }

  /** The steady state of a network with feedback, by simulating its start and an outage. */
  Optional<Steady> bySimulation() {
    if (!frozen.loops() || !Probe.simulable(frozen)) {
      return Optional.empty();
    }
    double scale = Probe.timeScale(frozen);
    Steady.Outcome own = simulate(frozen, Steady.Origin.INITIAL, TIME_SCALES / 2 * scale);
    if (own.regime() == Steady.Regime.UNSETTLED) {
      return Optional.empty();
    }
    outcomes.add(own);
    Steady.Outcome shocked =
        simulate(new Compiled(stopped(shock(scale))), Steady.Origin.BACKLOG, TIME_SCALES * scale);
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
    boolean[] fed = Supply.of(frozen.process()).fed();
    // Priorities at two stations can starve each other below full load (Lu and Kumar 1991).
    long prioritised =
        model.groups().stream()
            .filter(
                group ->
                    group.pooled() && requireNonNull(group.servers()).order() != Group.Order.FCFS)
            .count();
    boolean rivals = prioritised > 1 && model.routings().anyMatch(routing -> routing.size() > 0);
    int[] loadable =
        IntStream.range(0, fed.length).filter(i -> fed[i] && loadable(i, rivals)).toArray();
    if (loadable.length == 0) {
      return true;
    }
    if (model.transitions().isEmpty()
        && IntStream.range(0, fed.length).anyMatch(i -> fed[i] && model.queue(i).initial() > 0)) {
      Model empty = model.startingAt(i -> fed[i] ? 0 : model.queue(i).initial());
      addIfNew(from(new Compiled(empty), Steady.Origin.EMPTY));
    }
    int[] lengths =
        DoubleStream.of(model.initial()).mapToInt(length -> (int) Math.ceil(length)).toArray();
    double[] loaded = model.initial();
    for (int i : loadable) {
      lengths[i] +=
          (int) Math.min(frozen.stations().room(i, lengths), Math.min(MAX_BACKLOG, backlog(i)) + 1);
      loaded[i] = lengths[i];
    }
    Steady.Outcome behind =
        from(new Compiled(model.startingAt(i -> loaded[i])), Steady.Origin.BACKLOG);
    addIfNew(behind);
    return behind.regime() != Steady.Regime.UNSETTLED || !frozen.remembers();
  }

  /** Whether a backlog at the queue may change the outcome, and can simply be put there. */
  private boolean loadable(int i, boolean rivals) {
    Predicate<Feature> has = feature -> frozen.features().at(feature, i);
    Queue queue = model.queue(i);
    boolean inLoop =
        FEEDBACK.stream().anyMatch(has) && !queue.service().is(0) && !has.test(Feature.FORK);
    boolean starves = rivals && has.test(Feature.ORDER) && !queue.arrivals().is(0);
    return has.test(Feature.DEADLINE) || ((inLoop || starves) && !has.test(Feature.LIMIT));
  }

  private double backlog(int i) {
    if (model.queue(i).hasDeadline()) {
      return BACKLOG * model.queue(i).lateFrom(0);
    }
    double outage = shock(0) * Probe.capacity(model, i);
    if (frozen.features().at(Feature.CLIENTS, i) && !frozen.features().reads()) {
      return outage;
    }
    double served = BACKLOG * BACKLOG * (frozen.stations().servers(i).at(0) % Queue.UNLIMITED);
    return Math.max(
        Math.max(served, outage), frozen.loops() ? BACKLOG * Probe.highestSwitch(model) : 0);
  }

  /** A time that outlasts many timeouts, or this scale, and lets every retry begin. */
  private double shock(double scale) {
    return model.clients().stream()
        .mapToDouble(
            client ->
                BACKLOG * client.limit() + Math.min(BACKLOG, client.attempts()) * client.round())
        .max()
        .orElse(BACKLOG * scale);
  }

  /** The model with no servers at first. A backlog could not be put inside a limit or a fork. */
  private Model stopped(double until) {
    UnaryOperator<Schedule> late =
        count ->
            count.varies()
                ? count
                : new Steps(
                    new double[] {0, until},
                    new double[] {0, count.at(0)},
                    Double.POSITIVE_INFINITY);
    List<Queue> queues = new ArrayList<>(model.queues());
    for (int i = 0; i < queues.size(); i++) {
      Queue queue = queues.get(i);
      if (!queue.service().is(0) && frozen.stations().staffOf(i) == null) {
        queues.set(i, queue.edit().servers(late.apply(queue.servers())).build());
      }
    }
    return model.with(
        queues, model.groups().stream().map(group -> group.withSchedules(late)).toList());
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
                    > SteadyTargets.BAND * Math.max(1, means[i]);
    return a.regime() == b.regime()
        && Arrays.equals(a.queues().saturated(), b.queues().saturated())
        && Resilience.calm(a) == Resilience.calm(b)
        && (a.regime() == Steady.Regime.FROZEN
            || IntStream.range(0, means.length).noneMatch(differs));
  }

  /** The steady state that the outcomes make up. Its numbers are those of the first. */
  private Steady steady(Basis basis) {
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
        (System.nanoTime() - began) / 1e9);
  }

  /** The means of the queues that reach an equilibrium, as users see them. */
  static double[] resting(Steady.Outcome outcome) {
    return IntStream.range(0, outcome.period().length)
        .mapToDouble(
            i -> Double.isNaN(outcome.period()[i]) ? outcome.queues().mean()[i] : Double.NaN)
        .toArray();
  }
}
