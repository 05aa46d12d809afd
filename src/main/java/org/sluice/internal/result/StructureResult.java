package org.sluice.internal.result;

import java.util.List;
import java.util.Map;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.structure.Monotonicity;

/** What the signs of the fluid model's Jacobian prove, and the caveats of that. */
public record StructureResult(Monotonicity structure, List<Finding> findings) {
  /** {@code at} overrides values of the equilibrium, for the Jacobian. */
  public static StructureResult of(Compiled compiled, double until, Map<String, Double> at) {
    Solvers.requireSupport(MethodId.FLUID, compiled);
    double end = LongRunState.endOf(compiled, until);
    LongRunState rest = LongRunState.at(compiled, end, Depth.FULL);
    Monotonicity proved = Monotonicity.of(compiled, end, rest);
    Monotonicity structure = at.isEmpty() ? proved : proved.at(rest.frozen(), at);
    List<Finding> findings = SteadyResult.findingsAt(compiled, end);
    if (!structure.spectrum().resolved()) {
      findings.add(
          rest.equilibrium() == null
              ? LongRunFinding.Doubt.SWITCHES_SO_NO_EIGENVALUES
              : LongRunFinding.Doubt.EIGENVALUES_MAY_BE_MISSING);
    }
    return new StructureResult(structure, findings);
  }
}
