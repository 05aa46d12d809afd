package org.sluice.internal.longrun;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadySolver;

/**
 * Where a network comes to rest under the rates in force at one time.
 *
 * @param fluid the fluid model's own resting lengths, from the floor; NaN where there is none
 * @param equilibrium the same, if the fluid model is smooth there
 */
public record LongRunState(
    Compiled frozen, Steady steady, double[] fluid, @Nullable Equilibrium equilibrium) {
  public static LongRunState at(Compiled compiled, double time, String solver) {
    SteadySolver.check(compiled, solver);
    Compiled frozen = compiled.frozenAt(time);
    if (compiled.switches()) {
      Steady steady = LongRunSearch.steady(frozen);
      return new LongRunState(
          frozen, steady, fromFloor(steady.model(), steady.queues().mean()), null);
    }
    Steady steady = SteadySolver.solve(frozen, solver);
    boolean own = compiled.smoothed() && new FluidSolver().refusal(compiled).isEmpty();
    if (own && FluidSolver.switched(compiled)) {
      return new LongRunState(
          frozen,
          steady,
          fromFloor(
              steady.model(), LongRunSearch.outcome(frozen, "its initial state").queues().mean()),
          null);
    }
    Equilibrium equilibrium =
        own ? Equilibrium.of(new Drift(frozen.fluidCoupling())) : steady.fluid();
    double[] fluid = new double[compiled.model().size()];
    Arrays.setAll(fluid, i -> equilibrium.saturated(i) ? Double.NaN : equilibrium.means()[i]);
    return new LongRunState(frozen, steady, fluid, equilibrium);
  }

  /** The time whose rates `steady` and `structure` use: the end, or else after the last change. */
  public static double endOf(Compiled compiled, double until) {
    double end = Double.isNaN(until) ? compiled.model().until() : until;
    end = Double.isNaN(end) ? Timeline.justAfter(Horizon.lastChange(compiled)) : end;
    Timeline.bounds(compiled.schedules(), end);
    return end;
  }

  /** Where the fluid model rests, as users see it. */
  public double fluidMean(int queue) {
    return fluid[queue] + steady.model().queue(queue).floor();
  }

  /** The steady means of the random network, from the floor. */
  public double[] stochastic() {
    return fromFloor(steady.model(), steady.queues().mean());
  }

  private static double[] fromFloor(Model model, double[] shown) {
    double[] lengths = new double[shown.length];
    Arrays.setAll(lengths, i -> shown[i] - model.queue(i).floor());
    return lengths;
  }

  /** What to tell about a steady state of rates that do not stay. */
  public static List<Finding> caveats(Compiled compiled, double time) {
    List<Finding> caveats = new ArrayList<>();
    if (!compiled.schedulesEnd()) {
      caveats.add(new LongRunFinding.RatesKeepChanging(time, compiled.uses(Feature.POLLING)));
    }
    caveats.addAll(fluidCaveats(compiled));
    return caveats;
  }

  /** What to tell about a study by this method, which shows none of its runs' own warnings. */
  public static List<Finding> caveats(Compiled compiled, boolean byFluid) {
    List<Finding> caveats = new ArrayList<>(Finding.fromReader(compiled.model().warnings()));
    if (!compiled.schedulesEnd()) {
      caveats.add(LongRunFinding.Doubt.MEASURES_ASSUME_LAST_RATES);
    }
    caveats.addAll(byFluid ? fluidCaveats(compiled) : List.of());
    return caveats;
  }

  private static List<Finding> fluidCaveats(Compiled compiled) {
    List<Finding> caveats = new ArrayList<>();
    if (compiled.uses(Feature.DEADLINE)
        && compiled.model().queues().stream()
            .anyMatch(queue -> queue.hasDeadline() && !queue.sharp())) {
      caveats.add(LongRunFinding.Doubt.LATENESS_IS_ALL_OR_NONE);
    }
    if (compiled.uses(Feature.OBSERVING_DISPATCH)) {
      caveats.add(LongRunFinding.Doubt.DISPATCH_SUITS_LONG_QUEUES);
    }
    return caveats;
  }
}
