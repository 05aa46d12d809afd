package org.sluice.internal.methods;

import java.util.Optional;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Support;

/** One method of computing how a network evolves. */
public interface Solver {
  /** The features that it takes. It is never given a model with any other. */
  Support support();

  /** Whether its answer for this model has no error beyond the tolerance. */
  default boolean exact(Compiled compiled) {
    return false;
  }

  /** A rough time in seconds, from the model alone, so that the default choice is repeatable. */
  double cost(Problem problem);

  /** Why it would refuse this run for its size, or be likely to run out of room, if so. */
  default Optional<Fault> obstacle(Problem problem) {
    return Optional.empty();
  }

  Trajectory solve(Problem problem);

  /** Its equations for a problem that {@link Controls} cover, if it can differentiate them. */
  default Optional<Differentiable> differentiable(Problem problem) {
    return Optional.empty();
  }

  /** What in the model it does not take, if anything. */
  default Optional<Features.Use> refusal(Compiled compiled) {
    return support().refusal(compiled.features());
  }
}
