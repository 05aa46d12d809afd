package org.sluice.internal.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.exact.ExactSolver;
import org.sluice.internal.methods.fluid.CorrectedSolver;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.methods.marginal.MarginalSolver;
import org.sluice.internal.methods.moments.MomentSolver;
import org.sluice.internal.methods.pair.PairSolver;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;

/** The table of methods: the solver behind each, and the part that it plays in a plan. */
public final class Solvers {
  /** When the planner uses a method that the user did not name. */
  enum Role {
    /** First, to size up the others, and wherever nothing better is quick. */
    FIRST,
    /** Wherever it is quick, in the order of {@link MethodId}. */
    APPROXIMATION,
    ONLY_IF_EXACT,
    /** To check the others, and where it is the most accurate itself. */
    CHECK,
    NEVER
  }

  private record Entry(Solver solver, Role role) {}

  private Solvers() {}

  private static Entry entry(MethodId method) {
    return switch (method) {
      case FLUID -> new Entry(new FluidSolver(), Role.FIRST);
      case CORRECTED -> new Entry(new CorrectedSolver(), Role.NEVER);
      case MOMENTS -> new Entry(new MomentSolver(), Role.APPROXIMATION);
      case MARGINAL -> new Entry(new MarginalSolver(), Role.APPROXIMATION);
      case PAIR -> new Entry(new PairSolver(), Role.ONLY_IF_EXACT);
      case SIMULATION -> new Entry(new SimulationSolver(), Role.CHECK);
      case EXACT -> new Entry(new ExactSolver(), Role.ONLY_IF_EXACT);
    };
  }

  public static Solver of(MethodId method) {
    return entry(method).solver;
  }

  static boolean approximates(MethodId method) {
    return entry(method).role == Role.APPROXIMATION;
  }

  /** The methods that play these roles, role by role. */
  static List<MethodId> playing(Role... roles) {
    return Stream.of(roles)
        .flatMap(role -> Stream.of(MethodId.values()).filter(method -> entry(method).role == role))
        .toList();
  }

  /** Whether the method's answer is exact for this model, up to the tolerance. */
  public static boolean exact(MethodId method, Compiled compiled) {
    return supports(method, compiled) && of(method).exact(compiled);
  }

  public static boolean supports(MethodId method, Compiled compiled) {
    return refusal(method, compiled).isEmpty();
  }

  static Optional<Fault> refusal(MethodId method, Compiled compiled) {
    return of(method).refusal(compiled).map(what -> new MethodFault.Unsupported(method, what));
  }

  public static void requireSupport(MethodId method, Compiled compiled) {
    Optional<Fault> refusal = refusal(method, compiled);
    if (refusal.isPresent()) {
      throw new Failure(refusal.get());
    }
  }

  /** The fluid method, or simulation where that does not apply. */
  public static MethodId quickest(Compiled compiled) {
    return supports(MethodId.FLUID, compiled) ? MethodId.FLUID : MethodId.SIMULATION;
  }

  /** The fluid, or else the moments, or simulation where neither applies. */
  public static MethodId quickestOde(Compiled compiled) {
    return Stream.of(MethodId.FLUID, MethodId.MOMENTS)
        .filter(method -> supports(method, compiled))
        .findFirst()
        .orElse(MethodId.SIMULATION);
  }
}
