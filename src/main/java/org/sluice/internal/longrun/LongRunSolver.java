package org.sluice.internal.longrun;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.exact.StationaryChain;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.OrderedStations;
import org.sluice.internal.steady.OwnLengths;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadyFault;
import org.sluice.internal.steady.SteadySolver;
import org.sluice.internal.util.Work;

/**
 * Finds a {@link LongRunState} from the firmest evidence that its {@link Depth} affords: a theorem,
 * the Markov chain, a simulation, or the fluid. A lesser depth takes the same steps with less work,
 * and withholds a verdict that a step it left out might overturn.
 */
final class LongRunSolver {
  /** A throughput below this fraction of the rate of service is none. */
  private static final double STOPPED = 1e-7;

  private static final double NEVER_FULL = 1e-12;

  private final Compiled compiled;
  private final Compiled frozen;
  private final double time;
  private final Problem.@Nullable Start start;
  private final String solver;
  private final Depth depth;

  // What the fluid gave, under the names of LongRunState.
  private @Nullable Steady closure;
  private SteadyTargets fluid;
  private @Nullable Equilibrium equilibrium;
  private Steady.@Nullable Outcome reached;

  LongRunSolver(
      Compiled compiled, double time, Problem.@Nullable Start start, String solver, Depth depth) {
    SteadySolver.check(compiled, solver);
    this.compiled = compiled;
    this.time = time;
    this.start = start;
    this.solver = solver;
    this.depth = depth;
    frozen = compiled.frozenAt(time);
    fluid = SteadyTargets.none(compiled.model().size());
  }

  LongRunState solve() {
    boolean changing = time > 0 && !compiled.schedulesEnd();
    PeriodicRegime cycle =
        changing ? PeriodicRegime.of(compiled, depth.cycleSeconds).orElse(null) : null;
    Steady steady = unlessDeadlocked(underLastRates());
    Resilience verdict = Resilience.of(steady).orElse(null);
    boolean doubtful = closure != null && StabilityCaveats.synchronises(closure);
    if (changing && compiled.loops() && depth != Depth.FLUID) {
      Compiled busiest = compiled.frozenAt(Resilience.busiest(compiled, time));
      verdict = LongRunState.at(busiest, 0, null, solver, depth).verdict();
      // Randomness alone can tip a vulnerable system over, in one period or another.
      doubtful |=
          cycle != null
              && Boolean.TRUE.equals(cycle.stable())
              && verdict != Resilience.SAFE
              && !compiled.model().clients().isEmpty();
      // The busiest rates may pass long before the network has followed them.
      verdict = verdict == Resilience.OVERLOADED && cycle != null && cycle.calm() ? null : verdict;
    }
    if (cycle != null && closure != null) {
      fluid =
          new SteadyTargets(
              LongRunState.unlessGrowing(fluid.targets(), cycle), cycle.growth(), true, true);
    }
    if (cycle != null && doubtful && depth.random()) {
      cycle = cycle.inDoubt();
    }
    return new LongRunState(steady, closure, fluid, equilibrium, cycle, reached, verdict);
  }

  private Steady underLastRates() {
    Steady approximate;
    try {
      approximate = byFluid();
    } catch (Failure beyondTheFluid) {
      return exactly().or(this::bySimulation).orElseThrow(() -> beyondTheFluid);
    }
    closure = approximate;
    if (approximate.exact() || !depth.random()) {
      return approximate;
    }
    Steady steady =
        exactly()
            .or(
                () ->
                    solver.equals("auto")
                        ? SimulationCheck.ofStability(approximate, depth)
                        : Optional.empty())
            .orElseGet(
                () -> StabilityCaveats.doubtful(approximate) ? approximate.inDoubt() : approximate);
    if (!Resilience.byProbability(steady)) {
      return steady;
    }
    // Only simulation can decide. Where that is too slow, the system is large and the fluid apt.
    return depth == Depth.FULL
        ? bySimulation().filter(tried -> tried.regime() != Steady.Regime.UNKNOWN).orElse(steady)
        : steady.inDoubt();
  }

  private Optional<Steady> bySimulation() {
    return depth == Depth.FULL && solver.equals("auto")
        ? new OutcomeSearch(frozen, depth).bySimulation()
        : Optional.empty();
  }

  private Optional<Steady> exactly() {
    return OrderedStations.solve(frozen).or(() -> OwnLengths.solve(frozen)).or(this::chain);
  }

