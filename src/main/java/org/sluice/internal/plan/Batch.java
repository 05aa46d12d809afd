package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.methods.fluid.FluidLanes;
import org.sluice.internal.observe.LaneRecorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.GaussSeidel;
import org.sluice.internal.steady.SteadySolver;

/**
 * Fluid runs of one model at several values of its parameters, which wait for each other so as to
 * be integrated side by side. Any other run is made by itself, when its analysis is asked for.
 */
public final class Batch {
  /** Enough for long loops, and few enough that a batch's arrays stay in the cache. */
  public static final int BEST_SIZE = 256;

  private static final Set<Problem.Extra> EXTRAS = EnumSet.of(Problem.Extra.POST_HORIZON);

  private final Request request;
  private final List<TermTable> tables = new ArrayList<>();
  private final List<LaneRecorder> recorders = new ArrayList<>();
  private boolean solved;

  public Batch(Request request) {
    this.request = request;
  }

  /** Whether runs of this network go side by side. */
  public static boolean takes(Request request, Compiled compiled) {
    return request.methods().equals(List.of(MethodId.FLUID))
        && !request.settings().details()
        && request.points() == 2
        && FluidLanes.takes(compiled);
  }

  /** Adds a run. Its analysis may be asked for once all have been added. */
  public Supplier<Analysis> add(Compiled compiled) {

    if (!takes(request, compiled)) {
      return () -> Analysis.of(compiled, request);
    }
    return add(compiled, request.reported(compiled.model()), compiled.fluidTerms(), () -> compiled);
  }

  /**
   * Adds the run of a bound table. It borrows from a network {@code like} it, which this batch
   * takes, so that its own model is made only if it proves hard.
   */
  public Supplier<Analysis> add(
      Compiled like, int[] reported, TermTable table, Supplier<Compiled> own) {
    double until = Double.isNaN(request.until()) ? like.model().until() : request.until();
    SteadyTargets targets = Double.isNaN(until) ? null : targets(table);
    Setup setup = targets == null ? Setup.of(own.get(), request, null) : null;
    Problem problem =
        setup != null
            ? setup.posed(MethodId.FLUID)
            : new Problem(
                like,
                new double[] {0, until},
                until,
                reported,
                request.settings(),
                EXTRAS,
                Objects.requireNonNull(targets),
                null,
                null,
                () -> {
                  throw new IllegalStateException("the fluid needs no forecast");
                });
    LaneRecorder recorder = new LaneRecorder(problem);
    tables.add(table);
    recorders.add(recorder);
    return () -> {
      solve();
      Trajectory trajectory = recorder.trajectory();
      if (trajectory == null) {
        return Analysis.of(own.get(), request);
      }
      Solution solution =
          new Solution(MethodId.FLUID, trajectory, 0, 0, Accuracy.UNCHECKED, Accuracy.UNCHECKED);
      return new Analysis(
          problem, setup == null ? null : setup.longRun(), List.of(solution), false, List.of());
    };
  }

  /** The product form's means; null if they are hard to find, or a queue is just at its limit. */
  private static @Nullable SteadyTargets targets(TermTable table) {
    Drift drift = new Drift(table);
    Equilibrium equilibrium = GaussSeidel.solve(drift);
    if (equilibrium == null) {
      return null;
    }
    double[] means = equilibrium.means();
    double[] growth = new double[means.length];
    for (int i = 0; i < means.length; i++) {
      if (equilibrium.saturated(i)) {
        means[i] = Double.NaN;
        growth[i] = drift.of(i);
        if (!(growth[i] > SteadySolver.BALANCED * drift.joining(i))) {
          return null;
        }
      }
    }
    return new SteadyTargets(means, growth, true, false);
  }

  private void solve() {
    if (!solved) {
      solved = true;
      FluidLanes.solve(tables, recorders, request.settings().tolerance());
    }
  }
}
