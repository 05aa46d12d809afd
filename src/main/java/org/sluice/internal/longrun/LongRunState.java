package org.sluice.internal.longrun;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Periods;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;

/**
 * Where a network ends up under the rates in force at one time and, if they repeat, under all of
 * them.
 *
 * @param steady the best that is known of the random network
 * @param closure what the fluid closure says of it, if that could be had
 * @param fluid where the fluid method itself goes, from the run's own start
 * @param equilibrium the fluid method's equilibrium, if it is smooth there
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

  /** The long run at the rates of {@code time}, after a run from the initial lengths. */
  public static LongRunState at(Compiled compiled, double time, Depth depth) {
    return at(compiled, time, null, "auto", depth);
  }

  /** The same after a run from {@code start}, with a solver for the traffic equations. */
  public static LongRunState at(
      Compiled compiled, double time, Problem.@Nullable Start start, String solver, Depth depth) {
    return new LongRunSolver(compiled, time, start, solver, depth).solve();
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

  /** The same with a steady state that was measured, and any verdict that this leaves standing. */
  public LongRunState with(Steady measured) {
    boolean stands =
        cycle != null
            || Resilience.of(measured.with(steady.basis(), measured.queues(), measured.outcomes()))
                .equals(Resilience.of(steady));
    return new LongRunState(
        measured,
        closure,
        fluid,
        equilibrium,
        cycle,
        reached,
        stands
            ? verdict
            : Resilience.of(measured).filter(own -> own == Resilience.OVERLOADED).orElse(null));
  }

  public LongRunState with(PeriodicRegime refined) {
    return new LongRunState(steady, closure, fluid, equilibrium, refined, reached, verdict);
  }

  /** What the last rates would allow is no target for a queue that grows from period to period. */
  static double[] unlessGrowing(double[] targets, @Nullable PeriodicRegime cycle) {
    return IntStream.range(0, targets.length)
        .mapToDouble(i -> cycle != null && cycle.grows(i) ? Double.NaN : targets[i])
        .toArray();
  }

  static double[] fromFloor(Model model, double[] shown) {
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
        .map(Schedule::nominal)
        .anyMatch(schedule -> schedule.at(last) != schedule.at(time, Timeline.justBefore(time)));
  }
}
