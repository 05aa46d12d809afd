package org.sluice.internal.study.dynamics;

import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.methods.moments.MomentSolver;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.structure.Spectrum;

/**
 * What the moment equations do for good.
 *
 * @param spectrum of their Jacobian where the model's own start comes to rest, if it does
 */
public record MomentDynamics(Attractor.Search outcomes, Spectrum spectrum) {
  private static final double HORIZONS = 8;

  public static MomentDynamics of(Compiled frozen, Request request) {
    MethodId method = Bifurcations.method(frozen, request, DynamicsFault.Study.STRUCTURE);
    Attractor.Search search = Attractor.search(frozen, method, Depth.EQUILIBRIA);
    if (!search.complete() || search.found().get(0).fate() != Attractor.Fate.SETTLES) {
      return new MomentDynamics(search, Spectrum.NONE);
    }
    double until = Math.max(HORIZONS * Horizon.pick(frozen, null), 256 * Probe.timeScale(frozen));
    Spectrum spectrum =
        MomentSolver.jacobianAfter(Probe.problem(frozen, new double[] {0, until}, 1e-6))
            .map(matrix -> Spectrum.of(matrix, entry -> true))
            .orElse(Spectrum.NONE);
    return new MomentDynamics(search, spectrum);
  }
}
