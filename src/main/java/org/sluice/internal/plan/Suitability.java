package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.longrun.SteadyStart;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Work;

/** Which methods would take a run of a model, and why the others would not. */
public final class Suitability {
  /**
   * Trying the fluid for this long, in seconds of work, finds most distributions that cannot be
   * had.
   */
  private static final double TRIAL = 0.3;

  private static final double ROUGH = 1e-3;

  private Suitability() {}

  /** For each method that would be refused, why. {@code until} is NaN for the model's own end. */
  public static Map<MethodId, Fault> refusals(Compiled compiled, double until) {
    Map<MethodId, Fault> refusals = new EnumMap<>(MethodId.class);
    for (MethodId method : MethodId.values()) {
      Solvers.of(method)
          .refusal(compiled)
          .ifPresent(what -> refusals.put(method, new MethodFault.Unsupported(method, what)));
    }
    Problem problem;
    try {
      problem = problem(compiled, until);
    } catch (InputException | Failure noStart) {
      Stream.of(MethodId.values())
          .forEach(method -> refusals.putIfAbsent(method, Failure.faultOf(noStart)));
      return refusals;
    }
    for (MethodId method : MethodId.values()) {
      if (!refusals.containsKey(method)) {
        obstacle(method, problem).ifPresent(fault -> refusals.put(method, fault));
      }
    }
    return refusals;
  }

  private static Problem problem(Compiled compiled, double asked) {
    Problem.Start start = SteadyStart.of(compiled, Depth.RUN, new ArrayList<>());
    double given = Double.isNaN(asked) ? compiled.model().until() : asked;
    double until = Double.isNaN(given) ? Horizon.pick(compiled, start) : given;
    Problem bare = Probe.problem(compiled, new double[] {0, until}, ROUGH);
    return new Problem(
        compiled,
        bare.times(),
        until,
        bare.reported(),
        bare.settings(),
        Set.of(),
        bare.outlook(),
        null,
        start,
        new Forecaster(compiled, until, bare.outlook().targets(), start));
  }

  private static Optional<Fault> obstacle(MethodId method, Problem problem) {
    try {
      if (method.meansOnly() && !problem.compiled().basic()) {
        Work.unlessOverrun(TRIAL, () -> Probe.fluid(problem));
      }
      if (method == MethodId.MARGINAL && !problem.compiled().basic()) {
        problem.compiled().table();
      }
      return Solvers.of(method).obstacle(problem);
    } catch (Failure failure) {
      return Optional.of(failure.fault());
    }
  }
}
