package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.fluid.FluidLanes;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;

/** Runs of a study that wait for each other, so as to be integrated side by side. */
public final class Batch {
  /** Enough for long loops, and few enough that a batch's models take little memory. */
  public static final int BEST_SIZE = 256;

  private final Request request;
  private final List<Setup> setups = new ArrayList<>();
  private final List<Problem> problems = new ArrayList<>();
  private @Nullable Trajectory[] solved = new Trajectory[0];

  public Batch(Request request) {
    this.request = request;
  }

  public boolean takes(Compiled compiled) {
    return request.methods().equals(List.of(MethodId.FLUID))
        && !request.settings().details()
        && FluidLanes.suits(compiled);
  }

  public void add(Compiled compiled) {
    Setup setup = Setup.of(compiled, request, null);
    setups.add(setup);
    problems.add(setup.posed(MethodId.FLUID));
  }

  /** What {@link Analysis#of} gives for the k-th network. All must have been added by now. */
  public Analysis analysis(int k) {
    solved = solved.length == 0 ? FluidLanes.solve(problems) : solved;
    Setup setup = setups.get(k);
    Trajectory trajectory = solved[k];
    Solution solution =
        trajectory == null
            ? setup.solve(MethodId.FLUID)
            : setup.solution(MethodId.FLUID, trajectory, 0, 0);
    return Analysis.from(setup, request, List.of(solution));
  }
}
