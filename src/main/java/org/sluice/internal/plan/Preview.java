package org.sluice.internal.plan;

import java.util.List;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.util.Work;

/** One unchecked run, at once: by the moments where they are quick, and else by the fluid. */
public final class Preview {
  /** The seconds of work for which a hand on a slider will wait. */
  private static final double PATIENCE = 0.25;

  /** With more queues than this, trying the moments would only delay the fluid. */
  private static final int MAX_QUEUES = 100;

  private Preview() {}

  public static Analysis of(Compiled compiled, Request asked) {
    Request request = asked.by(List.of(MethodId.MOMENTS), asked.effort());
    if (compiled.model().size() > MAX_QUEUES || !Solvers.supports(MethodId.MOMENTS, compiled)) {
      return Analysis.of(compiled, asked.by(List.of(MethodId.FLUID), asked.effort()));
    }
    Setup setup = Setup.of(compiled, request, null);
    Solution solution =
        Work.attempt(PATIENCE, () -> setup.solve(MethodId.MOMENTS, request.settings()))
            .orElseGet(
                () -> {
                  Solvers.requireSupport(MethodId.FLUID, compiled);
                  return setup.solve(MethodId.FLUID, request.settings());
                });
    Analysis analysis =
        new Analysis(setup.problem(), setup.longRun(), List.of(solution), false, setup.findings());
    Caveats.add(analysis, request);
    return analysis;
  }
}
