package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.longrun.SteadyStart;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Work;

/** Which methods would take a run of a model, and why the others would not. */
public final class Suitability {
  /** This many seconds of work on the fluid find most distributions that cannot be had. */
  private static final double TRIAL = 0.3;

  private static final double ROUGH = 1e-3;

  private Suitability() {}

  /** For each method that would be refused, why. {@code until} is NaN for the model's own end. */
  public static Map<MethodId, Fault> refusals(Compiled compiled, double until) {
    Map<MethodId, Fault> refusals = new EnumMap<>(MethodId.class);
    Function<MethodId, Optional<Fault>> obstacle;
    try {
      Problem.Start start = SteadyStart.of(compiled, Depth.RUN, new ArrayList<>());
      Problem bare =
          Probe.problem(compiled, new double[] {0, Horizon.of(compiled, until, start)}, ROUGH);
      Problem problem =
          bare.startingAt(start)
              .forecastBy(new Forecaster(compiled, bare.until(), bare.longRun().targets(), start));
      obstacle = method -> obstacle(method, problem);
    } catch (InputException | Failure noStart) {
      obstacle = method -> Optional.of(Failure.faultOf(noStart));
    }
    for (MethodId method : MethodId.values()) {
      Optional<Fault> unsupported = Solvers.refusal(method, compiled);
      (unsupported.isPresent() ? unsupported : obstacle.apply(method))
          .ifPresent(fault -> refusals.put(method, fault));
    }
    return refusals;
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
