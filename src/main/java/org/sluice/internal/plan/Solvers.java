package org.sluice.internal.plan;

import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.exact.ExactSolver;
import org.sluice.internal.methods.fluid.CorrectedSolver;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.methods.marginal.MarginalSolver;
import org.sluice.internal.methods.pair.PairSolver;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;

/** The solver behind each method, and which of them suit a model. */
public final class Solvers {

  private Solvers() {}

  public static Solver of(MethodId method) {
    return switch (method) {
      case FLUID -> new FluidSolver();
      case CORRECTED -> new CorrectedSolver();
      case MARGINAL -> new MarginalSolver();
      case PAIR -> new PairSolver();
      case SIMULATION -> new SimulationSolver();
      case EXACT -> new ExactSolver();
    };
  }

  /** Whether the method's answer is exact for this model, up to the tolerance. */
  public static boolean exact(MethodId method, Compiled compiled) {
    return supports(method, compiled) && of(method).exact(compiled);
  }

  public static boolean supports(MethodId method, Compiled compiled) {
    return of(method).refusal(compiled).isEmpty();
  }

  public static void requireSupport(MethodId method, Compiled compiled) {
    of(method)
        .refusal(compiled)
        .ifPresent(
            what -> {
              throw new Failure(new MethodFault.Unsupported(method, what));
            });
  }

  /** The fluid method, or simulation where that does not apply. */
  public static MethodId quickest(Compiled compiled) {
    return supports(MethodId.FLUID, compiled) ? MethodId.FLUID : MethodId.SIMULATION;
  }
}
