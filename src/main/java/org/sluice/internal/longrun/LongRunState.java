package org.sluice.internal.longrun;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.exact.StationaryChain;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Periods;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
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
 * Where a network ends up under the rates in force at one time and, if they repeat, under all of
 * them.
 *
 * @param steady the best that is known of the random network
 * @param closure what the fluid closure says of it, if that could be had
 * @param fluid where the fluid method itself goes, from the run's own start
 * @param equilibrium the fluid method's resting lengths, if it is smooth there
 * @param reached what a fluid that is integrated does after the run itself
 * @param verdict on shocks; under rates that keep changing, at their busiest
 */
public record LongRunState(
    Steady steady,
    @Nullable Steady closure,
    SteadyTargets fluid,
    @Nullable Equilibrium equilibrium,
    @Nullable PeriodicRegime cycle,
    Steady.@Nullable Outcome reached,
    @Nullable Resilience verdict) {

  /** A throughput below this share of the rate of service is none. */
  private static final double STOPPED = 1e-7;

  /** The run that leads up to the time, from the start given or else from the initial lengths. */
  public record Approach(Compiled compiled, double time, Problem.@Nullable Start start) {}

  public static LongRunState at(Approach run, String solver, Depth depth) {
    LongRunState rest = underLastRates(run, solver, depth);
    if (!run.compiled.loops()
        || run.compiled.schedulesEnd()
        || run.time == 0
        || depth == Depth.FLUID) {
      return rest;
    }
    Resilience verdict =
        underLastRates(
                new Approach(
                    run.compiled.frozenAt(Resilience.busiest(run.compiled, run.time)), 0, null),
                solver,
                depth)
            .verdict;
    // Chance alone can tip a vulnerable system over, in one period or another.
    boolean doubtful =
        rest.cycle != null
            && Boolean.TRUE.equals(rest.cycle.stable())
            && verdict != Resilience.SAFE
            && !run.compiled.model().clients().isEmpty();
    return new LongRunState(
        rest.steady,
        rest.closure,
        rest.fluid,
        rest.equilibrium,
        doubtful ? requireNonNull(rest.cycle).inDoubt() : rest.cycle,
        rest.reached,
        verdict);
  }

  private static LongRunState underLastRates(Approach run, String solver, Depth depth) {
    Compiled compiled = run.compiled;
    SteadySolver.check(compiled, solver);
    Compiled frozen = compiled.frozenAt(run.time);
    PeriodicRegime cycle =
        run.time > 0 && !compiled.schedulesEnd()
            ? PeriodicRegime.of(compiled, depth.cycleSeconds).orElse(null)
            : null;
    LongRunState byFluid;
    try {
      byFluid = byFluid(run, frozen, solver, depth);
    } catch (Failure beyondTheFluid) {
      Steady chain =
          OrderedStations.solve(frozen)
              .or(() -> OwnLengths.solve(frozen))
              .or(() -> chain(frozen, null, solver, depth))
              .or(() -> depth == Depth.FULL ? SimulatedFate.of(frozen) : Optional.empty())
              .orElseThrow(() -> beyondTheFluid);
      return new LongRunState(
          unlessDeadlocked(chain),
          null,
          SteadyTargets.none(frozen.model().size()),
          null,
          cycle,
          null,
          Resilience.of(unlessDeadlocked(chain)).orElse(null));
    }
    Steady closure = byFluid.steady;
    Steady steady =
        closure.exact() || depth == Depth.FLUID
            ? closure
            : OrderedStations.solve(frozen)
                .or(() -> OwnLengths.solve(frozen))
                .or(() -> chain(frozen, closure, solver, depth))
                .or(
                    () ->
                        solver.equals("auto")
                            ? BacklogTrial.of(closure, depth.trialSeconds)
                            : Optional.empty())
                .orElseGet(
                    () ->
                        StabilityCaveats.synchronises(closure)
                                || StabilityCaveats.onTheEdge(closure)
                            ? closure.inDoubt()
                            : closure);
    if (depth == Depth.FULL && frozen.holds() && !steady.exact()) {
      steady = SimulatedRest.of(steady, 4 * depth.trialSeconds).orElse(steady);
    }
    if (depth == Depth.FULL && Resilience.byProbability(steady)) {
      steady =
          SimulatedFate.of(frozen)
              .filter(tried -> tried.regime() != Steady.Regime.UNKNOWN)
              .orElse(steady);
    }
    // Where simulation is too slow to decide, the system is large and the fluid apt.
    Resilience verdict =
        depth != Depth.FULL && Resilience.byProbability(steady)
            ? null
            : Resilience.of(unlessDeadlocked(steady)).orElse(null);
    SteadyTargets fluid =
        cycle == null
            ? byFluid.fluid
            : new SteadyTargets(
                unlessGrowing(byFluid.fluid.targets(), cycle), cycle.growth(), true, true);
    return new LongRunState(
        unlessDeadlocked(steady),
        closure,
        fluid,
        byFluid.equilibrium,
        cycle != null && depth != Depth.FLUID && StabilityCaveats.synchronises(closure)
            ? cycle.inDoubt()
            : cycle,
        byFluid.reached,
        verdict);
  }

  /**
   * A circle of queues that can fill will in the end, unless the chain itself shows that it cannot.
   */
  private static Steady unlessDeadlocked(Steady steady) {
    int[] circle = DeadlockCycles.find(steady.frozen().process());
    boolean cleared =
        steady.basis() instanceof Basis.Chain
            && IntStream.of(circle)
                .allMatch(
                    i ->
                        steady.queues().throughput()[i]
                            > STOPPED * steady.model().queue(i).service().at(0));
    return circle.length == 0 || cleared ? steady : steady.with(Steady.Regime.DEADLOCK);
  }

  private static Optional<Steady> chain(
      Compiled frozen, @Nullable Steady closure, String solver, Depth depth) {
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

  private static LongRunState byFluid(Approach run, Compiled frozen, String solver, Depth depth) {
    Compiled compiled = run.compiled;
    (compiled.switches() || compiled.holds() ? new FluidSolver().support() : Closures.SUPPORT)
        .refusal(compiled.features())
        .ifPresent(
            what -> {
              throw new Failure(new SteadyFault.NoFluidModel(what));
            });
    boolean ownDistributions = compiled.smoothed() && Probe.possible(compiled);
    if (compiled.switches()
        || compiled.holds()
        || (ownDistributions && FluidSolver.switched(compiled))) {
      return switching(run, frozen, solver, depth);
    }
    Steady steady = SteadySolver.solve(frozen, solver);
    Equilibrium equilibrium =
        ownDistributions ? Equilibrium.of(new Drift(frozen.fluidTerms())) : steady.fluid();
    double[] targets = new double[compiled.model().size()];
    Arrays.setAll(targets, i -> equilibrium.saturated(i) ? Double.NaN : equilibrium.means()[i]);
    return new LongRunState(
        steady,
        steady,
        new SteadyTargets(targets, steady.queues().growth(), true, false),
        equilibrium,
        null,
        null,
        null);
  }

  private static LongRunState switching(Approach run, Compiled frozen, String solver, Depth depth) {
    long began = System.nanoTime();
    Compiled compiled = run.compiled;
    boolean history =
        run.time > 0
            && compiled.remembers()
            && (!compiled.schedules().isEmpty() || run.start != null)
            && compiled.schedulesEnd();
    Steady.Outcome reached = history ? FluidFate.after(compiled, run.time, run.start, depth) : null;
    Steady steady;
    if (!compiled.switches() && !compiled.holds()) {
      reached = FluidFate.from(frozen, Steady.Origin.INITIAL, depth);
      steady = SteadySolver.solve(frozen, solver);
    } else if (depth == Depth.FLUID) {
      steady =
          LongRunSearch.of(
              frozen,
              List.of(
                  reached != null ? reached : FluidFate.from(frozen, Steady.Origin.INITIAL, depth)),
              began);
    } else {
      steady = LongRunSearch.steady(frozen, reached, depth);
    }
    Steady.Outcome own = reached != null ? reached : steady.outcomes().get(0);
    return new LongRunState(
        steady,
        steady,
        new SteadyTargets(
            fromFloor(frozen.model(), LongRunSearch.resting(own)),
            own.queues().growth(),
            true,
            false),
        null,
        null,
        own,
        null);
  }

  /** The time whose rates `steady` and `structure` use: the end, or else after the last change. */
  public static double endOf(Compiled compiled, double until) {
    double end = Double.isNaN(until) ? compiled.model().until() : until;
    end = Double.isNaN(end) ? Timeline.justAfter(Horizon.lastChange(compiled)) : end;
    Timeline.bounds(compiled.schedules(), end);
    return end;
  }

  public Compiled frozen() {
    return steady.frozen();
  }

  /** The verdict on the network as it is driven, repeating rates included. */
  public Steady.Regime regime() {
    return cycle == null
            || steady.regime() == Steady.Regime.COEXISTING
            || steady.regime() == Steady.Regime.DEADLOCK
        ? steady.regime()
        : cycle.regime();
  }

  /** Whether it stays bounded and has one outcome; null if that is not known. */
  public @Nullable Boolean stable() {
    return regime() == Steady.Regime.UNKNOWN
        ? null
        : regime() == Steady.Regime.EQUILIBRIUM || regime() == Steady.Regime.PERIODIC;
  }

  /** Where the fluid model rests, as users see it. */
  public double fluidMean(int queue) {
    return fluid.targets()[queue] + steady.model().queue(queue).floor();
  }

  /** What the methods that model the random network are measured against. */
  public SteadyTargets random() {
    double[] growth = (cycle == null ? steady.queues().growth() : cycle.growth()).clone();
    for (int i = 0; i < growth.length; i++) {
      for (Steady.Outcome outcome : cycle == null ? steady.outcomes() : List.<Steady.Outcome>of()) {
        growth[i] = Math.max(growth[i], outcome.queues().growth()[i]);
      }
    }
    return new SteadyTargets(
        unlessGrowing(fromFloor(steady.model(), steady.queues().mean()), cycle),
        growth,
        steady.exact(),
        cycle != null);
  }

  public LongRunState with(PeriodicRegime refined) {
    return new LongRunState(steady, closure, fluid, equilibrium, refined, reached, verdict);
  }

  /** What the last rates would allow is no target for a queue that grows from period to period. */
  private static double[] unlessGrowing(double[] targets, @Nullable PeriodicRegime cycle) {
    return IntStream.range(0, targets.length)
        .mapToDouble(i -> cycle != null && cycle.grows(i) ? Double.NaN : targets[i])
        .toArray();
  }

  private static double[] fromFloor(Model model, double[] shown) {
    double[] lengths = new double[shown.length];
    Arrays.setAll(lengths, i -> shown[i] - model.queue(i).floor());
    return lengths;
  }

  /** What to tell about a steady state of rates that neither stay nor repeat. */
  public static List<Finding> caveats(Compiled compiled, double time) {
    if (!compiled.schedules().isEmpty()
        && compiled.schedulesEnd()
        && time > 0
        && Horizon.lastChange(compiled) >= time
        && changesAfter(compiled, time)) {
      return List.of(new LongRunFinding.RatesChangeLater(Horizon.lastChange(compiled)));
    }
    return Double.isNaN(Periods.common(compiled.schedules()))
        ? List.of(new LongRunFinding.RatesKeepChanging(time, compiled.uses(Feature.POLLING)))
        : List.of();
  }

  /** What to tell about an answer that rests on the fluid model alone. */
  public static List<Finding> fluidCaveats(Compiled compiled) {
    List<Finding> caveats = new ArrayList<>();
    if (DeadlockCycles.find(compiled.process()).length > 0) {
      caveats.add(LongRunFinding.Doubt.FLUID_MISSES_DEADLOCK);
    }
    if (compiled
        .features()
        .queuesWith(Feature.DEADLINE)
        .anyMatch(i -> !compiled.model().queue(i).sharp())) {
      caveats.add(LongRunFinding.Doubt.LATENESS_IS_ALL_OR_NONE);
    }
    if (compiled.uses(Feature.OBSERVING_DISPATCH)) {
      caveats.add(LongRunFinding.Doubt.DISPATCH_SUITS_LONG_QUEUES);
    }
    return caveats;
  }

  private static boolean changesAfter(Compiled compiled, double time) {
    double last = Timeline.justAfter(Horizon.lastChange(compiled));
    return compiled.schedules().stream()
        .anyMatch(schedule -> schedule.at(last) != schedule.at(time, Timeline.justBefore(time)));
  }
}
