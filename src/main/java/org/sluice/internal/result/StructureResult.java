package org.sluice.internal.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Support;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.structure.Spectrum;
import org.sluice.internal.structure.StabilityMargins;
import org.sluice.internal.study.dynamics.MomentDynamics;
import org.sluice.internal.study.dynamics.Portraits;

/**
 * What the signs of the fluid model's Jacobian prove, and the caveats of that.
 *
 * @param margins null unless an equilibrium of delay equations is in question
 * @param moments null unless the moment equations were asked about
 */
public record StructureResult(
    Monotonicity structure,
    @Nullable StabilityMargins margins,
    @Nullable MomentDynamics moments,
    List<Finding> findings) {

  /** {@code at} overrides values of the equilibrium, for the Jacobian. */
  public static StructureResult of(Compiled compiled, Request request, Map<String, Double> at) {
    DynamicsFault.Study study =
        at.isEmpty() ? DynamicsFault.Study.STRUCTURE : DynamicsFault.Study.JACOBIAN;
    MethodId method = study.method(request.methods());
    Support support = at.isEmpty() ? new FluidSolver().support() : VectorField.FOR_A_MOMENT;
    int most =
        at.isEmpty() || !(compiled.switches() || compiled.smoothed())
            ? Integer.MAX_VALUE
            : Problem.MAX_DETAILED;
    DynamicsFault.Unsupported.require(study, compiled, support.refusals(compiled.features()), most);
    double end = LongRunState.endOf(compiled, request.until());
    LongRunState rest = LongRunState.at(compiled, end, Depth.FULL);
    Compiled frozen = rest.frozen();
    Monotonicity structure = Monotonicity.of(compiled, end, rest);
    double[] seen = Monotonicity.resting(rest.closure() == null ? rest.steady() : rest.closure());
    if (frozen.loops() && VectorField.takes(frozen)) {
      // A run finds no equilibrium that is unstable, nor one that lies between the steps of a rule.
      VectorField field = new VectorField(frozen);
      if (structure.local() == null || field.delayed()) {
        structure =
            Portraits.nearestEquilibrium(field, seen)
                .map(state -> Linearisation.of(field, state, /* atRest= */ true))
                .map(structure::with)
                .orElse(structure);
      }
    }
    Linearisation local = structure.local();
    if (!at.isEmpty()) {
      local = Linearisation.at(frozen, at, local == null ? seen : local.state());
      structure = structure.with(local);
    }
    List<Finding> findings = SteadyResult.findingsAt(compiled, end);
    if (!structure.spectrum().resolved()) {
      findings.add(
          local == null
              ? LongRunFinding.Doubt.SWITCHES_SO_NO_EIGENVALUES
              : LongRunFinding.Doubt.EIGENVALUES_MAY_BE_MISSING);
    } else if (!at.isEmpty() && !VectorField.takes(frozen)) {
      findings.add(LongRunFinding.Doubt.JACOBIAN_HOLDS_THE_PAST);
    } else if (structure.spectrum().kind() != Spectrum.Kind.OF_A_JACOBIAN
        && new VectorField(frozen).jumps()) {
      findings.add(LongRunFinding.Doubt.ROUNDING_BY_ITS_SLOPE);
    }
    return new StructureResult(
        structure,
        local == null ? null : local.margins(frozen).orElse(null),
        method == MethodId.MOMENTS ? MomentDynamics.of(frozen, request) : null,
        findings);
  }
}