  private Optional<Steady> chain() {
    // A chain that is cut off near one outcome would know nothing of another.
    boolean oneOutcome =
        !frozen.loops()
            || (closure != null && closure.stable())
            || IntStream.range(0, frozen.model().size())
                .allMatch(i -> frozen.counts(i) || frozen.stations().limited(i))
            || !Steady.fed(frozen);
    boolean possible =
        oneOutcome
            && depth.chainStates > 0
            && solver.equals("auto")
            && frozen.model().size() <= Problem.MAX_DETAILED
            && StationaryChain.SUPPORT.refusal(frozen.features()).isEmpty();
    return possible
        ? Work.attempt(
                depth.chainSeconds, () -> StationaryChain.solve(frozen, closure, depth.chainStates))
            .flatMap(found -> found)
        : Optional.empty();
  }

  /** A cycle of queues that can fill will in the end, unless the chain shows that it cannot. */
  private Steady unlessDeadlocked(Steady steady) {
    int[] cycle = DeadlockCycles.find(frozen.process());
    double[] throughput = steady.queues().throughput();
    boolean cleared =
        steady.basis() instanceof Basis.Chain
            && IntStream.of(cycle)
                .allMatch(
                    i ->
                        throughput[i]
                            > STOPPED * frozen.model().queue(i).service().nominal().at(0));
    return cycle.length == 0 || cleared ? steady : steady.with(Steady.Regime.DEADLOCK);
  }

  /** A capacity that is all but never reached breaks no product form. */
  private Steady withoutIdleLimits(Steady steady) {
    Model model = frozen.model();
    IntPredicate idle = i -> model.queue(i).bounded() && steady.queues().full()[i] < NEVER_FULL;
    if (steady.exact() || IntStream.range(0, model.size()).noneMatch(idle)) {
      return steady;
    }
    List<Queue> queues =
        IntStream.range(0, model.size())
            .mapToObj(
                i -> idle.test(i) ? model.queue(i).edit().unbounded().build() : model.queue(i))
            .toList();
    // In a product form the fluid's distributions are the true ones, and so is how seldom they are
    // full.
    return Work.attempt(
            Double.POSITIVE_INFINITY,
            () -> SteadySolver.solve(new Compiled(model.with(queues, model.groups())), solver))
        .filter(
            free ->
                free.exact()
                    && Arrays.equals(free.queues().saturated(), steady.queues().saturated()))
        .map(free -> free.of(frozen))
        .orElse(steady);
  }

  /** Solves the fluid's equations or, where it switches, integrates them. */
  private Steady byFluid() {
    boolean integrated = compiled.switches() || compiled.holds();
    (integrated ? new FluidSolver().support() : Closures.SUPPORT)
        .refusal(compiled.features())
        .ifPresent(
            what -> {
              throw new Failure(new SteadyFault.NoFluidModel(what));
            });
    boolean ownDistributions = compiled.smoothed() && Probe.possible(compiled);
    if (!integrated && !(ownDistributions && FluidSolver.switched(compiled))) {
      Steady steady = withoutIdleLimits(SteadySolver.solve(frozen, solver));
      Equilibrium found =
          ownDistributions ? Equilibrium.of(new Drift(frozen.fluidTerms())) : steady.fluid();
      double[] targets = new double[compiled.model().size()];
      Arrays.setAll(targets, i -> found.saturated(i) ? Double.NaN : found.means()[i]);
      equilibrium = found;
      fluid = new SteadyTargets(targets, steady.queues().growth(), true, false);
      return steady;
    }
    // Where priorities may starve each other the fluid takes long, and simulation decides anyway.
    OutcomeSearch search =
        new OutcomeSearch(
            frozen, depth == Depth.FULL && StabilityCaveats.mayStarve(frozen) ? Depth.RUN : depth);
    boolean history =
        time > 0
            && compiled.remembers()
            && (!compiled.schedules().isEmpty() || start != null)
            && compiled.schedulesEnd();
    Steady.Outcome own =
        !integrated ? search.fromInitial() : history ? search.after(compiled, time, start) : null;
    Steady steady = integrated ? search.byFluid(own) : SteadySolver.solve(frozen, solver);
    reached = own != null ? own : steady.outcomes().get(0);
    double[] targets = LongRunState.fromFloor(frozen.model(), OutcomeSearch.resting(reached));
    fluid = new SteadyTargets(targets, reached.queues().growth(), true, false);
    return steady;
  }
}
